/* Lists of dated lines: demand, open orders and stock that expires. */
#pragma once

#include "api/request/object.h"

enum { API_MAX_OPEN_LINES = 100000 }; /* of open orders or of expiring stock; demand has no limit */

/* Sets a line's quantity from a field of the key `quantity`. */
bool api_set_line_quantity(const api_reader *reader, api_field *lines, size_t index,
                           const api_field *quantity);

/* False if memory ran out. */
bool api_set_line_id(lot_arena *arena, api_field *lines, size_t index, const char *id,
                     api_text json);

/* Gives the field with a quantity and a line for each entry, which is a copy if they were JSON.
 * NULL if it fails. Without a calendar, lines must name periods. `offset` may be NULL. */
const api_field *api_read_lines(const api_reader *reader, const api_field *sent, bool has_calendar,
                                const int *offset);
