/* The command line of `lotsize plan` and `lotsize solve`. */
#pragma once

#include <stdio.h>

#include "api/api.h"
#include "server/process/arguments.h"

typedef struct {
    bool solves, wants_help;
    const char *file; /* the operand, or NULL */
    /* A flag is the field of its name. A table's value is a path until the file is read. */
    api_part parts[API_MAX_PARTS + 1];
    size_t part_count;
    char names[API_MAX_PARTS][API_EXCERPT_SIZE];
    char today[API_DATE_LENGTH + 1];
    bool is_today_in_utc; /* and no flag said so */
} server_options;

bool server_is_command(const char *word);

/* `arguments` begin with the command and end with NULL. */
bool server_read_options(const char *const *arguments, server_options *options,
                         char message[static SERVER_MESSAGE_SIZE]);

void server_print_command_help(const server_options *options, FILE *out);
