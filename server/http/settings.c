#include "server/http/settings.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "server/http/origins.h"

typedef enum { TEXT, COUNT, SIZE, SECONDS, SWITCH, ORIGINS } setting_type;

typedef struct {
    const char *flag, *value_name, *variable, *second_variable;
    setting_type type;
    size_t offset;
    double least, most;
    const char *expected, *help;
} setting;

#define AT(member) offsetof(server_settings, member)

enum { MOST_CONNECTIONS = 10000, FEWEST_CONNECTIONS = 64 };

static const setting table[] = {
    {"--host", "ADDRESS", "LOTSIZE_HOST", NULL, TEXT, AT(host), 0, 0,
     "an address such as 127.0.0.1", "Where to listen; :: is every address. Default: 127.0.0.1."},
    {"--port", "NUMBER", "LOTSIZE_PORT", "PORT", COUNT, AT(port), 0, 65535,
     "a whole number from 0 to 65535", "0 picks a free port and prints it. Default: 8080."},
    {"--threads", "NUMBER", "LOTSIZE_THREADS", NULL, COUNT, AT(threads), 1, SERVER_MOST_THREADS,
     "a whole number from 1 to 1024", "Default: the CPUs that affinity and the cgroup allow."},
    {"--max-body", "SIZE", "LOTSIZE_MAX_BODY", NULL, SIZE, AT(max_body), 1, 0x1p30,
     "a size up to 1G, such as 500K or 32M", "The largest request body. Default: 32M."},
    {"--memory", "SIZE", "LOTSIZE_MEMORY", NULL, SIZE, AT(memory), 0x1p20, 0x1p44,
     "a size of at least 1M, such as 256M or 2G",
     "For all requests in progress. Default: 1G, or at most 3/4 of the cgroup's limit."},
    {"--deadline", "SECONDS", "LOTSIZE_DEADLINE", NULL, SECONDS, AT(deadline), 0.001, 86400,
     "seconds, above 0 and up to 86400, such as 30",
     "Time to receive a request, and as long to answer it. Default: 30."},
    {"--drain", "SECONDS", "LOTSIZE_DRAIN", NULL, SECONDS, AT(drain), 0, 86400,
     "seconds from 0 to 86400, such as 5",
     "Time to keep serving after SIGTERM while /readyz fails. Default: 5."},
    {"--access-log", "[on|off]", "LOTSIZE_ACCESS_LOG", NULL, SWITCH, AT(access_log), 0, 0,
     "on or off", "One JSON line a request on standard output. Default: off."},
    {"--token-file", "PATH", "LOTSIZE_TOKEN_FILE", NULL, TEXT, AT(token_file), 0, 0,
     "the path of a file that holds the token",
     "/solve and /plan then need this bearer token. Or put it in LOTSIZE_TOKEN."},
    {"--allow-origin", "ORIGINS", "LOTSIZE_ALLOW_ORIGIN", NULL, ORIGINS, AT(allow_origin), 0, 0,
     "* or origins with commas between them and no path, such as https://erp.example.com",
     "Sites whose pages may call the service from a browser, or *. Default: none."},
};

enum { SETTING_COUNT = sizeof table / sizeof *table };

static const struct {
    const char *flag, *help;
} actions[] = {
    [SERVER_HELP] = {"--help", "Print this."},
    [SERVER_VERSION] = {"--version", "Print the version."},
    [SERVER_CHECK_HEALTH] = {"--check-health",
                             "Exit 0 if the service at this host and port is ready."},
};

/* The position of `text` among words that end with NULL, or −1. */
static int find_word(const char *text, const char *const *words) {
    for (int i = 0; words[i]; i++) {
        if (strcasecmp(text, words[i]) == 0) {
            return i;
        }
    }
    return -1;
}

static bool parse_number(const setting *row, const char *text, double *number) {
    static const char *const sizes[] = {"",   "B",  "B",   "B", "K",  "KB", "Ki",  "KiB", "M",
                                        "MB", "Mi", "MiB", "G", "GB", "Gi", "GiB", NULL};
    const size_t length = strspn(text, row->type == COUNT ? "0123456789" : "0123456789.");
    char *unit = NULL;
    *number = strtod(text, &unit);
    if (length == 0 || unit != text + length) {
        return false;
    }
    if (row->type != SIZE) {
        return !*unit || (row->type == SECONDS && strcmp(unit, "s") == 0);
    }
    const int size = find_word(unit, sizes);
    *number *= size < 0 ? 0 : 1 << size / 4 * 10;
    return size >= 0;
}

static bool parse(const setting *row, const char *text, server_settings *settings) {
    static const char *const switches[] = {"off",  "on", "0",   "1", "false",
                                           "true", "no", "yes", NULL};
    void *member = (char *)settings + row->offset;
    if (row->type == TEXT || row->type == ORIGINS) {
        *(const char **)member = text;
        return row->type == TEXT ? *text != '\0' : server_are_origins(text);
    }
    if (row->type == SWITCH) {
        *(bool *)member = find_word(text, switches) % 2 == 1;
        return find_word(text, switches) >= 0;
    }
    double number = 0;
    if (!parse_number(row, text, &number) || number < row->least || number > row->most) {
        return false;
    }
    if (row->type == SECONDS) {
        *(double *)member = number;
    } else {
        *(size_t *)member = (size_t)number;
    }
    return true;
}

