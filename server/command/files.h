/* The files that a command reads, and the answer that it writes. */
#pragma once

#include "api/api.h"
#include "server/process/arguments.h"

/* Reads all of a file, or of standard input for "-", with a NUL after it. The caller frees it. NULL
 * sets the message. */
char *server_read_file(const char *path, size_t *length, char message[static SERVER_MESSAGE_SIZE]);

/* Whether the text begins as a JSON object does, in any encoding. */
bool server_looks_like_json(api_text text);

/* To standard output. False sets the message. */
bool server_write_answer(const api_answer *answer, char message[static SERVER_MESSAGE_SIZE]);
