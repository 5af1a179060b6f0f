#include "server/http/headers.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define IS(name) (key_length == strlen(name) && strcasecmp(key, name) == 0)

/* libmicrohttpd 0.9.75 keeps a space before the colon in the name, and adds a folded line to the
 * name, not to the value. It has then overlooked the header. */
static bool is_malformed(const char *key, size_t key_length, const char *value) {
    const bool has_space = strcspn(key, " \t\r\v\f:") < key_length;
    const bool was_moved = (uintptr_t)key > (uintptr_t)value;
    return has_space ||
           (was_moved && (strncasecmp(key, "Content-Length", strlen("Content-Length")) == 0 ||
                          strncasecmp(key, "Transfer-Encoding", strlen("Transfer-Encoding")) == 0));
}

/* It also keeps the spaces after a value, which lies in the connection's own buffer. */
static size_t trim(const char *value, size_t length) {
    char *buffer = NULL;
    memcpy(&buffer, &value, sizeof buffer);
    while (length > 0 && (buffer[length - 1] == ' ' || buffer[length - 1] == '\t')) {
        buffer[--length] = '\0';
    }
    return length;
}

static enum MHD_Result read_header(void *user, enum MHD_ValueKind kind, const char *key,
                                   size_t key_length, const char *value, size_t sent_length) {
    (void)kind;
    server_headers *headers = user;
    const size_t value_length = trim(value, sent_length);
    headers->is_malformed |= is_malformed(key, key_length, value);
    if (IS("Content-Length")) {
        const size_t length = strtoull(value, NULL, 10);
        headers->lengths_differ |= headers->has_length && length != headers->length;
        headers->has_length = true;
        headers->length = length;
        headers->has_body |= headers->length > 0;
    } else if (IS("Content-Type")) {
        headers->content_type = value;
    } else if (IS("Authorization")) {
        headers->authorization = value;
    } else if (IS("X-Request-Id")) {
        headers->request_id = value;
    } else if (IS("Origin")) {
        headers->origin = value;
    } else if (IS("Access-Control-Request-Method")) {
        headers->asks_for_method = true;
    } else if (IS("Transfer-Encoding")) {
        /* The daemon has looked at this one before it was trimmed. */
        headers->is_malformed |= value_length < sent_length;
        headers->has_body = headers->is_chunked = true;
        if (strcasecmp(value, "chunked") != 0) {
            headers->refused_coding = "Transfer-Encoding";
        }
    } else if (IS("Content-Encoding")) {
        /* Some clients name the charset here by mistake, which does no harm. */
        if (value_length > 0 && strcasecmp(value, "identity") != 0 &&
            strcasecmp(value, "utf-8") != 0) {
            headers->refused_coding = "Content-Encoding";
        }
    }
    return MHD_YES;
}

server_headers server_read_headers(struct MHD_Connection *connection) {
    server_headers headers = {0};
    MHD_get_connection_values_n(connection, MHD_HEADER_KIND, read_header, &headers);
    return headers;
}

void server_choose_id(server_loop *loop, const char *given, char id[static SERVER_ID_SIZE]) {
    size_t length = 0;
    while (given && given[length] >= ' ' && given[length] <= '~') {
        length++;
    }
    if (length > 0 && length < SERVER_ID_SIZE && given[length] == '\0') {
        memcpy(id, given, length + 1);
        return;
    }
    /* Both halves start at random, so ids do not repeat across threads, replicas or restarts. */
    loop->next_id[1]++;
    for (size_t half = 0; half < 2; half++) {
        for (int shift = 60; shift >= 0; shift -= 4) {
            *id++ = "0123456789abcdef"[loop->next_id[half] >> shift & 15];
        }
    }
    *id = '\0';
}
