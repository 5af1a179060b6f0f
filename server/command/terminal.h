/* Prints text that may come from a file, so that it cannot steer a terminal. */
#pragma once

#include <stdio.h>

#include "api/api.h"

/* Writes each control character as \xNN, but for those in `kept`. False if the write failed. */
bool server_print_safely(FILE *out, api_text text, const char *kept);
