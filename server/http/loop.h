/* A connection thread: one libmicrohttpd daemon, driven from outside.
 *
 * The daemon's own epoll loop stalls when exactly 128 events are ready, because it then waits for
 * more. Here poll does the waiting and the daemon never blocks. */
#pragma once

#include "server/http/client.h"

bool server_open_loop(server_loop *loop, server_service *service);

/* The thread's function. It returns once SERVER_LAST_CALL has come and its clients are done. */
void *server_run_loop(void *loop);

void server_close_loop(server_loop *loop);
