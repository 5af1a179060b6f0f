/* Numbers as people write them. */
#include "api/tables/values/number_cell.h"
#include "tests/support/suites.h"

static const struct {
    const char *cell, *by_point, *by_comma;
    api_evidence evidence;
} cases[] = {{"007", "7", "7", API_SAYS_NOTHING},
             {"1.234", "1.234", "1234", API_SAYS_EITHER},
             {"0,125", NULL, "0.125", API_SAYS_SECOND},
             {"$1,234.50", "1234.50", NULL, API_SAYS_FIRST},
             {"1 200,5-", NULL, "-1200.5", API_SAYS_SECOND},
             {"(12)", "-12", "-12", API_SAYS_NOTHING},
             {"12,34,567", "1234567", NULL, API_SAYS_FIRST},
             {"25%", "25e-2", "25e-2", API_SAYS_NOTHING},
             {"1,23,4", NULL, NULL, API_SAYS_NOTHING},
             {"--1", NULL, NULL, API_SAYS_NOTHING}};

START_TEST(a_cell_is_a_number_only_under_the_marks_that_fit_it) {
    for (int comma = 0; comma < 2; comma++) {
        const char *expected = comma ? cases[_i].by_comma : cases[_i].by_point;
        char number[API_CELL_NUMBER_SIZE];
        ck_assert_pstr_eq(
            api_read_number_cell(cases[_i].cell, comma ? ',' : '.', &(bool){false}, number) ? number
                                                                                            : NULL,
            expected);
    }
    ck_assert_int_eq(api_weigh_number(cases[_i].cell), cases[_i].evidence);
}

void add_number_cell_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_cell_is_a_number_only_under_the_marks_that_fit_it, 0,
                        COUNT(cases));
}
