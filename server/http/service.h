/* What all threads of the process share. */
#pragma once

#include "server/http/log.h"
#include "server/http/metrics.h"
#include "server/http/token.h"
#include "server/process/pool.h"

typedef struct {
    server_settings settings;
    server_token token;
    api_budget budget;
    server_pool pool;
    server_metrics metrics;
    server_log access_log, messages;
    atomic_size_t connections, in_progress;
    atomic_size_t large_bodies; /* bytes */
    atomic_bool stopping;
} server_service;
