#include "server/http/body.h"

#include <string.h>

static size_t if_large(size_t room) { return room > API_SMALL_REQUEST ? room : 0; }

static bool check_length(const server_service *service, size_t length, api_problem *problem) {
    return length <= service->settings.max_body ||
           API_FAIL(problem, API_BODY_TOO_LARGE, NULL,
                    "The body is larger than the limit of %zu bytes. Split the request, or raise "
                    "--max-body (LOTSIZE_MAX_BODY).",
                    service->settings.max_body);
}

/* Large bodies that wait must leave half of the budget to the work, or none would get done. */
static bool check_room(const server_service *service, const api_account *account,
                       const server_body *body, size_t room, api_problem *problem) {
    api_shortage shortage = api_account_room(account, room - body->room);
    if (shortage == API_ENOUGH && if_large(room)) {
        const size_t others = service->large_bodies - if_large(body->room);
        shortage = others > 0 && others + room > service->budget.limit / 2 ? API_BUSY : API_ENOUGH;
    }
    if (shortage != API_ENOUGH) {
        api_describe_shortage(problem, account, shortage, API_BODY_TOO_LARGE);
    }
    return shortage == API_ENOUGH;
}

bool server_expect_body(const server_service *service, const api_account *account,
                        const server_body *body, api_problem *problem) {
    return check_length(service, body->announced, problem) &&
           check_room(service, account, body, body->announced + 1, problem);
}

static bool grow(server_service *service, api_account *account, server_body *body, size_t length,
                 api_problem *problem) {
    const size_t most = body->announced >= length ? body->announced : service->settings.max_body;
    const size_t wanted = length + length / 4 + 4096;
    const size_t room = (wanted < most ? wanted : most) + 1;
    if (!check_room(service, account, body, room, problem)) {
        return false;
    }
    char *text = api_account_grow(account, body->text, body->room, room);
    if (!text) {
        api_describe_shortage(problem, account, account->shortage, API_BODY_TOO_LARGE);
        return false;
    }
    if (if_large(room)) {
        service->large_bodies += room - if_large(body->room);
    }
    body->text = text;
    body->room = room;
    return true;
}

bool server_extend_body(server_service *service, api_account *account, server_body *body,
                        api_text more, api_problem *problem) {
    const size_t length = body->length + more.length;
    if (!check_length(service, length, problem) ||
        (length >= body->room && !grow(service, account, body, length, problem))) {
        return false;
    }
    memcpy(body->text + body->length, more.text, more.length);
    body->text[length] = '\0';
    body->length = length;
    return true;
}

void server_free_body(server_service *service, api_account *account, server_body *body) {
    if (if_large(body->room)) {
        service->large_bodies -= body->room;
    }
    api_account_free(account, body->text, body->room);
    body->text = NULL;
    body->room = 0;
}
