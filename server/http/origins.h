/* The list of --allow-origin: origins with commas between them, or `*`. */
#pragma once

#include <stdbool.h>

bool server_are_origins(const char *list);

/* What to send as Access-Control-Allow-Origin, or NULL. Either argument may be NULL. */
const char *server_allowed_origin(const char *list, const char *origin);
