#include "server/http/deadlines.h"

#include <math.h>
#include <string.h>
#include <sys/socket.h>

#include "server/http/exchange.h"

/* Longer than a balancer's usual 60 s, so that it never sends into a closing socket. */
static const double idle_limit = 75;
static const double idle_limit_when_closing = 1;
static const double check_interval = 0.45;
static const double probe_interval = 0.85;

/* A client that has closed looks like one that has only finished sending and still wants its
 * answer. An interim answer tells them apart: the first resets the connection, the second skips it.
 * HTTP/1.0 has no interim answers, so such work runs on to its end or the deadline. */
static void probe(server_client *client, double now) {
    static const char interim[] = SERVER_INTERIM_ANSWER;
    server_exchange *exchange = &client->exchange;
    if (exchange->takes_interim && now - exchange->probed_at > probe_interval &&
        poll(&(struct pollfd){client->fd, POLLOUT, 0}, 1, 0) > 0) {
        exchange->probed_at = now;
        send(client->fd, interim, strlen(interim), MSG_NOSIGNAL);
    }
}

static void check_socket(server_client *client, double now) {
    const server_socket_state socket = server_ask_kernel(client->fd);
    client->checked_at = now;
    server_notice_request(client, &socket, now);
    if (client->phase == SERVER_WORKING && socket.was_reset) {
        client->exchange.left = true;
        server_cancel_work(client);
    } else if (client->phase == SERVER_WORKING && socket.peer_has_finished) {
        probe(client, now);
    } else if (client->phase <= SERVER_RECEIVING && socket.peer_has_finished) {
        /* The daemon misses an end of input that comes along with data. This wakes it again. */
        shutdown(client->fd, SHUT_RD);
    }
}

static void cut_off(server_client *client) {
    /* Without this the kernel would go on offering an unread answer. */
    setsockopt(client->fd, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0}, sizeof(struct linger));
    shutdown(client->fd, SHUT_RDWR);
    client->cut_off = true;
}

void server_enforce_deadlines(server_loop *loop, double now) {
    const double deadline = loop->service->settings.deadline;
    const double idle = loop->closing ? idle_limit_when_closing : idle_limit;
    server_review_jobs(&loop->service->pool, now);
    for (server_client *client = loop->clients; client; client = client->next) {
        const bool looks_idle = client->phase == SERVER_IDLE && now - client->since > idle;
        if (looks_idle || now - fmax(client->since, client->checked_at) > check_interval) {
            check_socket(client, now);
        }
        const bool is_hopeless =
            client->phase == SERVER_WORKING && client->exchange.job.is_hopeless;
        if (!is_hopeless &&
            now - client->since <= (client->phase == SERVER_IDLE ? idle : deadline)) {
            continue;
        }
        if (client->phase == SERVER_IDLE) {
            /* A request that comes in this very moment is still read and answered. */
            shutdown(client->fd, SHUT_RD);
        } else if (client->phase == SERVER_WORKING) {
            server_cancel_work(client);
        } else {
            cut_off(client);
        }
    }
}
