/* The optional bearer token. */
#pragma once

#include "server/http/settings.h"

enum { SERVER_TOKEN_ROOM = 4096 };

typedef struct {
    size_t length; /* 0 if the service is open */
    char text[SERVER_TOKEN_ROOM];
} server_token;

/* Reads the file at `path` or, if that is NULL, LOTSIZE_TOKEN. False sets `message`. */
bool server_load_token(const char *path, server_token *token,
                       char message[static SERVER_MESSAGE_SIZE]);

/* `authorization` is the header's value, or NULL. The time taken does not depend on the token. */
bool server_token_admits(const server_token *token, const char *authorization);
