#include "server/http/log.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* Whole lines of at most PIPE_BUF bytes, which a pipe keeps apart from other writers' lines. */
static size_t take_lines(server_log *log, char out[static PIPE_BUF], size_t *lines) {
    size_t length = 0;
    for (size_t i = 0; i < PIPE_BUF && log->taken + i < log->given; i++) {
        out[i] = log->ring[(log->taken + i) % log->room];
        if (out[i] == '\n') {
            length = i + 1;
            ++*lines;
        }
    }
    log->taken += length;
    return length;
}

static bool write_all(int fd, const char *text, size_t length) {
    while (length > 0) {
        const ssize_t written = write(fd, text, length);
        if (written >= 0) {
            text += written;
            length -= (size_t)written;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){fd, POLLOUT, 0}, 1, -1);
        } else if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

static void *run(void *argument) {
    server_log *log = argument;
    pthread_mutex_lock(&log->lock);
    while (log->taken < log->given || !log->closing) {
        if (log->taken == log->given) {
            pthread_cond_wait(&log->changed, &log->lock);
            continue;
        }
        char text[PIPE_BUF];
        size_t lines = 0;
        const size_t length = take_lines(log, text, &lines);
        pthread_mutex_unlock(&log->lock);
        log->dropped += write_all(log->fd, text, length) ? 0 : lines;
        pthread_mutex_lock(&log->lock);
    }
    log->ended = true;
    pthread_cond_broadcast(&log->changed);
    pthread_mutex_unlock(&log->lock);
    return NULL;
}

bool server_open_log(server_log *log, int fd, char *ring, size_t room) {
    *log = (server_log){.fd = fd,
                        .room = room,
                        .lock = PTHREAD_MUTEX_INITIALIZER,
                        .changed = PTHREAD_COND_INITIALIZER};
    log->ring = ring;
    if (pthread_create(&log->thread, NULL, run, log) != 0) {
        log->ring = NULL;
    }
    return log->ring != NULL;
}

void server_write_log(server_log *log, const char *line, size_t length) {
    pthread_mutex_lock(&log->lock);
    if (log->given - log->taken + length > log->room) {
        log->dropped++;
    } else {
        const size_t at = log->given % log->room;
        const size_t first = length < log->room - at ? length : log->room - at;
        memcpy(log->ring + at, line, first);
        memcpy(log->ring, line + first, length - first);
        log->given += length;
        pthread_cond_signal(&log->changed);
    }
    pthread_mutex_unlock(&log->lock);
}

void server_close_log(server_log *log) {
    if (!log->ring) {
        return;
    }
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec++;
    pthread_mutex_lock(&log->lock);
    log->closing = true;
    pthread_cond_signal(&log->changed);
    while (!log->ended && pthread_cond_timedwait(&log->changed, &log->lock, &until) == 0) {
    }
    const bool ended = log->ended;
    pthread_mutex_unlock(&log->lock);
    if (ended) {
        pthread_join(log->thread, NULL);
    } else {
        pthread_detach(log->thread);
    }
}
