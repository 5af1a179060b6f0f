/* The relaxation against the table over every stock level. */
#include "solver/suppliers/shortest_path.h"
#include "tests/solver/suppliers/joint_sample.h"

START_TEST(the_relaxation_is_a_lower_bound_and_is_the_optimum_where_it_says_so) {
    static joint_sample s;
    static const lot_slot_prices no_prices[(GROUP_SUPPLIERS + 1) * ITEM_PERIODS];
    rng d = {61};
    int exact = 0;
    for (int round = 0; round < 1000; round++) {
        roll_group(&d, 1, (size_t)roll(&d, 1, 10), &s.sample);
        set_up_joint_sample(&s);
        const lot_estimate found = lot_relax(s.joint.items, no_prices, NULL, s.joint.workspaces);
        const double least = oracle_best_merit(s.sample.items).cost;
        EXPECT(found.cost <= least * (1 + 1e-9), "round %d: %g is above %g", round, found.cost,
               least);
        EXPECT(!found.is_exact || fabs(found.cost - least) < 1e-6, "round %d: not exact", round);
        exact += found.is_exact;
        lot_close_joint_problem(&s.joint);
    }
    ck_assert_int_gt(exact, 300);
}

void add_shortest_path_tests(TCase *tests) {
    tcase_add_test(tests, the_relaxation_is_a_lower_bound_and_is_the_optimum_where_it_says_so);
}
