/* A connection thread: one libmicrohttpd daemon, driven from outside.
 *
 * The daemon's own epoll loop stalls when exactly 128 events are ready, because it then waits for
 * more. Here poll does the waiting and the daemon never blocks. */
#ifndef SERVER_LOOP_H
#define SERVER_LOOP_H

#include <microhttpd.h>

#include "server/http/linger.h"
#include "server/http/service.h"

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

bool server_open_loop(server_loop *loop, server_service *service);

/* The thread's function. It returns once SERVER_LAST_CALL has come and its clients are done. */
void *server_run_loop(void *loop);

/* The only way in for other threads. */
void server_post(server_loop *loop, server_message message);

void server_close_loop(server_loop *loop);

#endif
