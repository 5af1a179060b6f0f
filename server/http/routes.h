/* Every path that the service answers, described once. */
#pragma once

#include <stdbool.h>

/* What a route does. It is also the label in the metrics, so client text never is. */
typedef enum {
    /* Those that take a body come first. */
    SERVER_SOLVE,
    SERVER_PLAN,
    SERVER_TABLES,
    SERVER_HEALTH,
    SERVER_READY,
    SERVER_METRICS,
    SERVER_OPENAPI,
    SERVER_PAGE,
    SERVER_UNKNOWN,
    SERVER_PURPOSE_COUNT,
} server_purpose;

typedef struct {
    const char *path;
    server_purpose purpose;
    const char *content_type;
    const char *text; /* of a file that is built into the program */
} server_route;

/* A path that is not served gets a route with SERVER_UNKNOWN. */
const server_route *server_find_route(const char *path);

const char *server_purpose_label(server_purpose purpose);

static inline bool server_takes_body(const server_route *route) {
    return route->purpose <= SERVER_TABLES;
}
