/* Closes a socket whose client may still be sending. A plain close would reset the connection, and
 * the client would lose the refusal that it has not read yet. */
#pragma once

#include <poll.h>
#include <stddef.h>

enum { SERVER_MOST_LINGERING = 1024 };

typedef struct {
    size_t count;
    struct {
        int fd;
        double heard_at, until;
    } sockets[SERVER_MOST_LINGERING];
} server_lingering;

/* Takes over `fd`, which may be −1, and discards its input until `until` at the latest. */
void server_linger(server_lingering *lingering, int fd, double until);

/* Writes one entry for each socket. */
void server_watch_lingering(const server_lingering *lingering, struct pollfd *watched);

/* `watched` is what the call above wrote, after poll. */
void server_tend_lingering(server_lingering *lingering, const struct pollfd *watched, double now);
