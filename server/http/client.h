/* A loop's connections, and the request on each. Only the loop's thread touches them, but for the
 * job. */
#pragma once

#include <microhttpd.h>

#include "server/http/body.h"
#include "server/http/linger.h"

typedef struct server_client server_client;

typedef struct {
    server_service *service;
    struct MHD_Daemon *daemon;
    int mailbox[2]; /* a pipe of server_message */
    server_client *clients;
    server_client *arriving; /* until the daemon has taken it */
    server_lingering lingering;
    uint64_t next_id[2];
    bool closing;
} server_loop;

typedef struct {
    enum { SERVER_NEW_CLIENT, SERVER_JOB_DONE, SERVER_LAST_CALL } kind;
    int fd;
    server_client *client;
} server_message;

/* The only way into a loop for other threads. */
void server_post(server_loop *loop, server_message message);

enum { SERVER_ID_SIZE = 129, SERVER_LOGGED_SIZE = 200 };

typedef enum {
    SERVER_IDLE,
    SERVER_RECEIVING,
    SERVER_WORKING, /* suspended while the pool has the job */
    SERVER_SENDING,
} server_phase;

typedef struct {
    const server_route *route;
    double started;
    unsigned status; /* 0 until there is an answer */
    api_code code;
    size_t answer_length;
    bool is_head;
    bool is_last; /* a balancer may see its end elsewhere, so nothing may follow it */
    bool unread;  /* it was refused before its body had all come */
    bool left;    /* the client went away while the work ran */
    bool is_chunked, takes_interim, is_preflight;
    uint64_t sent_before; /* on the socket, if it is chunked */
    double probed_at;
    const char *allowed_origin; /* may be NULL */
    bool has_task;
    const char *content_type;
    api_account account;
    server_body body;
    server_job job;
    size_t part, part_start; /* how far the sending of the answer has come */
} server_exchange;

struct server_client {
    server_client *next, **link;
    server_loop *loop;
    struct MHD_Connection *connection;
    int fd;
    bool has_asked, cut_off;
    server_phase phase;
    double since;      /* when the phase began */
    double checked_at; /* when the kernel was last asked about the socket */
    server_exchange exchange;
    /* These belong to the request too, but are too large to clear for each. */
    char id[SERVER_ID_SIZE];
    char method[SERVER_LOGGED_SIZE], path[SERVER_LOGGED_SIZE]; /* only for the access log */
    api_task task;
};
