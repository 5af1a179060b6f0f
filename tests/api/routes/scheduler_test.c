/* Long jobs take turns, and stop with their task. */
#include "api/routes/scheduler.h"
#include "api/routes/task.h"
#include "tests/support/suites.h"

enum { JOBS = 3, TURNS_EACH = 4 };

static bool count_turns(void *context, size_t index, const lot_host *host) {
    int *turns = context;
    bool goes_on = true;
    while (goes_on && turns[index] < TURNS_EACH) {
        turns[index]++;
        goes_on = host->keep_going(host->user, API_STEPS_PER_TURN);
    }
    return goes_on;
}

START_TEST(a_job_gets_no_further_than_its_turns_and_leaks_nothing) {
    static api_task task;
    api_budget budget = {.limit = 1 << 20};
    api_open(&task, &(api_request){.account = &(api_account){.budget = &budget}});
    int turns[JOBS] = {0};
    api_scheduler scheduler;
    api_open_scheduler(&scheduler, &task, count_turns, turns);
    api_give_jobs(&scheduler, JOBS);
    const int given = _i ? JOBS * TURNS_EACH : 6;
    for (int turn = 1; turn <= given; turn++) {
        ck_assert(api_scheduler_has_work(&scheduler));
        api_take_scheduler_turn(&scheduler);
        ck_assert_int_eq(turns[0] + turns[1] + turns[2], turn);
    }
    api_halt(&task, API_CANCELLED);
    api_close_scheduler(&scheduler);
    ck_assert_int_eq(turns[0] + turns[1] + turns[2], given);
    ck_assert_uint_eq(budget.used, 0);
}

void add_scheduler_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_job_gets_no_further_than_its_turns_and_leaks_nothing, 0, 2);
}
