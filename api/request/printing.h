/* The typed request as JSON, for format=request. Its fields must have kept their values as written.
 */
#pragma once

#include "api/request/object.h"
#include "api/text/writer.h"

/* Each member has a comma after it. */
void api_print_members(api_writer *out, const api_object *object);
