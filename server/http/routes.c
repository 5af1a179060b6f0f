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
EMBED(server_page_main, "server/page/main.js");
EMBED(server_page_paste, "server/page/paste.js");
EMBED(server_page_form, "server/page/form.js");
EMBED(server_page_result, "server/page/result.js");
EMBED(server_page_chart, "server/page/chart.js");
EMBED(server_page_text, "server/page/text.js");

static const char json[] = "application/json";
static const char script[] = "text/javascript; charset=utf-8";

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
    {"/page/main.js", SERVER_PAGE, script, server_page_main},
    {"/page/paste.js", SERVER_PAGE, script, server_page_paste},
    {"/page/form.js", SERVER_PAGE, script, server_page_form},
    {"/page/result.js", SERVER_PAGE, script, server_page_result},
    {"/page/chart.js", SERVER_PAGE, script, server_page_chart},
    {"/page/text.js", SERVER_PAGE, script, server_page_text},
    {"other", SERVER_UNKNOWN, NULL, NULL},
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
