/* The events of an item or of the defaults, as the planner takes them. */
#pragma once

#include "api/request/object.h"

/* Checks and copies them, and takes the field out of the object. `offset` may be NULL. */
bool api_take_events(const api_reader *reader, api_object *object, const int *offset,
                     lot_dated_events *events);
