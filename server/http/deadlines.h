/* Cuts off slow clients and long work. libmicrohttpd's own timeout counts idle time only, so a
 * client that trickles would never meet it. */
#pragma once

#include "server/http/client.h"

void server_enforce_deadlines(server_loop *loop, double now);
