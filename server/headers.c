#include "server/headers.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define IS(name) (key_length == strlen(name) && strcasecmp(key, name) == 0)

static enum MHD_Result read_header(void *user, enum MHD_ValueKind kind, const char *key,
                                   size_t key_length, const char *value, size_t value_length) {
    (void)kind;
    server_headers *headers = user;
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
    } else if (IS("Transfer-Encoding")) {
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
