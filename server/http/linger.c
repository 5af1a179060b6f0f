#include "server/http/linger.h"

#include <errno.h>
#include <stdbool.h>
#include <sys/socket.h>
#include <unistd.h>

#include "server/process/clock.h"

static const double longest_silence = 2;

void server_linger(server_lingering *lingering, int fd, double until) {
    if (fd < 0) {
        return;
    }
    if (lingering->count == SERVER_MOST_LINGERING) {
        close(fd);
        return;
    }
    shutdown(fd, SHUT_WR);
    lingering->sockets[lingering->count].fd = fd;
    lingering->sockets[lingering->count].heard_at = server_now();
    lingering->sockets[lingering->count++].until = until;
}

void server_watch_lingering(const server_lingering *lingering, struct pollfd *watched) {
    for (size_t i = 0; i < lingering->count; i++) {
        watched[i] = (struct pollfd){lingering->sockets[i].fd, POLLIN, 0};
    }
}

void server_tend_lingering(server_lingering *lingering, const struct pollfd *watched, double now) {
    for (size_t i = lingering->count; i-- > 0;) {
        bool open = now < lingering->sockets[i].until;
        if (watched[i].revents) {
            char discarded[64 * 1024];
            const ssize_t length = recv(watched[i].fd, discarded, sizeof discarded, 0);
            open &= length > 0 || (length < 0 && errno == EAGAIN);
            lingering->sockets[i].heard_at = now;
        }
        if (!open || now > lingering->sockets[i].heard_at + longest_silence) {
            close(watched[i].fd);
            lingering->sockets[i] = lingering->sockets[--lingering->count];
        }
    }
}
