/* What all threads of the process share, and its life from start to exit. */
#ifndef SERVER_SERVICE_H
#define SERVER_SERVICE_H

#include "server/http/log.h"
#include "server/http/metrics.h"
#include "server/http/token.h"
#include "server/process/pool.h"

struct server_service {
    server_settings settings;
    server_token token;
    api_budget budget;
    server_pool pool;
    server_metrics metrics;
    server_log access_log, messages;
    atomic_size_t connections, in_progress;
    atomic_size_t large_bodies; /* bytes */
    atomic_bool stopping;
};

/* Serves on `listener`, and closes it, until a signal says stop and all that was accepted is
 * answered. The caller sets the settings and the token. False if the threads could not start. */
bool server_serve(server_service *service, int listener, const char *url);

#endif
