/* Requests under a budget that runs out at each point in turn. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/routes/task.h"
#include "tests/support/suites.h"

enum { COPIES = 3000, ROOMY = 1 << 28 };

/* The body is the middle part, many times, between the other two. */
static const struct {
    api_route route;
    const char *start, *middle, *end;
} requests[] = {
    {API_SOLVE, "{\"id\":\"a\",\"explain\":true,\"holding_cost\":1,\"demand\":[", "1.0000001,",
     "2]}"},
    {API_SOLVE,
     "{\"unit_cost\":3,\"price_breaks\":{\"kind\":\"incremental\",\"tiers\":[{\"from\":5,"
     "\"unit_cost\":2}]},\"demand\":[",
     "\"\\u0031\",", "2]}"},
    {API_PLAN,
     "{\"compare\":[\"groff\"],\"items\":[{\"min_order\":7,\"holding_cost\":1,\"demand\":[", "3,",
     "2]}]}"},
    {API_PLAN, "{\"items\":[", "{\"x\":1},", "{\"demand\":[1]}]}"},
};

/* A hash of the answer. */
static uint64_t run(api_request request, api_budget *budget, api_code *code) {
    api_account account = {.budget = budget};
    request.account = &account;
    api_task task;
    api_open(&task, &request);
    const api_answer *answer = api_run(&task);
    *code = answer->code;
    uint64_t hash = 0;
    for (size_t i = 0; i < answer->count; i++) {
        for (size_t k = 0; k < answer->parts[i].length; k++) {
            hash = hash * 1000003 + (unsigned char)answer->parts[i].text[k];
        }
    }
    api_close(&task);
    EXPECT(account.held == 0, "%zu bytes are still held", (size_t)account.held);
    return hash;
}

START_TEST(a_short_budget_gives_the_whole_answer_or_none) {
    static char body[16 * COPIES];
    char *end = stpcpy(body, requests[_i].start);
    for (int i = 0; i < COPIES; i++) {
        end = stpcpy(end, requests[_i].middle);
    }
    end = stpcpy(end, requests[_i].end);
    const api_request request = {.route = requests[_i].route, .body = {body, (size_t)(end - body)}};
    api_code code;
    const uint64_t whole = run(request, &(api_budget){.limit = ROOMY}, &code);
    ck_assert_int_eq(code, API_NO_PROBLEM);
    size_t limit = 64;
    while (run(request, &(api_budget){.limit = limit}, &code) != whole) {
        EXPECT(code == API_LIMIT_EXCEEDED, "a budget of %zu gives code %d", limit, code);
        limit += limit / 8;
    }
    ck_assert_uint_gt(limit, 50000);
    api_budget taken = {.limit = ROOMY, .used = ROOMY - 1000};
    run(request, &taken, &code);
    ck_assert_int_eq(code, API_OVERLOADED);
    ck_assert_uint_eq(taken.used, ROOMY - 1000);
}

START_TEST(large_requests_leave_room_for_small_ones) {
    api_budget budget = {.limit = 32 << 20, .used = 31 << 20};
    const api_account account = {.budget = &budget};
    ck_assert_int_eq(api_account_room(&account, API_SMALL_REQUEST), API_ENOUGH);
    ck_assert_int_eq(api_account_room(&account, API_SMALL_REQUEST + 1), API_BUSY);
    ck_assert_int_eq(api_account_room(&account, 32 << 20), API_NEVER_FITS);
}

void add_memory_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_short_budget_gives_the_whole_answer_or_none, 0, COUNT(requests));
    tcase_add_test(tests, large_requests_leave_room_for_small_ones);
}
