/* Reads an object's keys into fields, as the table of keys says. */
#ifndef API_FIELDS_H
#define API_FIELDS_H

#include "api/request/object.h"

/* `object->place` is set by the caller. */
bool api_read_object(const api_reader *reader, api_json json, api_scope scope, api_object *object);

/* NULL if it fails. */
const api_field *api_read_field(const api_reader *reader, const api_place *parent,
                                const cJSON *member, api_key key);

#endif
