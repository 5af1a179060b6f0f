#include "server/http/metrics.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "server/process/version.h"

static const unsigned statuses[SERVER_STATUS_COUNT] = {
    200, 204, 400, 401, 404, 405, SERVER_CUT_OFF, 413, 415, 422, SERVER_CLIENT_LEFT, 503, 504, 500};
static const double bounds[SERVER_BUCKET_COUNT] = {
    0.0001, 0.00025, 0.001, 0.0025, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10, 30, INFINITY};

void server_count_request(server_metrics *metrics, server_purpose purpose, unsigned status,
                          double seconds) {
    size_t row = 0;
    while (row < SERVER_STATUS_COUNT - 1 && statuses[row] != status) {
        row++;
    }
    size_t bucket = 0;
    while (seconds > bounds[bucket]) {
        bucket++;
    }
    metrics->requests[purpose][row]++;
    metrics->buckets[purpose][bucket]++;
    metrics->nanoseconds[purpose] += (uint64_t)(seconds * 1e9);
}

typedef struct {
    char *text;
    size_t length;
} page;

__attribute__((format(printf, 2, 3))) static void print(page *out, const char *format, ...) {
    const size_t room = SERVER_METRICS_SIZE - out->length;
    va_list arguments;
    va_start(arguments, format);
    const size_t length = (size_t)vsnprintf(out->text + out->length, room, format, arguments);
    va_end(arguments);
    out->length += length < room ? length : 0;
}

static void introduce(page *out, const char *name, const char *type, const char *help) {
    print(out, "# HELP lotsize_%s %s\n# TYPE lotsize_%s %s\n", name, help, name, type);
}

static void print_requests(page *out, const server_metrics *metrics) {
    introduce(out, "requests_total", "counter", "Requests that have ended, by route and status.");
    for (server_purpose purpose = 0; purpose < SERVER_PURPOSE_COUNT; purpose++) {
        for (size_t row = 0; row < SERVER_STATUS_COUNT; row++) {
            const uint64_t count = metrics->requests[purpose][row];
            /* An alert on a rate misses the first failure unless the series is there before it. */
            if (count > 0 || purpose <= SERVER_TABLES) {
                print(out, "lotsize_requests_total{route=\"%s\",status=\"%u\"} %" PRIu64 "\n",
                      server_purpose_label(purpose), statuses[row], count);
            }
        }
    }
}

static void print_durations(page *out, const server_metrics *metrics) {
    static const char name[] = "request_duration_seconds";
    introduce(out, name, "histogram", "Time from a request's headers to the end of its answer.");
    for (server_purpose purpose = 0; purpose < SERVER_PURPOSE_COUNT; purpose++) {
        const char *route = server_purpose_label(purpose);
        uint64_t count = 0;
        for (size_t bucket = 0; bucket < SERVER_BUCKET_COUNT; bucket++) {
            char bound[16] = "+Inf";
            if (isfinite(bounds[bucket])) {
                snprintf(bound, sizeof bound, "%g", bounds[bucket]);
            }
            count += metrics->buckets[purpose][bucket];
            print(out, "lotsize_%s_bucket{route=\"%s\",le=\"%s\"} %" PRIu64 "\n", name, route,
                  bound, count);
        }
        print(out, "lotsize_%s_sum{route=\"%s\"} %.9f\n", name, route,
              (double)metrics->nanoseconds[purpose] / 1e9);
        print(out, "lotsize_%s_count{route=\"%s\"} %" PRIu64 "\n", name, route, count);
    }
}

size_t server_write_metrics(const server_metrics *metrics, const server_reading *readings,
                            size_t count, char out[static SERVER_METRICS_SIZE]) {
    page text = {out, 0};
    print_requests(&text, metrics);
    print_durations(&text, metrics);
    for (const server_reading *reading = readings; reading < readings + count; reading++) {
        introduce(&text, reading->name, strstr(reading->name, "_total") ? "counter" : "gauge",
                  reading->help);
        print(&text, "lotsize_%s %zu\n", reading->name, reading->value);
    }
    introduce(&text, "build_info", "gauge", "The version of the program.");
    print(&text, "lotsize_build_info{version=\"%s\"} 1\n", LOTSIZE_VERSION);
    return text.length;
}
