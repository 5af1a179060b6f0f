#include "server/http/exchange.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#include "server/http/access_log.h"
#include "server/http/headers.h"
#include "server/http/origins.h"
#include "server/http/reply.h"
#include "server/process/clock.h"

/* A body up to this size is tried on the connection's thread first. */
enum { QUICK_BODY = 16 * 1024 };

void server_open_client(server_client *client, server_loop *loop, int fd) {
    client->loop = loop;
    client->fd = fd;
    client->has_asked = client->cut_off = false;
    client->exchange.unread = false;
    client->phase = SERVER_IDLE;
    client->since = client->checked_at = server_now();
}

static bool check_route(const server_client *client, const char *method, api_problem *problem) {
    const server_route *route = client->exchange.route;
    if (route->purpose == SERVER_UNKNOWN) {
        return API_FAIL(problem, API_NOT_FOUND, NULL,
                        "There is no such path. Use POST /solve, /plan or /plan/tables; GET "
                        "/openapi.json lists every route.");
    }
    if (client->exchange.is_preflight) {
        return true;
    }
    if (server_takes_body(route)) {
        return strcmp(method, "POST") == 0 ||
               API_FAIL(problem, API_METHOD_NOT_ALLOWED, NULL, "Send %s to %s with POST.",
                        route->purpose == SERVER_TABLES ? "a form" : "a JSON body", route->path);
    }
    return strcmp(method, "GET") == 0 || client->exchange.is_head ||
           API_FAIL(problem, API_METHOD_NOT_ALLOWED, NULL, "Use GET or HEAD for %s.", route->path);
}

static bool check_headers(const server_client *client, const char *method,
                          const server_headers *headers, api_problem *problem) {
    const server_service *service = client->loop->service;
    const server_exchange *exchange = &client->exchange;
    if (headers->is_malformed) {
        return API_FAIL(problem, API_INVALID_ENCODING, NULL,
                        "A header is folded, or has a space in its name, before its colon or after "
                        "\"chunked\". Send each header on one line, as \"Name: value\".");
    }
    if (!check_route(client, method, problem)) {
        return false;
    }
    if (server_takes_body(exchange->route) && !exchange->is_preflight &&
        !server_token_admits(&service->token, headers->authorization)) {
        return API_FAIL(problem, API_UNAUTHORIZED, NULL,
                        "%s Send the header \"Authorization: Bearer <token>\".",
                        headers->authorization ? "The token is wrong."
                                               : "This service needs a token.");
    }
    if (headers->lengths_differ) {
        return API_FAIL(problem, API_INVALID_ENCODING, NULL,
                        "Two Content-Length headers disagree. Send one.");
    }
    if (headers->refused_coding && headers->has_body) {
        return API_FAIL(problem, API_UNSUPPORTED_ENCODING, NULL,
                        "This %s is not supported. Send the body uncompressed, whole or chunked.",
                        headers->refused_coding);
    }
    return !headers->has_body ||
           server_expect_body(service, &exchange->account, &exchange->body, problem);
}

static enum MHD_Result begin(server_client *client, const char *path, const char *method,
                             const char *version) {
    server_service *service = client->loop->service;
    const server_headers headers = server_read_headers(client->connection);
    server_exchange *exchange = &client->exchange;
    *exchange = (server_exchange){
        .route = server_find_route(path),
        .started = server_now(),
        .is_head = strcmp(method, "HEAD") == 0,
        .is_last = headers.has_length && headers.is_chunked,
        .is_chunked = headers.is_chunked,
        .takes_interim = strcmp(version, MHD_HTTP_VERSION_1_0) != 0,
        .allowed_origin = server_allowed_origin(service->settings.allow_origin, headers.origin),
        .content_type = headers.content_type,
        .account = {.budget = &service->budget},
        .body = {.announced = headers.length}};
    exchange->is_preflight =
        exchange->allowed_origin && headers.asks_for_method && strcmp(method, "OPTIONS") == 0;
    exchange->sent_before = headers.is_chunked ? server_ask_kernel(client->fd).sent : 0;
    client->since = client->phase == SERVER_IDLE ? exchange->started : client->since;
    client->phase = SERVER_RECEIVING;
    client->has_asked = true;
    server_choose_id(client->loop, headers.request_id, client->id);
    if (service->settings.access_log) {
        server_keep_for_log(method, client->method);
        server_keep_for_log(path, client->path);
    }
    service->in_progress += server_takes_body(exchange->route);
    api_problem *problem = &client->task.problem;
    problem->code = API_NO_PROBLEM;
    /* An answer on this first call closes the connection, so it is given only to spare a body. */
    if (check_headers(client, method, &headers, problem) ||
        !(headers.has_body || headers.is_malformed || headers.lengths_differ)) {
        return MHD_YES;
    }
    exchange->unread = true;
    return server_reply_problem(client, problem);
}

