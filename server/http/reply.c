#include "server/http/reply.h"

#include <math.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>

#include "server/http/headers.h"
#include "server/process/clock.h"

enum { SEND_BLOCK = 128 * 1024 };

/* An answer that is ready only at the deadline, a 504 above all, still gets this long to leave. */
static const double least_time_to_send = 5;

static const char problem_type[] = "application/problem+json";
static const char page_policy[] =
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

static const api_problem no_memory = {
    .code = API_OVERLOADED,
    .detail = "The service is out of memory. Send the request again shortly."};

static const char exposed_headers[] = "X-Request-Id, Retry-After";

/* Names of days and months stay English, as the program never sets a locale. */
static const char *write_date(char *out, size_t room) {
    const time_t now = time(NULL);
    struct tm parts;
    strftime(out, room, "%a, %d %b %Y %H:%M:%S GMT", gmtime_r(&now, &parts));
    return out;
}

/* `origin` may be NULL. */
static size_t write_to_socket(int fd, const char *id, const char *origin,
                              const api_problem *problem, bool head_only) {
    char body[API_PROBLEM_TEXT_SIZE];
    const size_t body_length = api_write_problem(problem, body);
    const unsigned status = api_code_status(problem->code);
    char date[40];
    char sharing[512] = "";
    if (origin) {
        snprintf(sharing, sizeof sharing,
                 "Access-Control-Allow-Origin: %.300s\r\nAccess-Control-Expose-Headers: %s\r\n",
                 origin, exposed_headers);
    }
    char whole[API_PROBLEM_TEXT_SIZE + 1024];
    const int length = snprintf(
        whole, sizeof whole,
        "HTTP/1.1 %u %s\r\nDate: %s\r\nConnection: close\r\nContent-Type: %s\r\n"
        "Content-Length: %zu\r\nX-Request-Id: %s\r\n%s%s\r\n%s",
        status, MHD_get_reason_phrase_for(status), write_date(date, sizeof date), problem_type,
        body_length, id, sharing, problem->code == API_OVERLOADED ? "Retry-After: 1\r\n" : "",
        head_only ? "" : body);
    send(fd, whole, (size_t)length, MSG_NOSIGNAL);
    return body_length;
}

static unsigned status_of(const server_exchange *exchange, api_code code) {
    return exchange->is_preflight && !code ? MHD_HTTP_NO_CONTENT : api_code_status(code);
}

static void record(server_exchange *exchange, api_code code, size_t length) {
    exchange->code = code;
    exchange->status = status_of(exchange, code);
    exchange->answer_length = exchange->is_head ? 0 : length;
}

enum MHD_Result server_interrupt(server_client *client, const api_problem *problem) {
    server_exchange *exchange = &client->exchange;
    record(exchange, problem->code,
           write_to_socket(client->fd, client->id, exchange->allowed_origin, problem,
                           exchange->is_head));
    exchange->unread = true;
    return MHD_NO;
}

void server_turn_away(server_loop *loop, int fd) {
    char id[SERVER_ID_SIZE];
    server_choose_id(loop, NULL, id);
    write_to_socket(fd, id, NULL, &no_memory, false);
    server_count_request(&loop->service->metrics, SERVER_UNKNOWN, api_code_status(no_memory.code),
                         0);
    server_linger(&loop->lingering, fd, server_now() + loop->service->settings.deadline);
}

static bool add_header(struct MHD_Response *response, bool wanted, const char *name,
                       const char *value) {
    return !wanted || MHD_add_response_header(response, name, value) == MHD_YES;
}

static bool add_sharing_headers(const server_client *client, struct MHD_Response *response) {
    const char *origin = client->exchange.allowed_origin;
    const bool preflight = client->exchange.is_preflight;
    return add_header(response, client->loop->service->settings.allow_origin, "Vary", "Origin") &&
           add_header(response, origin, "Access-Control-Allow-Origin", origin) &&
           add_header(response, origin, "Access-Control-Expose-Headers", exposed_headers) &&
           add_header(response, preflight, "Access-Control-Allow-Methods", "GET, HEAD, POST") &&
           add_header(response, preflight, "Access-Control-Allow-Headers",
                      "Authorization, Content-Type, X-Request-Id, *") &&
           add_header(response, preflight, "Access-Control-Max-Age", "7200");
}

