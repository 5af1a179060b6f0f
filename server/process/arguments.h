/* Splits a command line into flags and operands, whatever they are for. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { SERVER_MESSAGE_SIZE = 512, SERVER_MOST_THREADS = 1024 };

typedef struct {
    const char *text;
    size_t length;     /* of a flag's name with its dashes; 0 for an operand, which may be "-" */
    const char *value; /* what follows "=", or NULL */
} server_argument;

/* `*rest` ends with NULL, and is moved on. False at the end. */
bool server_next_argument(const char *const **rest, server_argument *argument);

/* -h counts as --help. */
bool server_is_flag(const server_argument *argument, const char *flag);

/* The flag's value: after "=", or else the next argument unless that is a flag. NULL if neither. */
const char *server_take_value(const char *const **rest, const server_argument *argument);
