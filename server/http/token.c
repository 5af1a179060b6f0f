#include "server/http/token.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static size_t trim(const char **text, size_t length) {
    for (; length > 0 && isspace((unsigned char)**text); length--) {
        ++*text;
    }
    while (length > 0 && isspace((unsigned char)(*text)[length - 1])) {
        length--;
    }
    return length;
}

/* Returns what is wrong, or NULL. */
static const char *keep(server_token *token, const char *text, size_t length) {
    if (length >= SERVER_TOKEN_ROOM) {
        return "it is longer than 4095 bytes";
    }
    length = trim(&text, length);
    for (size_t i = 0; i < length; i++) {
        if (text[i] < ' ' || text[i] > '~') {
            return "it is not one line of printable ASCII";
        }
    }
    memcpy(token->text, text, length);
    token->length = length;
    return length == 0 ? "it is empty" : NULL;
}

static const char *keep_file(server_token *token, const char *path) {
    FILE *file = fopen(path, "re");
    if (!file) {
        return strerror(errno);
    }
    char text[SERVER_TOKEN_ROOM];
    const size_t length = fread(text, 1, sizeof text, file);
    const char *fault = ferror(file) ? strerror(errno) : keep(token, text, length);
    fclose(file);
    return fault;
}

bool server_load_token(const char *path, server_token *token,
                       char message[static SERVER_MESSAGE_SIZE]) {
    *token = (server_token){0};
    const char *value = getenv("LOTSIZE_TOKEN");
    const char *fault = path    ? keep_file(token, path)
                        : value ? keep(token, value, strlen(value))
                                : NULL;
    if (fault) {
        snprintf(message, SERVER_MESSAGE_SIZE,
                 "cannot use the token in %.200s: %s. Supply a token, or remove the setting.",
                 path ? path : "LOTSIZE_TOKEN", fault);
    }
    return !fault;
}

bool server_token_admits(const server_token *token, const char *authorization) {
    if (token->length == 0) {
        return true;
    }
    if (!authorization || strncasecmp(authorization, "Bearer ", strlen("Bearer ")) != 0) {
        return false;
    }
    const char *given = authorization + strlen("Bearer ");
    const size_t length = trim(&given, strlen(given));
    volatile size_t difference = length ^ token->length;
    for (size_t i = 0; i < length; i++) {
        difference |= (unsigned char)(given[i] ^ token->text[i % SERVER_TOKEN_ROOM]);
    }
    return difference == 0;
}