static bool take_flag(const char *const **rest, const server_argument *argument,
                      const char **values, server_action *action) {
    for (server_action named = SERVER_HELP; named <= SERVER_CHECK_HEALTH; named++) {
        if (server_is_flag(argument, actions[named].flag) && !argument->value) {
            *action = named;
            return true;
        }
    }
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        if (server_is_flag(argument, table[i].flag)) {
            const char *value = server_take_value(rest, argument);
            values[i] = value ? value : table[i].type == SWITCH ? "on" : "";
            return true;
        }
    }
    return false;
}

/* An empty variable counts as unset, but not for the token: that would open the service. */
static const char *from_environment(const setting *row, const char **source) {
    const char *const variables[] = {row->variable, row->second_variable};
    for (size_t i = 0; i < 2 && variables[i]; i++) {
        const char *value = getenv(variables[i]);
        if (value && (*value || row->offset == AT(token_file))) {
            *source = variables[i];
            return value;
        }
    }
    return NULL;
}

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

static size_t left_of(size_t whole, size_t part) { return whole - smaller(whole, part); }

/* Divides the cgroup's limit between the program itself, the budget and the connections. */
static void share_memory(size_t limit, server_settings *settings) {
    const size_t mebibyte = (size_t)1 << 20;
    const size_t connection = (size_t)64 << 10; /* with the kernel's part */
    const size_t spare = left_of(limit, (12 + 2 * settings->threads) * mebibyte);
    const size_t usual = smaller(smaller(limit / 4 * 3, 1024 * mebibyte),
                                 left_of(spare, FEWEST_CONNECTIONS * connection));
    if (settings->memory == 0) {
        settings->memory = usual > mebibyte ? usual : mebibyte;
    }
    /* A budget that is set above the limit is the operator's choice, and starves no connection. */
    const size_t fit =
        left_of(spare, settings->memory < spare ? settings->memory : usual) / connection;
    settings->connections =
        fit < FEWEST_CONNECTIONS ? FEWEST_CONNECTIONS : smaller(fit, MOST_CONNECTIONS);
}

bool server_read_settings(const char *const *arguments, server_allowance allowance,
                          server_settings *settings, char message[static SERVER_MESSAGE_SIZE]) {
    *settings = (server_settings){
        .host = "127.0.0.1",
        .port = 8080,
        .threads = allowance.cpus < SERVER_MOST_THREADS ? allowance.cpus : SERVER_MOST_THREADS,
        .max_body = 32 << 20,
        .deadline = 30,
        .drain = 5};
    const char *values[SETTING_COUNT] = {0};
    for (server_argument argument; server_next_argument(&arguments, &argument);) {
        if (!take_flag(&arguments, &argument, values, &settings->action)) {
            snprintf(message, SERVER_MESSAGE_SIZE, "%.*s is not a flag. See lotsize --help.",
                     (int)strcspn(argument.text, "="), argument.text);
            return false;
        }
    }
    if (settings->action == SERVER_HELP || settings->action == SERVER_VERSION) {
        return true;
    }
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        const char *source = table[i].flag;
        const char *value = values[i] ? values[i] : from_environment(&table[i], &source);
        if (value && !parse(&table[i], value, settings)) {
            snprintf(message, SERVER_MESSAGE_SIZE, "%s is \"%.100s\", but must be %s.%s", source,
                     value, table[i].expected,
                     strncmp(value, "tcp://", strlen("tcp://")) == 0
                         ? " Kubernetes sets it for a Service named lotsize: set it yourself, or "
                           "set enableServiceLinks: false."
                         : "");
            return false;
        }
    }
    share_memory(allowance.memory, settings);
    return true;
}

void server_print_help(FILE *out) {
    fputs(
        "Usage: lotsize [flags]        serve\n"
        "       lotsize plan FILE      plan purchase orders from tables; see lotsize plan --help\n"
        "       lotsize solve FILE     answer a /solve body\n\n"
        "Serves least-cost order plans over HTTP: POST /solve, /plan and /plan/tables.\n"
        "Open / to try it; /openapi.json describes it. A flag beats its variable.\n\n",
        out);
    for (const setting *row = table; row < table + SETTING_COUNT; row++) {
        fprintf(out, "  %s %-*s %s%s%s\n      %s\n", row->flag, 22 - (int)strlen(row->flag),
                row->value_name, row->variable, row->second_variable ? ", then " : "",
                row->second_variable ? row->second_variable : "", row->help);
    }
    for (server_action action = SERVER_HELP; action <= SERVER_CHECK_HEALTH; action++) {
        fprintf(out, "  %s\n      %s\n", actions[action].flag, actions[action].help);
    }
}
