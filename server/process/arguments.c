#include "server/process/arguments.h"

#include <string.h>

bool server_next_argument(const char *const **rest, server_argument *argument) {
    if (!**rest) {
        return false;
    }
    const char *text = strcmp(**rest, "-h") == 0 ? "--help" : **rest;
    ++*rest;
    const size_t length = text[0] == '-' && text[1] ? strcspn(text, "=") : 0;
    *argument = (server_argument){text, length, length && text[length] ? text + length + 1 : NULL};
    return true;
}

bool server_is_flag(const server_argument *argument, const char *flag) {
    return strlen(flag) == argument->length && strncmp(argument->text, flag, argument->length) == 0;
}

const char *server_take_value(const char *const **rest, const server_argument *argument) {
    return argument->value || !**rest || strncmp(**rest, "--", 2) == 0 ? argument->value
                                                                       : *(*rest)++;
}
