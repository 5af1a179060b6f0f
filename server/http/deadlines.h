/* Cuts off slow clients and long work. libmicrohttpd's own timeout counts idle time only, so a
 * client that trickles would never meet it. */
#ifndef SERVER_HTTP_DEADLINES_H
#define SERVER_HTTP_DEADLINES_H

#include "server/http/client.h"

void server_enforce_deadlines(server_loop *loop, double now);

#endif
