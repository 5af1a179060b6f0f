/* Asks the kernel what the daemon does not tell of a connection. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    bool was_reset, peer_has_finished;
    uint64_t received, sent;     /* bytes */
    double heard_ago, spoke_ago; /* seconds */
} server_socket_state;

server_socket_state server_ask_kernel(int fd);
