#include "server/http/loop.h"

#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

#include "server/http/deadlines.h"
#include "server/http/exchange.h"
#include "server/http/reply.h"
#include "server/process/clock.h"

enum { CONNECTION_MEMORY = 32 * 1024, CHECK_MILLISECONDS = 100 };

static void track_client(void *user, struct MHD_Connection *connection, void **context,
                         enum MHD_ConnectionNotificationCode event) {
    server_loop *loop = user;
    if (event == MHD_CONNECTION_NOTIFY_STARTED) {
        server_client *client = *context = loop->arriving;
        loop->arriving = NULL;
        if (!client) {
            return;
        }
        client->connection = connection;
        client->next = loop->clients;
        client->link = &loop->clients;
        loop->clients = client;
        if (client->next) {
            client->next->link = &client->next;
        }
        return;
    }
    server_client *client = *context;
    if (!client) {
        return;
    }
    server_end_connection(client);
    *client->link = client->next;
    if (client->next) {
        client->next->link = client->link;
    }
    free(client);
    loop->service->connections--;
}

/* No route has an escape in it, and decoding would let /solve%00x pass for /solve. */
static size_t leave_escaped(void *user, struct MHD_Connection *connection, char *text) {
    (void)user;
    (void)connection;
    return strlen(text);
}

bool server_open_loop(server_loop *loop, server_service *service) {
    loop->service = service;
    if (getrandom(loop->next_id, sizeof loop->next_id, 0) < 0 ||
        pipe2(loop->mailbox, O_CLOEXEC) != 0) {
        return false;
    }
    loop->daemon =
        MHD_start_daemon(MHD_USE_EPOLL | MHD_USE_NO_LISTEN_SOCKET | MHD_ALLOW_SUSPEND_RESUME, 0,
                         NULL, NULL, server_handle, NULL,                               //
                         MHD_OPTION_NOTIFY_COMPLETED, server_end_exchange, NULL,        //
                         MHD_OPTION_NOTIFY_CONNECTION, track_client, loop,              //
                         MHD_OPTION_UNESCAPE_CALLBACK, leave_escaped, NULL,             //
                         MHD_OPTION_CONNECTION_LIMIT, UINT_MAX,                         //
                         MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)CONNECTION_MEMORY, //
                         MHD_OPTION_SIGPIPE_HANDLED_BY_APP, 1,                          //
                         MHD_OPTION_END);
    if (!loop->daemon) {
        server_close_loop(loop);
    }
    return loop->daemon != NULL;
}

void server_close_loop(server_loop *loop) {
    MHD_stop_daemon(loop->daemon);
    close(loop->mailbox[0]);
    close(loop->mailbox[1]);
}

/* The daemon closes a socket that it has no memory for, so a copy is kept to refuse on. */
static void admit(server_loop *loop, int fd) {
    struct sockaddr_storage address = {0};
    socklen_t length = sizeof address;
    getpeername(fd, (struct sockaddr *)&address, &length);
    server_client *client = malloc(sizeof *client);
    int copy = fd;
    if (client) {
        server_open_client(client, loop, fd);
        loop->arriving = client;
        copy = dup(fd);
        const bool added =
            MHD_add_connection(loop->daemon, fd, (struct sockaddr *)&address, length) == MHD_YES;
        if (added && loop->arriving) {
            /* From version 1.0 on, the daemon only queues the connection until its next run. */
            MHD_run(loop->daemon);
        }
        if (added && !loop->arriving) {
            close(copy);
            return;
        }
    }
    if (!client || loop->arriving) {
        free(client);
        loop->arriving = NULL;
        loop->service->connections--;
    }
    server_turn_away(loop, copy);
}

static void read_mailbox(server_loop *loop) {
    server_message messages[64];
    const ssize_t length = read(loop->mailbox[0], messages, sizeof messages);
    for (ssize_t i = 0; i < length / (ssize_t)sizeof *messages; i++) {
        if (messages[i].kind == SERVER_NEW_CLIENT) {
            admit(loop, messages[i].fd);
        } else if (messages[i].kind == SERVER_JOB_DONE) {
            server_resume(messages[i].client);
        } else {
            loop->closing = true;
        }
    }
}

static bool is_empty(const server_loop *loop) { return !loop->clients && !loop->lingering.count; }

static int milliseconds_to_wait(const server_loop *loop) {
    MHD_UNSIGNED_LONG_LONG timeout = 0;
    return MHD_get_timeout(loop->daemon, &timeout) == MHD_YES ? 0
           : is_empty(loop)                                   ? -1
                                                              : CHECK_MILLISECONDS;
}

void *server_run_loop(void *argument) {
    server_loop *loop = argument;
    enum { MAILBOX, DAEMON, LINGERING };
    struct pollfd watched[LINGERING + SERVER_MOST_LINGERING] = {
        [MAILBOX] = {loop->mailbox[0], POLLIN, 0},
        [DAEMON] = {MHD_get_daemon_info(loop->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd, POLLIN,
                    0},
    };
    double next_check = 0;
    while (!loop->closing || !is_empty(loop)) {
        server_watch_lingering(&loop->lingering, watched + LINGERING);
        if (poll(watched, LINGERING + loop->lingering.count, milliseconds_to_wait(loop)) < 0) {
            continue;
        }
        const double now = server_now();
        server_tend_lingering(&loop->lingering, watched + LINGERING, now);
        if (watched[MAILBOX].revents) {
            read_mailbox(loop);
        }
        if (now >= next_check) {
            server_enforce_deadlines(loop, now);
            next_check = now + CHECK_MILLISECONDS * 1e-3;
        }
        MHD_run(loop->daemon);
    }
    return NULL;
}
