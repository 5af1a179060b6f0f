/* The main thread accepts connections and deals them out to the loops. Because libmicrohttpd never
 * owns the listening socket, stopping to accept cannot race with it. */
#include "server/http/serve.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <unistd.h>

#include "server/http/loop.h"
#include "server/process/clock.h"
#include "server/process/version.h"

enum { PAUSE_MILLISECONDS = 10 };

/* One connection thread and one worker. */
typedef struct {
    server_loop loop;
    pthread_t loop_thread, worker_thread;
    bool loop_runs, worker_runs;
} thread_pair;

typedef struct {
    server_service *service;
    thread_pair *pairs;
    size_t turn, most_connections;
    int listener, signals;
} acceptor;

static bool start_thread_pair(server_service *service, thread_pair *c) {
    if (!server_open_loop(&c->loop, service)) {
        return false;
    }
    c->loop_runs = api_start_thread(&c->loop_thread, server_run_loop, &c->loop);
    if (!c->loop_runs) {
        server_close_loop(&c->loop);
        return false;
    }
    c->worker_runs = api_start_thread(&c->worker_thread, server_work, &service->pool);
    return c->worker_runs;
}

/* The loops end first, as their requests need the workers. */
static void stop_pairs(server_service *service, thread_pair *pairs, size_t count) {
    thread_pair *const end = pairs + count;
    for (thread_pair *c = pairs; c < end && c->loop_runs; c++) {
        server_post(&c->loop, (server_message){.kind = SERVER_LAST_CALL});
    }
    for (thread_pair *c = pairs; c < end && c->loop_runs; c++) {
        pthread_join(c->loop_thread, NULL);
    }
    server_close_pool(&service->pool);
    for (thread_pair *c = pairs; c < end && c->worker_runs; c++) {
        pthread_join(c->worker_thread, NULL);
    }
    for (thread_pair *c = pairs; c < end && c->loop_runs; c++) {
        server_close_loop(&c->loop);
    }
}

/* Takes all that wait. False if some must wait on, for want of a file or of memory. */
static bool accept_waiting(acceptor *a) {
    for (size_t taken = 0; taken <= SOMAXCONN; taken++) {
        if (a->service->connections >= a->most_connections) {
            return false;
        }
        const int fd = accept4(a->listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
        if (fd >= 0) {
            a->service->connections++;
            server_post(&a->pairs[a->turn++ % a->service->settings.threads].loop,
                        (server_message){.kind = SERVER_NEW_CLIENT, .fd = fd});
        } else if (errno != ECONNABORTED) {
            return errno == EAGAIN;
        }
    }
    return true;
}

/* Standard error may be the same stalled pipe as the access log's. */
__attribute__((format(printf, 2, 3))) static void say(server_service *service, const char *format,
                                                      ...) {
    char line[2 * SERVER_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    server_write_log(&service->messages, line, (size_t)length);
}

static bool open_logs(server_service *service) {
    static char messages[4096];
    static char requests[1 << 20];
    return server_open_log(&service->messages, STDERR_FILENO, messages, sizeof messages) &&
           (!service->settings.access_log ||
            server_open_log(&service->access_log, STDOUT_FILENO, requests, sizeof requests));
}

/* Returns when to stop accepting. */
static double read_signal(const acceptor *a) {
    struct signalfd_siginfo signal;
    if (read(a->signals, &signal, sizeof signal) != sizeof signal) {
        return INFINITY;
    }
    const double drain = signal.ssi_signo == SIGTERM ? a->service->settings.drain : 0;
    a->service->stopping = true;
    say(a->service, "lotsize: stopping; new connections are taken for %g s more\n", drain);
    return server_now() + drain;
}

static void accept_until_stopped(acceptor *a) {
    double last_call = INFINITY;
    for (;;) {
        const bool has_room = accept_waiting(a);
        const double left = last_call - server_now();
        if (left <= 0) {
            return;
        }
        struct pollfd watched[] = {{a->signals, POLLIN, 0}, {a->listener, POLLIN, 0}};
        poll(watched, has_room ? 2 : 1, has_room && isinf(left) ? -1 : PAUSE_MILLISECONDS);
        if (watched[0].revents) {
            last_call = fmin(last_call, read_signal(a));
        }
    }
}

static size_t count_allowed_connections(const server_settings *settings) {
    const size_t files = server_raise_file_limit();
    const size_t kept = 16 + 8 * settings->threads;
    const size_t spare = files > 2 * kept ? files - kept : files / 2;
    return spare < settings->connections ? spare : settings->connections;
}

/* Threads inherit the mask, so this comes before they start. */
static int catch_signals(void) {
    sigset_t stops;
    sigemptyset(&stops);
    sigaddset(&stops, SIGTERM);
    sigaddset(&stops, SIGINT);
    pthread_sigmask(SIG_BLOCK, &stops, NULL);
    signal(SIGPIPE, SIG_IGN);
    return signalfd(-1, &stops, SFD_CLOEXEC);
}

bool server_serve(server_service *service, int listener, const char *url) {
    const size_t threads = service->settings.threads;
    service->budget.limit = service->settings.memory;
    service->budget.trims = true;
    server_open_pool(&service->pool, threads);
    acceptor a = {.service = service, .listener = listener};
    a.most_connections = count_allowed_connections(&service->settings);
    a.signals = catch_signals();
    a.pairs = calloc(threads, sizeof *a.pairs);
    const bool is_ready = a.pairs && a.signals >= 0 && open_logs(service);
    size_t started = 0;
    while (is_ready && started < threads && start_thread_pair(service, &a.pairs[started])) {
        started++;
    }
    /* If the system allows fewer threads, those serve. */
    service->settings.threads = service->pool.workers = started;
    if (started) {
        say(service,
            "lotsize %s listening on %s (threads: %zu, memory: %zu MiB, connections: %zu, token: "
            "%s)\n",
            LOTSIZE_VERSION, url, started, service->budget.limit >> 20, a.most_connections,
            service->token.length ? "required" : "none");
        accept_until_stopped(&a);
    }
    close(listener);
    if (a.pairs) {
        stop_pairs(service, a.pairs, threads);
    }
    free(a.pairs);
    server_close_log(&service->access_log);
    server_close_log(&service->messages);
    return started > 0;
}
