#include "server/http/listener.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

typedef bool socket_step(int socket, const struct addrinfo *address);

/* Opens a socket for the host and runs `step` on it. A name such as "localhost" gets its IPv4
 * address, which every client can reach. */
static int open_socket(const char *host, size_t port, int flags, socket_step *step) {
    char service[8];
    snprintf(service, sizeof service, "%zu", port);
    struct addrinfo *addresses = NULL;
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM};
    if (getaddrinfo(host, service, &hints, &addresses) != 0 || !addresses) {
        return SERVER_BAD_HOST;
    }
    const struct addrinfo *chosen = addresses;
    while (chosen && chosen->ai_family != AF_INET) {
        chosen = chosen->ai_next;
    }
    chosen = chosen ? chosen : addresses;
    int fd = socket(chosen->ai_family, SOCK_STREAM | SOCK_CLOEXEC | flags, 0);
    const bool opened = fd >= 0 && step(fd, chosen);
    const int error = errno;
    if (fd >= 0 && !opened) {
        close(fd);
        fd = -1;
    }
    freeaddrinfo(addresses);
    errno = error;
    return fd;
}

static bool bind_and_listen(int fd, const struct addrinfo *address) {
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (address->ai_family == AF_INET6) {
        setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &(int){0}, sizeof(int));
    }
    return bind(fd, address->ai_addr, address->ai_addrlen) == 0 && listen(fd, SOMAXCONN) == 0;
}

static void write_url(int fd, char *message) {
    struct sockaddr_storage address = {0};
    socklen_t length = sizeof address;
    char host[128] = "";
    char port[8] = "";
    getsockname(fd, (struct sockaddr *)&address, &length);
    getnameinfo((struct sockaddr *)&address, length, host, sizeof host, port, sizeof port,
                NI_NUMERICHOST | NI_NUMERICSERV);
    snprintf(message, SERVER_MESSAGE_SIZE, strchr(host, ':') ? "http://[%s]:%s" : "http://%s:%s",
             host, port);
}

int server_listen(const server_settings *settings, char message[static SERVER_MESSAGE_SIZE]) {
    int fd = open_socket(settings->host, settings->port, SOCK_NONBLOCK, bind_and_listen);
    if (fd < 0 && errno != EADDRINUSE && strcmp(settings->host, "::") == 0) {
        /* This machine has no IPv6. */
        fd = open_socket("0.0.0.0", settings->port, SOCK_NONBLOCK, bind_and_listen);
    }
    if (fd >= 0) {
        write_url(fd, message);
    } else if (fd == SERVER_BAD_HOST || errno == EADDRNOTAVAIL) {
        snprintf(message, SERVER_MESSAGE_SIZE,
                 "\"%.100s\" is not an address of this machine. Set --host (LOTSIZE_HOST) to one, "
                 "such as 127.0.0.1, or to :: for all.",
                 settings->host);
        fd = SERVER_BAD_HOST;
    } else {
        snprintf(
            message, SERVER_MESSAGE_SIZE,
            "cannot listen on port %zu of %.100s: %s. Choose another with --port (LOTSIZE_PORT).",
            settings->port, settings->host, strerror(errno));
    }
    return fd;
}

static bool connect_briefly(int fd, const struct addrinfo *address) {
    const struct timeval patience = {.tv_sec = 2};
    setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    return connect(fd, address->ai_addr, address->ai_addrlen) == 0;
}

bool server_is_ready(const server_settings *settings, char message[static SERVER_MESSAGE_SIZE]) {
    static const char request[] =
        "GET /readyz HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n";
    static const char ready[] = "HTTP/1.1 200";
    const bool everywhere =
        strcmp(settings->host, "::") == 0 || strcmp(settings->host, "0.0.0.0") == 0;
    const char *host = everywhere ? "127.0.0.1" : settings->host;
    const int fd = open_socket(host, settings->port, 0, connect_briefly);
    char answer[1024] = "";
    if (fd >= 0) {
        if (send(fd, request, strlen(request), MSG_NOSIGNAL) > 0) {
            recv(fd, answer, sizeof answer - 1, MSG_WAITALL);
        }
        close(fd);
    }
    snprintf(message, SERVER_MESSAGE_SIZE, "port %zu of %.100s %s.", settings->port, host,
             *answer ? "answers, but is not ready" : "does not answer");
    return strncmp(answer, ready, strlen(ready)) == 0;
}
