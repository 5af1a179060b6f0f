/* Brings a body to UTF-8. */
#pragma once

#include "api/text/text.h"

/* `body` has a NUL after it, and so has the result. `content_type` may be NULL. UTF-8 is passed
 * through, to be checked along with the syntax. False with no problem set means no memory. */
bool api_decode(api_arena *arena, api_text body, const char *content_type, api_text *utf8,
                api_problem *problem);

/* The same for a file, which declares nothing: what is neither UTF-16 nor valid UTF-8 is taken as
 * Windows-1252. The result is valid, and has no zero bytes. `name` says what it was. */
bool api_decode_file(api_arena *arena, api_text file, api_text *utf8, const char **name,
                     api_problem *problem);

/* The length of the UTF-8 character at `text`, or 0 if it is invalid. Reads no further than a
 * NUL. */
size_t api_utf8_length(const char *text);
