#include "server/http/socket_state.h"

#include <linux/tcp.h>
#include <netinet/in.h>
#include <sys/socket.h>

/* The kernel's header that names its states clashes with the one that has all of tcp_info. */
enum { CLOSED = 7, CLOSE_WAIT = 8 };

server_socket_state server_ask_kernel(int fd) {
    struct tcp_info info = {0};
    getsockopt(fd, IPPROTO_TCP, TCP_INFO, &info, &(socklen_t){sizeof info});
    return (server_socket_state){.was_reset = info.tcpi_state == CLOSED,
                                 .peer_has_finished = info.tcpi_state == CLOSE_WAIT,
                                 .received = info.tcpi_bytes_received,
                                 .sent = info.tcpi_bytes_sent,
                                 .heard_ago = info.tcpi_last_data_recv * 1e-3,
                                 .spoke_ago = info.tcpi_last_data_sent * 1e-3};
}
