/* The request headers that matter, read in one pass. */
#pragma once

#include "server/http/client.h"

/* Each text is NULL if the header is absent. */
typedef struct {
    const char *content_type, *authorization, *request_id, *origin;
    size_t length;
    bool has_length, lengths_differ, is_chunked;
    bool has_body;
    bool is_malformed; /* so that a balancer may see another end of the body than the daemon does */
    bool asks_for_method;       /* as a preflight does */
    const char *refused_coding; /* the name of a header that asks for a coding that is not read */
} server_headers;

server_headers server_read_headers(struct MHD_Connection *connection);

/* The client's id if it is acceptable, or else a new one. `given` may be NULL. */
void server_choose_id(server_loop *loop, const char *given, char id[static SERVER_ID_SIZE]);
