/* Writes lines from a thread of its own, so that a reader who has stopped holds up nothing. Lines
 * wait in a bounded buffer; those that do not fit are dropped and counted. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    int fd;
    char *ring; /* NULL unless the log is open */
    size_t room;
    size_t taken, given; /* bytes, from the start */
    bool closing, ended;
    atomic_size_t dropped;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    pthread_t thread;
} server_log;

/* `log` and `ring` must last as long as the process, since the thread may be stuck in a write. */
bool server_open_log(server_log *log, int fd, char *ring, size_t room);

/* The line ends with a newline, and has at most PIPE_BUF bytes. */
void server_write_log(server_log *log, const char *line, size_t length);

/* Waits a second at most for the lines that are left. */
void server_close_log(server_log *log);
