/* Counts requests, and writes the Prometheus text. */
#pragma once

#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

#include "server/http/routes.h"

enum {
    /* Counted and logged, but never sent: the deadline cut the client off; the client left. */
    SERVER_CUT_OFF = 408,
    SERVER_CLIENT_LEFT = 499,
    SERVER_STATUS_COUNT = 14,
    SERVER_BUCKET_COUNT = 13,
    SERVER_METRICS_SIZE = 32 * 1024,
};

typedef struct {
    _Atomic uint64_t requests[SERVER_PURPOSE_COUNT][SERVER_STATUS_COUNT];
    _Atomic uint64_t buckets[SERVER_PURPOSE_COUNT][SERVER_BUCKET_COUNT];
    _Atomic uint64_t nanoseconds[SERVER_PURPOSE_COUNT];
} server_metrics;

void server_count_request(server_metrics *metrics, server_purpose purpose, unsigned status,
                          double seconds);

/* A figure that is read from the service when it is asked for. */
typedef struct {
    const char *name, *help;
    size_t value;
} server_reading;

/* Returns the length. A reading whose name ends in _total is a counter. */
size_t server_write_metrics(const server_metrics *metrics, const server_reading *readings,
                            size_t count, char out[static SERVER_METRICS_SIZE]);
