#include "server/http/access_log.h"

#include <limits.h>
#include <math.h>
#include <netdb.h>
#include <stdalign.h>
#include <time.h>

void server_keep_for_log(const char *text, char out[static SERVER_LOGGED_SIZE]) {
    size_t length = 0;
    for (; *text && length + sizeof "%XX" <= SERVER_LOGGED_SIZE; text++) {
        if (*text >= ' ' && *text <= '~') {
            out[length++] = *text;
        } else {
            length += (size_t)snprintf(out + length, sizeof "%XX", "%%%02X", (unsigned char)*text);
        }
    }
    out[length] = '\0';
}

enum { FIELD_SIZE = 64 };

static const char *write_time(char out[static FIELD_SIZE]) {
    struct timespec now;
    struct tm parts;
    clock_gettime(CLOCK_REALTIME, &now);
    const size_t length =
        strftime(out, FIELD_SIZE, "%Y-%m-%dT%H:%M:%S", gmtime_r(&now.tv_sec, &parts));
    snprintf(out + length, FIELD_SIZE - length, ".%03ldZ", now.tv_nsec / 1000000);
    return out;
}

static const char *write_peer(const server_client *client, char out[static FIELD_SIZE]) {
    const struct sockaddr *address =
        MHD_get_connection_info(client->connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)
            ->client_addr;
    const socklen_t length =
        address->sa_family == AF_INET6 ? sizeof(struct sockaddr_in6) : sizeof(struct sockaddr_in);
    return getnameinfo(address, length, out, FIELD_SIZE, NULL, 0, NI_NUMERICHOST) == 0 ? out : "";
}

void server_log_request(const server_client *client, double seconds) {
    const server_exchange *exchange = &client->exchange;
    alignas(max_align_t) char nodes[2048];
    api_arena arena;
    api_arena_open(&arena, NULL, nodes, sizeof nodes);
    char time[FIELD_SIZE];
    char peer[FIELD_SIZE];
    cJSON *entry = api_add_object(&arena, NULL, NULL);
    api_add_string(&arena, entry, "time", write_time(time));
    api_add_string(&arena, entry, "request_id", client->id);
    api_add_string(&arena, entry, "client", write_peer(client, peer));
    api_add_string(&arena, entry, "method", client->method);
    api_add_string(&arena, entry, "path", client->path);
    api_add_count(&arena, entry, "status", exchange->status);
    if (exchange->code != API_NO_PROBLEM) {
        api_add_string(&arena, entry, "code", api_code_name(exchange->code));
    }
    api_add_count(&arena, entry, "request_bytes", exchange->body.length);
    api_add_count(&arena, entry, "response_bytes", exchange->answer_length);
    api_add_cost(&arena, entry, "duration_ms", round(seconds * 1e6) / 1e3);
    char line[PIPE_BUF];
    const size_t length = api_print_into(entry, line, sizeof line);
    api_arena_clear(&arena);
    line[length] = '\n';
    server_write_log(&client->loop->service->access_log, line, length + 1);
}
