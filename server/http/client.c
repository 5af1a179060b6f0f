#include "server/http/client.h"

#include <errno.h>
#include <unistd.h>

void server_post(server_loop *loop, server_message message) {
    while (write(loop->mailbox[1], &message, sizeof message) < 0 && errno == EINTR) {
    }
}
