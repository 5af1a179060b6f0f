/* The request's `calendar`. */
#pragma once

#include "api/request/object.h"

/* Also gives its utc_offset in minutes, or NULL. Returns NULL if it fails. */
const lot_calendar *api_read_calendar(const api_reader *reader, const api_object *object,
                                      const int **offset);
