#include "server/http/access_log.h"

#include <limits.h>
#include <math.h>
#include <netdb.h>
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
    char time[FIELD_SIZE];
    char peer[FIELD_SIZE];
    char line[PIPE_BUF] = "{";
    api_writer out = {&(lot_arena){0}, line, line + 1, line + sizeof line};
    api_write_string(&out, "\"time\":", write_time(time));
    api_write_string(&out, ",\"request_id\":", client->id);
    api_write_string(&out, ",\"client\":", write_peer(client, peer));
    api_write_string(&out, ",\"method\":", client->method);
    api_write_string(&out, ",\"path\":", client->path);
    api_write_count(&out, ",\"status\":", exchange->status);
    if (exchange->code != API_NO_PROBLEM) {
        api_write_string(&out, ",\"code\":", api_code_name(exchange->code));
    }
    api_write_count(&out, ",\"request_bytes\":", exchange->body.length);
    api_write_count(&out, ",\"response_bytes\":", exchange->answer_length);
    api_write_cost(&out, ",\"duration_ms\":", round(seconds * 1e6) / 1e3);
    api_write_plain(&out, "}\n");
    server_write_log(&client->loop->service->access_log, line, api_written(&out).length);
}
