#include "server/http/origins.h"

#include <string.h>
#include <strings.h>

/* Moves `at` to the next entry, and returns its length without a closing slash. */
static size_t next_entry(const char **at) {
    *at += strspn(*at, ", ");
    const size_t length = strcspn(*at, ", ");
    return length - (length > 1 && (*at)[length - 1] == '/');
}

bool server_are_origins(const char *list) {
    size_t count = 0;
    for (size_t length = 0; (length = next_entry(&list)) > 0; list += strcspn(list, ", ")) {
        const size_t scheme = strcspn(list, ":*");
        const size_t host = scheme + strlen("://");
        const bool is_origin = scheme > 0 && host < length &&
                               strncmp(list + scheme, "://", 3) == 0 &&
                               host + strcspn(list + host, "/*?#") >= length;
        if (!is_origin && !(length == 1 && *list == '*')) {
            return false;
        }
        count++;
    }
    return count > 0;
}

const char *server_allowed_origin(const char *list, const char *origin) {
    for (size_t length = 0; list && (length = next_entry(&list)) > 0; list += strcspn(list, ", ")) {
        if (*list == '*') {
            return "*";
        }
        if (origin && strlen(origin) == length && strncasecmp(list, origin, length) == 0) {
            return origin;
        }
    }
    return NULL;
}
