/* A request's body. It is charged to the budget as it comes, not as it is announced, so a client
 * that sends nothing holds nothing. */
#pragma once

#include "server/http/service.h"

typedef struct {
    char *text; /* with a NUL after it; NULL while it is empty */
    size_t length, room;
    size_t announced; /* 0 if it is chunked */
} server_body;

/* Whether a body of the announced length could be taken now. False sets the problem. */
bool server_expect_body(const server_service *service, const api_account *account,
                        const server_body *body, api_problem *problem);

/* False sets the problem. */
bool server_extend_body(server_service *service, api_account *account, server_body *body,
                        api_text more, api_problem *problem);

void server_free_body(server_service *service, api_account *account, server_body *body);
