/* Reads an object's keys into fields, as the table of keys says. */
#pragma once

#include "api/request/object.h"

/* Gives the object a field with room for `count` values, which are not yet set. NULL if memory ran
 * out. */
api_field *api_add_field(lot_arena *arena, api_object *object, api_key key, api_place place,
                         size_t count, bool is_array);

/* Against the key's limit. */
bool api_check_count(const api_reader *reader, const api_field *field);

bool api_check_required(const api_object *object, api_scope scope, api_problem *problem);

/* `object->place` is set by the caller. */
bool api_read_object(const api_reader *reader, api_json json, api_scope scope, api_object *object);

/* Adds the member to the object, unless it fails. Nothing that is kept points into the member. */
bool api_read_field(const api_reader *reader, api_object *object, const cJSON *member, api_key key);
