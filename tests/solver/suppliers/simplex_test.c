/* The master problem, on a case that is solved by hand. */
#include "solver/suppliers/simplex.h"
#include "tests/support/suites.h"

/* The delivery lacks 0.4. The first item brings 0.2 at 10 a whole, and the second the rest at 30.
 */
START_TEST(the_cheapest_plans_fill_the_minimum_and_the_dearest_sets_its_price) {
    static const lot_column columns[] = {
        {0, 10, {0.3}}, {0, 12, {0.5}}, {1, 20, {0.3}}, {1, 32, {0.7}}};
    static lot_program program = {.item_count = 2,
                                  .delivery_count = 1,
                                  .column_count = 4,
                                  .columns = {columns, columns + 1, columns + 2, columns + 3},
                                  .penalty = 1000};
    lot_solve_program(&program);
    EXPECT_CLOSE(program.cost, 38, 0);
    EXPECT_CLOSE(program.prices[0], 30, 0);
    EXPECT_CLOSE(program.weights[3], 0.5, 0);
}

void add_simplex_tests(TCase *tests) {
    tcase_add_test(tests, the_cheapest_plans_fill_the_minimum_and_the_dearest_sets_its_price);
}