static void open_task(server_client *client, bool quick) {
    static const api_route routes[] = {
        [SERVER_SOLVE] = API_SOLVE, [SERVER_PLAN] = API_PLAN, [SERVER_TABLES] = API_TABLES};
    server_exchange *exchange = &client->exchange;
    api_open(&client->task, &(api_request){.route = routes[exchange->route->purpose],
                                           .body = {exchange->body.text ? exchange->body.text : "",
                                                    exchange->body.length},
                                           .content_type = exchange->content_type,
                                           .account = &exchange->account,
                                           .quick = quick});
    exchange->has_task = true;
}

static void report_done(void *user) {
    server_client *client = user;
    server_post(client->loop, (server_message){.kind = SERVER_JOB_DONE, .client = client});
}

void server_resume(server_client *client) {
    server_begin_sending(client);
    MHD_resume_connection(client->connection);
}

void server_cancel_work(server_client *client) {
    if (server_cancel(&client->loop->service->pool, &client->exchange.job)) {
        server_resume(client);
    }
}

/* The worker's word comes through this thread's mailbox, so the resume cannot beat the suspend. */
static enum MHD_Result hand_over(server_client *client) {
    open_task(client, false);
    client->exchange.job =
        (server_job){.task = &client->task,
                     .finished = report_done,
                     .user = client,
                     .deadline = server_now() + client->loop->service->settings.deadline};
    if (!server_submit(&client->loop->service->pool, &client->exchange.job)) {
        api_problem problem;
        api_describe(&problem, API_OVERLOADED, NULL,
                     "The queue of long requests is full. Send this one again shortly.");
        return server_reply_problem(client, &problem);
    }
    client->phase = SERVER_WORKING;
    client->since = server_now();
    MHD_suspend_connection(client->connection);
    return MHD_YES;
}

static enum MHD_Result answer_body(server_client *client) {
    server_exchange *exchange = &client->exchange;
    if (!exchange->has_task && exchange->body.length <= QUICK_BODY) {
        open_task(client, true);
        exchange->job.answer = api_run(&client->task);
        if (!exchange->job.answer) {
            api_close(&client->task);
        }
    }
    if (!exchange->job.answer) {
        return hand_over(client);
    }
    server_free_body(client->loop->service, &exchange->account, &exchange->body);
    return server_reply_answer(client);
}

static enum MHD_Result answer_metrics(server_client *client) {
    const server_service *service = client->loop->service;
    const server_reading readings[] = {
        {"requests_in_progress", "Requests for a plan that have begun and not ended.",
         service->in_progress},
        {"queue_depth", "Long requests that wait for their first turn on a worker.",
         service->pool.waiting},
        {"workers", "Worker threads.", service->settings.threads},
        {"workers_busy", "Worker threads that are working.", service->pool.busy},
        {"connections", "Open client connections.", service->connections},
        {"memory_used_bytes", "The part of the memory budget that is in use.",
         service->budget.used},
        {"memory_budget_bytes", "The memory budget.", service->budget.limit},
        {"ready", "1 until the process is told to stop.", !service->stopping},
        {"log_lines_dropped_total", "Lines of the access log that standard output did not take.",
         service->access_log.dropped},
    };
    char text[SERVER_METRICS_SIZE];
    const size_t length =
        server_write_metrics(&service->metrics, readings, sizeof readings / sizeof *readings, text);
    return server_reply_text(client, (api_text){text, length}, MHD_RESPMEM_MUST_COPY);
}

