#include "server/deadlines.h"

#include <linux/tcp.h>
#include <math.h>
#include <netinet/in.h>
#include <sys/socket.h>

#include "server/exchange.h"

/* Longer than a balancer's usual 60 s, so that it never sends into a closing socket. */
static const double idle_limit = 75;
static const double idle_limit_when_closing = 1;
static const double check_interval = 0.45;
static const double kernel_clock_error = 0.025;

/* The kernel's states. Its header that names them clashes with the one that has all of tcp_info. */
enum { RESET = 7, PEER_HAS_FINISHED = 8 };

/* The daemon says nothing of a request until its headers are whole, so the kernel is asked whether
 * any bytes have come. */
static void check_socket(server_client *client, double now) {
    struct tcp_info info = {0};
    getsockopt(client->fd, IPPROTO_TCP, TCP_INFO, &info, &(socklen_t){sizeof info});
    client->checked_at = now;
    const double heard_at = now - info.tcpi_last_data_recv * 1e-3;
    if (client->phase == SERVER_IDLE && info.tcpi_bytes_received > 0 &&
        (!client->has_asked || heard_at > client->since + kernel_clock_error)) {
        client->phase = SERVER_RECEIVING;
        client->since = fmax(heard_at, client->since);
    }
    if (client->phase == SERVER_WORKING && info.tcpi_state == RESET) {
        /* A client that has only finished sending may still want its answer. */
        server_cancel_work(client);
    } else if (client->phase <= SERVER_RECEIVING && info.tcpi_state == PEER_HAS_FINISHED) {
        /* The daemon misses an end of input that comes along with data. This wakes it again. */
        shutdown(client->fd, SHUT_RD);
    }
}

static void cut_off(server_client *client) {
    /* Without this the kernel would go on offering an unread answer. */
    setsockopt(client->fd, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0}, sizeof(struct linger));
    shutdown(client->fd, SHUT_RDWR);
    client->exchange.cut_off = true;
}

void server_enforce_deadlines(server_loop *loop, double now) {
    const double deadline = loop->service->settings.deadline;
    const double idle = loop->closing ? idle_limit_when_closing : idle_limit;
    for (server_client *client = loop->clients; client; client = client->next) {
        const bool looks_idle = client->phase == SERVER_IDLE && now - client->since > idle;
        if (looks_idle || now - fmax(client->since, client->checked_at) > check_interval) {
            check_socket(client, now);
        }
        if (now - client->since <= (client->phase == SERVER_IDLE ? idle : deadline)) {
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
