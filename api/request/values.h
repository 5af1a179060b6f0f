/* Reads one value of a field, in any form that clients send. */
#pragma once

#include "api/request/object.h"

const char *api_kind_name(api_kind kind);

/* Reads any type but API_NESTED and API_UNREAD. */
bool api_read_value(const api_reader *reader, api_field *field, size_t index, api_json json);

/* Notes what rounding took from a quantity. False if memory ran out. */
bool api_keep_rest(lot_arena *arena, api_field *field, size_t index, int64_t rest);

/* The fast path for arrays: reads from `index` to `until` while the elements are short numbers that
 * are surely valid. Returns the index of the first other one. `at` is as for api_next_element. */
size_t api_read_plain_numbers(const api_field *field, size_t index, size_t until, const char **at);

/* Takes an element of a numeric field as it stands if it needs no parsing. A million numbers in
 * quotes then take no memory. */
bool api_is_plain_value(const api_field *field, api_text element, api_json *json);