static enum MHD_Result answer(server_client *client) {
    const server_route *route = client->exchange.route;
    api_problem *problem = &client->task.problem;
    if (!client->exchange.has_task && problem->code != API_NO_PROBLEM) {
        return server_reply_problem(client, problem);
    }
    if (client->exchange.is_preflight) {
        return server_reply_preflight(client);
    }
    if (server_takes_body(route)) {
        return answer_body(client);
    }
    if (route->purpose == SERVER_METRICS) {
        return answer_metrics(client);
    }
    if (route->purpose == SERVER_READY && client->loop->service->stopping) {
        api_describe(problem, API_OVERLOADED, NULL, "This replica is stopping. Use another.");
        return server_reply_problem(client, problem);
    }
    return server_reply_text(client, api_text_of(route->text), MHD_RESPMEM_PERSISTENT);
}

enum MHD_Result server_handle(void *user, struct MHD_Connection *connection, const char *path,
                              const char *method, const char *version, const char *data,
                              size_t *data_length, void **context) {
    (void)user;
    server_client *client = *context;
    if (!client) {
        *context =
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
        return *context ? begin(*context, path, method, version) : MHD_NO;
    }
    const api_text more = {data, *data_length};
    *data_length = 0;
    if (more.length == 0) {
        return answer(client);
    }
    server_exchange *exchange = &client->exchange;
    api_problem problem;
    return server_extend_body(client->loop->service, &exchange->account, &exchange->body, more,
                              &problem)
               ? MHD_YES
               : server_interrupt(client, &problem);
}

static void account_for(const server_client *client, double now) {
    server_service *service = client->loop->service;
    const server_exchange *exchange = &client->exchange;
    server_count_request(&service->metrics, exchange->route->purpose, exchange->status,
                         now - exchange->started);
    if (service->settings.access_log) {
        server_log_request(client, now - exchange->started);
    }
}

/* The daemon refuses malformed chunks itself, which shows only in the bytes that it has sent. */
static bool has_bad_chunks(const server_client *client) {
    const server_exchange *exchange = &client->exchange;
    return exchange->is_chunked && client->phase == SERVER_RECEIVING &&
           server_ask_kernel(client->fd).sent >
               exchange->sent_before + strlen(SERVER_INTERIM_ANSWER);
}

static unsigned status_without_answer(const server_client *client, bool daemon_refused) {
    return client->cut_off  ? SERVER_CUT_OFF
           : daemon_refused ? MHD_HTTP_BAD_REQUEST
                            : SERVER_CLIENT_LEFT;
}

void server_notice_request(server_client *client, const server_socket_state *socket, double now) {
    static const double kernel_clock_error = 0.025;
    const double heard_at = now - socket->heard_ago;
    if (client->phase == SERVER_IDLE && socket->received > 0 &&
        (!client->has_asked || heard_at > client->since + kernel_clock_error)) {
        client->phase = SERVER_RECEIVING;
        client->since = fmin(now, fmax(heard_at, client->since));
    }
}

void server_end_connection(server_client *client) {
    const double now = server_now();
    const server_socket_state socket = server_ask_kernel(client->fd);
    /* The kernel counts the peer's end of input as a byte. */
    if (client->exchange.unread || socket.received <= 1) {
        return;
    }
    server_notice_request(client, &socket, now);
    if (client->phase == SERVER_RECEIVING) {
        const bool refused = socket.sent > 0 && socket.spoke_ago <= socket.heard_ago;
        client->exchange = (server_exchange){.route = server_find_route(""),
                                             .started = client->since,
                                             .status = status_without_answer(client, refused)};
        client->method[0] = client->path[0] = '\0';
        server_choose_id(client->loop, NULL, client->id);
        account_for(client, now);
    }
}

void server_end_exchange(void *user, struct MHD_Connection *connection, void **context,
                         enum MHD_RequestTerminationCode reason) {
    (void)user;
    (void)connection;
    server_client *client = *context;
    if (!client) {
        return;
    }
    server_service *service = client->loop->service;
    server_exchange *exchange = &client->exchange;
    const double now = server_now();
    if (exchange->unread) {
        server_linger(&client->loop->lingering, dup(client->fd),
                      exchange->started + service->settings.deadline);
    } else if (reason != MHD_REQUEST_TERMINATED_COMPLETED_OK || exchange->left ||
               !exchange->status) {
        exchange->status = status_without_answer(client, has_bad_chunks(client));
        exchange->code = API_NO_PROBLEM;
    }
    if (exchange->has_task) {
        api_close(&client->task);
    }
    server_free_body(service, &exchange->account, &exchange->body);
    service->in_progress -= server_takes_body(exchange->route);
    account_for(client, now);
    client->phase = SERVER_IDLE;
    client->since = now;
    *context = NULL;
}