static bool add_headers(const server_client *client, struct MHD_Response *response, api_code code) {
    const server_route *route = client->exchange.route;
    const bool closes = client->loop->service->stopping || client->exchange.is_last;
    const bool is_page = route->purpose == SERVER_PAGE;
    const api_answer *answer = client->exchange.job.answer;
    const api_format format = !code && answer ? answer->format : API_JSON;
    return add_sharing_headers(client, response) &&
           add_header(response, code || !client->exchange.is_preflight, "Content-Type",
                      code                ? problem_type
                      : format == API_CSV ? "text/csv; charset=utf-8"
                      : format == API_XLSX
                          ? "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
                          : route->content_type) &&
           add_header(response, format != API_JSON, "Content-Disposition",
                      format == API_CSV ? "attachment; filename=\"orders.csv\""
                                        : "attachment; filename=\"orders.xlsx\"") &&
           add_header(response, true, "X-Request-Id", client->id) &&
           add_header(response, closes, "Connection", "close") &&
           add_header(response, code == API_OVERLOADED, "Retry-After", "1") &&
           add_header(response, code == API_UNAUTHORIZED, "WWW-Authenticate", "Bearer") &&
           add_header(response, code == API_METHOD_NOT_ALLOWED, "Allow",
                      server_takes_body(route) ? "POST" : "GET, HEAD") &&
           add_header(response, is_page, "Content-Security-Policy", page_policy) &&
           add_header(response, is_page, "X-Content-Type-Options", "nosniff") &&
           add_header(response, is_page, "Cache-Control", "no-cache");
}

void server_begin_sending(server_client *client) {
    const double deadline = client->loop->service->settings.deadline;
    const double now = server_now();
    client->since = client->phase == SERVER_RECEIVING
                        ? now
                        : fmin(now, fmax(client->since, now + least_time_to_send - deadline));
    client->phase = SERVER_SENDING;
}

static enum MHD_Result queue(server_client *client, struct MHD_Response *response, api_code code,
                             size_t length) {
    const bool queued = response && add_headers(client, response, code) &&
                        MHD_queue_response(client->connection, status_of(&client->exchange, code),
                                           response) == MHD_YES;
    if (response) {
        MHD_destroy_response(response);
    }
    if (!queued) {
        return server_interrupt(client, &no_memory);
    }
    record(&client->exchange, code, length);
    server_begin_sending(client);
    return MHD_YES;
}

/* The daemon only reads the buffer, though it does not declare it const. */
static struct MHD_Response *response_of(api_text text, enum MHD_ResponseMemoryMode mode) {
    const union {
        const char *text;
        void *buffer;
    } same = {text.text};
    return MHD_create_response_from_buffer(text.length, same.buffer, mode);
}

enum MHD_Result server_reply_text(server_client *client, api_text text,
                                  enum MHD_ResponseMemoryMode mode) {
    return queue(client, response_of(text, mode), API_NO_PROBLEM, text.length);
}

enum MHD_Result server_reply_preflight(server_client *client) {
    return server_reply_text(client, (api_text){"", 0}, MHD_RESPMEM_PERSISTENT);
}

enum MHD_Result server_reply_problem(server_client *client, const api_problem *problem) {
    char body[API_PROBLEM_TEXT_SIZE];
    const api_text text = {body, api_write_problem(problem, body)};
    return queue(client, response_of(text, MHD_RESPMEM_MUST_COPY), problem->code, text.length);
}

/* The daemon asks for positions in rising order. */
static ssize_t read_parts(void *user, uint64_t position, char *out, size_t room) {
    server_exchange *exchange = user;
    const api_answer *answer = exchange->job.answer;
    size_t filled = 0;
    while (filled < room && exchange->part < answer->count) {
        const api_text part = answer->parts[exchange->part];
        const size_t offset = position + filled - exchange->part_start;
        const size_t length =
            part.length - offset < room - filled ? part.length - offset : room - filled;
        memcpy(out + filled, part.text + offset, length);
        filled += length;
        if (offset + length == part.length) {
            exchange->part++;
            exchange->part_start += part.length;
        }
    }
    return (ssize_t)filled;
}

enum MHD_Result server_reply_answer(server_client *client) {
    const api_answer *answer = client->exchange.job.answer;
    struct MHD_Response *response =
        answer->count == 1 ? response_of(answer->parts[0], MHD_RESPMEM_PERSISTENT)
                           : MHD_create_response_from_callback(answer->length, SEND_BLOCK,
                                                               read_parts, &client->exchange, NULL);
    return queue(client, response, answer->code, answer->length);
}
