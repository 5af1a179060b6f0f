/* Answers a request in this process, and aborts unless the answer is well formed and each plan is
 * feasible. */
#pragma once

#include "api/api.h"

void prepare_checks(void);

/* The caller deletes the answer. NULL if the request is refused. */
cJSON *try_body(api_route route, api_text body, const char *content_type);

/* The tables are the parts, or else a form with the boundary b. They must cost what the body does
 * that they amount to. Returns whether something was ordered. */
bool try_tables(api_text body, const api_part *parts, size_t count);
