/* The check of deadlines must not cut off a client whose answer has only just become ready. */
#include <sys/socket.h>

#include "server/http/deadlines.h"
#include "server/http/exchange.h"
#include "server/process/clock.h"
#include "tests/support/suites.h"

/* Stands in for the library's, as there is no daemon here. */
void MHD_resume_connection(struct MHD_Connection *connection) { (void)connection; }

START_TEST(an_answer_that_is_ready_at_the_deadline_has_time_to_leave) {
    static server_service service = {.settings.deadline = 30};
    static server_loop loop = {.service = &service};
    static server_client client;
    int sockets[2];
    ck_assert_int_eq(socketpair(AF_UNIX, SOCK_STREAM, 0, sockets), 0);
    server_open_pool(&service.pool, 1);
    server_open_client(&client, &loop, sockets[0]);
    loop.clients = &client;
    client.phase = SERVER_WORKING;
    client.since -= 31;
    server_resume(&client);
    server_enforce_deadlines(&loop, client.checked_at + 1);
    ck_assert(!client.cut_off);
    server_enforce_deadlines(&loop, server_now() + 6);
    ck_assert(client.cut_off);
}

void add_deadline_tests(TCase *tests) {
    tcase_add_test(tests, an_answer_that_is_ready_at_the_deadline_has_time_to_leave);
}
