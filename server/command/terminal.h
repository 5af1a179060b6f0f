/* Prints text that may come from a file, so that it cannot steer a terminal. */
#ifndef SERVER_COMMAND_TERMINAL_H
#define SERVER_COMMAND_TERMINAL_H

#include <stdio.h>

#include "api/api.h"

/* Writes each control character as \xNN, but for those in `kept`. False if the write failed. */
bool server_print_safely(FILE *out, api_text text, const char *kept);

#endif
