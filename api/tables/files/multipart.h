/* Splits a multipart/form-data body (RFC 7578).
 *
 * libmicrohttpd's reader loses a name that has no quotes, which is how .NET sends it, and finds no
 * part at all if another parameter follows the boundary. It reports success in both cases. */
#pragma once

#include "api/tables/files/form.h"

/* Copies the parts into the reader's arena. `content_type` may be NULL. */
bool api_split_form(const api_reader *reader, api_text body, const char *content_type,
                    const api_part **parts, size_t *count);
