#include "solver/forecast/closed_season.h"
#include "tests/solver/forecast/histories.h"

/* It sells in `length` places from `first` on, in each `step`th of them. */
static test_history seasonal(bool is_monthly, size_t periods, size_t first, size_t length,
                             size_t step) {
    test_history h = flat_history(is_monthly, periods, 0);
    for (size_t t = 0; t < periods; t++) {
        const size_t into = (h.axis.places[t] + h.axis.year - first) % h.axis.year;
        h.sales[t] = into < length && into % step == 0 ? 5 : 0;
    }
    return h;
}

START_TEST(a_season_is_closed_if_later_years_keep_to_the_first) {
    const struct {
        bool is_monthly;
        size_t periods, first, length, step, closed;
    } cases[] = {{false, 104, 9, 8, 1, 42}, {false, 104, 48, 8, 1, 42}, {false, 60, 0, 8, 1, 0},
                 {false, 104, 9, 8, 4, 0},  {false, 156, 9, 47, 1, 3},  {false, 104, 9, 47, 1, 0},
                 {false, 156, 0, 52, 3, 0}, {true, 36, 10, 3, 1, 9},    {true, 24, 10, 3, 1, 0},
                 {false, 62, 43, 8, 1, 42}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const test_history h = seasonal(cases[i].is_monthly, cases[i].periods, cases[i].first,
                                        cases[i].length, cases[i].step);
        const lot_sales s = sales_of(&h);
        const size_t from = cases[i].first + cases[i].length + !cases[i].is_monthly;
        for (size_t k = 0; k < h.axis.year; k++) {
            EXPECT(s.is_closed[(from + k) % h.axis.year] == (k < cases[i].closed), "case %zu, %zu",
                   i, k);
        }
    }
}

START_TEST(an_empty_shelf_out_of_season_hides_nothing_but_proves_nothing) {
    test_history h = seasonal(false, 156, 9, 8, 1);
    for (size_t t = 120; t < 156; t++) {
        h.exposure[t] = 0;
    }
    const lot_sales s = sales_of(&h);
    EXPECT(s.exposure[120] == 0 && s.exposure[150] == 1, "the margin stays unknown");
    for (size_t t = 0; t < 156; t++) {
        h.exposure[t] = h.sales[t] > 0 ? 1 : 0;
    }
    EXPECT(!sales_of(&h).is_closed[30], "it was never on offer");
}

void add_closed_season_tests(TCase *tests) {
    tcase_add_test(tests, a_season_is_closed_if_later_years_keep_to_the_first);
    tcase_add_test(tests, an_empty_shelf_out_of_season_hides_nothing_but_proves_nothing);
}
