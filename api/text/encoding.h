/* Brings a body to UTF-8. */
#pragma once

#include "api/text/text.h"

/* `body` has a NUL after it, and so has the result. `content_type` may be NULL. UTF-8 is passed
 * through, to be checked along with the syntax. False with no problem set means no memory. */
bool api_decode(lot_arena *arena, api_text body, const char *content_type, api_text *utf8,
                api_problem *problem);

/* A file as valid UTF-8, with no zero bytes. */
typedef struct {
    api_text text;
    const char *encoding; /* what it was */
    size_t doubtful_line; /* the first that does not look like the Windows-1252 it was taken for, or
                             0 */
} api_decoded_file;

/* The same for a file. What is neither UTF-16 nor valid UTF-8 is taken as `charset`, or if that is
 * NULL as Windows-1252. */
bool api_decode_file(lot_arena *arena, api_text file, const char *charset,
                     api_decoded_file *decoded, api_problem *problem);

/* Whether this system can read the encoding. False with no problem set means no memory. */
bool api_check_encoding(const char *charset, api_problem *problem);

/* Names the field `encoding` as the cure, with the usual choices. */
void api_offer_encodings(api_problem *problem);

/* Returns the end of the character, which has up to four bytes. */
char *api_put_utf8(char *out, uint32_t code);

/* The length of the UTF-8 character at `text`, or 0 if it is invalid. Reads no further than a
 * NUL. */
size_t api_utf8_length(const char *text);
