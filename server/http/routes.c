#include "server/http/routes.h"

#include <string.h>

/* The assembler reads the file, so the build needs no other tool. */
#define EMBED(name, file)                                                                          \
    __asm__(".pushsection .rodata\n.globl " #name "\n" #name ": .incbin \"" file                   \
            "\"\n.byte 0\n.popsection");                                                           \
    extern const char(name)[] __attribute__((visibility("hidden")))

EMBED(server_openapi, "api/openapi.json");
EMBED(server_page, "server/page/index.html");
EMBED(server_page_style, "server/page/style.css");

/* clang-format off */
#define SCRIPTS(X) \
    X(catalogue) X(chart) X(summary) X(dom) X(form) X(item_list) X(item_view) X(main) X(storage) \
    X(overview) X(paste) X(result) X(service) X(tables) X(text) X(labels) X(questions) \
    X(settings) X(forecast_chart) X(replay)
/* clang-format on */
#define EXAMPLES(X) X(history) X(items) X(stock) X(receipts) X(prices) X(suppliers)

#define EMBED_SCRIPT(name) EMBED(server_script_##name, "server/page/" #name ".js");
#define EMBED_EXAMPLE(name) EMBED(server_example_##name, "docs/example/" #name ".csv");
SCRIPTS(EMBED_SCRIPT)
EXAMPLES(EMBED_EXAMPLE)

#define SCRIPT_ROUTE(name)                                                                         \
    {"/page/" #name ".js", SERVER_PAGE, "text/javascript; charset=utf-8", server_script_##name},
#define EXAMPLE_ROUTE(name)                                                                        \
    {"/page/example/" #name ".csv", SERVER_PAGE, "text/csv; charset=utf-8", server_example_##name},

static const char json[] = "application/json";

static const server_route routes[] = {
    {"/solve", SERVER_SOLVE, json, NULL},
    {"/plan", SERVER_PLAN, json, NULL},
    {"/plan/tables", SERVER_TABLES, json, NULL},
    {"/healthz", SERVER_HEALTH, json, "{\"status\":\"ok\"}\n"},
    {"/readyz", SERVER_READY, json, "{\"status\":\"ready\"}\n"},
    {"/metrics", SERVER_METRICS, "text/plain; version=0.0.4; charset=utf-8", NULL},
    {"/openapi.json", SERVER_OPENAPI, json, server_openapi},
    {"/", SERVER_PAGE, "text/html; charset=utf-8", server_page},
    {"/page/style.css", SERVER_PAGE, "text/css; charset=utf-8", server_page_style},
    /* clang-format off */
    SCRIPTS(SCRIPT_ROUTE)
    EXAMPLES(EXAMPLE_ROUTE)
    {"other", SERVER_UNKNOWN, NULL, NULL},
    /* clang-format on */
};

static bool is_path_of(const server_route *route, const char *path) {
    const size_t length = strlen(route->path);
    return strncmp(route->path, path, length) == 0 &&
           (!path[length] || (server_takes_body(route) && strcmp(path + length, "/") == 0));
}

const server_route *server_find_route(const char *path) {
    /* A proxy may send the whole URL. */
    const char *host = *path == '/' ? NULL : strstr(path, "://");
    if (host) {
        path = strchr(host + strlen("://"), '/');
        path = path ? path : "/";
    }
    const server_route *route = routes;
    while (route->purpose != SERVER_UNKNOWN && !is_path_of(route, path)) {
        route++;
    }
    return route;
}

const char *server_purpose_label(server_purpose purpose) {
    const server_route *route = routes;
    while (route->purpose != purpose) {
        route++;
    }
    return route->path;
}
