/* One JSON line a request on standard output. It never has the body, the query or the token. */
#pragma once

#include "server/http/client.h"

/* Keeps the start of some client text, with bytes outside printable ASCII written as %XX. */
void server_keep_for_log(const char *text, char out[static SERVER_LOGGED_SIZE]);

void server_log_request(const server_client *client, double seconds);
