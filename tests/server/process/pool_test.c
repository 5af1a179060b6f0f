/* Which jobs the pool refuses, and with what. No worker runs, so no clock decides. */
#include "server/process/clock.h"
#include "server/process/pool.h"
#include "tests/support/suites.h"

enum { JOBS = 10, LENGTH = 1000 };

static server_pool pool;
static server_job jobs[JOBS];
static api_task tasks[JOBS];
static api_budget budget = {.limit = 1 << 20};
static api_account account = {.budget = &budget};

static void submit_jobs(double seconds) {
    server_open_pool(&pool, 2);
    for (size_t i = 0; i < JOBS; i++) {
        api_open(&tasks[i],
                 &(api_request){.route = API_PLAN, .body.length = LENGTH, .account = &account});
        jobs[i] = (server_job){.task = &tasks[i], .deadline = server_now() + seconds};
        ck_assert(server_submit(&pool, &jobs[i]));
    }
}

static api_code cancel(size_t job) {
    ck_assert(server_cancel(&pool, &jobs[job]));
    return jobs[job].answer->code;
}

/* Each takes 500 s on the two workers, so three can end in 1,600 s, and a fourth might. */
START_TEST(jobs_that_cannot_end_behind_older_ones_are_refused_early) {
    submit_jobs(1600);
    const bool is_alike = _i == 0;
    pool.precedents[0] =
        (server_precedent){API_PLAN, is_alike ? LENGTH : 2 * LENGTH, 1000, server_now() + 1};
    server_review_jobs(&pool, server_now());
    for (size_t i = 0; i < JOBS; i++) {
        ck_assert_int_eq(jobs[i].is_hopeless, is_alike && i >= 4);
    }
    ck_assert_int_eq(cancel(JOBS - 1), is_alike ? API_OVERLOADED : API_DEADLINE_EXCEEDED);
}

START_TEST(only_a_job_that_is_too_large_alone_gets_a_504) {
    submit_jobs(1000);
    jobs[1].delay = jobs[2].delay = 500;
    jobs[1].service = jobs[2].service = 1000;
    tasks[1].item_count = tasks[2].item_count = 100;
    tasks[1].items_done = 90;
    tasks[2].items_done = 5;
    ck_assert_int_eq(cancel(0), API_DEADLINE_EXCEEDED);
    ck_assert_int_eq(cancel(1), API_OVERLOADED);
    ck_assert_int_eq(cancel(2), API_DEADLINE_EXCEEDED);
}

void add_pool_tests(TCase *tests) {
    tcase_add_loop_test(tests, jobs_that_cannot_end_behind_older_ones_are_refused_early, 0, 2);
    tcase_add_test(tests, only_a_job_that_is_too_large_alone_gets_a_504);
}
