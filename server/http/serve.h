/* The service's life, from start to exit. */
#pragma once

#include "server/http/service.h"

/* Serves on `listener`, and closes it, until a signal says stop and all that was accepted is
 * answered. The caller sets the settings and the token. False if the threads could not start. */
bool server_serve(server_service *service, int listener, const char *url);
