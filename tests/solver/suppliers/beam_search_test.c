/* The beam search against the table over every stock level. */
#include "solver/suppliers/beam_search.h"
#include "tests/solver/suppliers/joint_sample.h"

START_TEST(its_plans_obey_every_rule_and_are_mostly_the_best) {
    static joint_sample s;
    rng d = {62};
    int best = 0;
    for (int round = 0; round < 1000; round++) {
        roll_group(&d, 1, (size_t)roll(&d, 1, 10), &s.sample);
        set_up_joint_sample(&s);
        lot_workspace *workspace = s.joint.workspaces;
        if (lot_beam_search(&s.joint, s.joint.items, &(lot_beam_terms){0}, workspace)) {
            lot_totals_from_lines(s.joint.items, workspace->lines, workspace->line_count,
                                  workspace->totals);
            const merit got = oracle_merit(s.sample.items, workspace->totals);
            const merit least = oracle_best_merit(s.sample.items);
            EXPECT_CLOSE(got.excess, least.excess, round);
            best += is_close(got.cost, least.cost);
        }
        lot_close_joint_problem(&s.joint);
    }
    ck_assert_int_gt(best, 800);
}

void add_beam_search_tests(TCase *tests) {
    tcase_add_test(tests, its_plans_obey_every_rule_and_are_mostly_the_best);
}
