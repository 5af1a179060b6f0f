/* The service's flags and variables. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

#include "server/process/arguments.h"
#include "server/process/machine.h"

typedef enum { SERVER_SERVE, SERVER_HELP, SERVER_VERSION, SERVER_CHECK_HEALTH } server_action;

typedef struct {
    server_action action;
    const char *host;
    size_t port, threads, max_body, memory;
    size_t connections; /* as many as fit beside the rest */
    double deadline, drain;
    bool access_log;
    const char *token_file, *allow_origin; /* each may be NULL */
} server_settings;

/* `arguments` are those after the program's name, and end with NULL. False sets `message`. */
bool server_read_settings(const char *const *arguments, server_allowance allowance,
                          server_settings *settings, char message[static SERVER_MESSAGE_SIZE]);

void server_print_help(FILE *out);
