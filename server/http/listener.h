/* The listening socket, and the probe that --check-health sends to it. */
#pragma once

#include "server/http/settings.h"

enum { SERVER_BAD_HOST = -2 };

/* Returns a socket that does not block, and sets `message` to its URL. A negative result sets
 * `message` to what went wrong. */
int server_listen(const server_settings *settings, char message[static SERVER_MESSAGE_SIZE]);

/* Whether GET /readyz gives 200 at the settings' host and port. False sets `message`. */
bool server_is_ready(const server_settings *settings, char message[static SERVER_MESSAGE_SIZE]);
