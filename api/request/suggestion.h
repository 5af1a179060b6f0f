/* What a client may have meant by a key that is not known. */
#pragma once

#include "api/request/keys.h"

/* NULL unless the text is another name for a key, or a slip of the keyboard away from one. */
const char *api_nearest_key(const char *text, unsigned scope);

void api_describe_unknown_key(api_problem *problem, const api_place *place, api_scope scope);
