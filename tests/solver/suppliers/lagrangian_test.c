/* The Lagrangian bound against exhaustive search. */
#include "solver/suppliers/lagrangian.h"
#include "tests/solver/suppliers/joint_sample.h"

START_TEST(no_multipliers_give_a_bound_above_the_optimum) {
    static joint_sample s;
    rng d = {63};
    int raised = 0;
    for (int round = 0; round < 300; round++) {
        roll_group(&d, (size_t)roll(&d, 1, 3), (size_t)roll(&d, 1, 4), &s.sample);
        make_tiny(&d, &s.sample);
        set_up_joint_sample(&s);
        const group_merit best = oracle_best_group_merit(&s.sample);
        lot_lagrangian bound;
        ck_assert(lot_open_lagrangian(&s.joint, 0.1, &bound));
        bound.allows_breach = best.breaches > 0;
        double highest = 0;
        for (int step = 0; step < 12; step++) {
            bound.searches = step % 2;
            highest = fmax(highest, lot_try_multipliers(&bound));
            lot_adjust_multipliers(&bound, 0.5);
        }
        EXPECT(highest <= best.cost * (1 + 1e-9), "round %d: %g is above %g", round, highest,
               best.cost);
        raised += highest > s.joint.alone_cost + 1;
        lot_close_joint_problem(&s.joint);
    }
    ck_assert_int_gt(raised, 100);
}

void add_lagrangian_tests(TCase *tests) {
    tcase_add_test(tests, no_multipliers_give_a_bound_above_the_optimum);
}
