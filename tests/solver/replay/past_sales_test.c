#include "solver/replay/past_sales.h"
#include "tests/solver/catalogue/examples.h"

START_TEST(a_period_is_unknown_only_if_none_of_its_days_is_known) {
    const lot_day_range stockouts[] = {
        {MONDAY - 10, MONDAY - 2}, {MONDAY - 14, MONDAY - 11}, {MONDAY - 20, MONDAY - 15}};
    lot_catalogue_item item = {
        .history = LINES({-1, 1}), .stockouts = stockouts, .stockout_count = 3};
    for (size_t back = 1; back <= 4; back++) {
        EXPECT_SAME(lot_is_period_known(weeks(1), &item, back), back != 2);
    }
    item = (lot_catalogue_item){.history = AMOUNTS(1, NAN, 0)};
    for (size_t back = 1; back <= 4; back++) {
        EXPECT_SAME(lot_is_period_known(weeks(1), &item, back), back % 2);
    }
}

START_TEST(sales_are_listed_by_period_and_never_below_zero) {
    const lot_catalogue_item items[] = {
        {.history = AMOUNTS(2, 5, -3, 7, 9)},
        {.history = LINES({-29, 2}, {-28, 1}, {-22, 4}, {-21, -3}, {-8, 7}, {-7, 9})}};
    for (size_t i = 0; i < COUNT(items); i++) {
        double sales[4] = {1, 1, 1, -1};
        EXPECT_TRUE(lot_list_period_sales(weeks(1), &items[i], 4, 3, sales));
        EXPECT_TRUE(sales[0] == 5 && sales[1] == 0 && sales[2] == 7 && sales[3] == -1);
        EXPECT_TRUE(!lot_list_period_sales(weeks(1), &items[i], 5, 1, sales) && sales[0] == 2);
    }
    double sales;
    EXPECT_TRUE(!lot_list_period_sales(
        weeks(1), &(lot_catalogue_item){.history = AMOUNTS(NAN, 0, NAN)}, 1, 1, &sales));
    EXPECT_TRUE(isnan(sales));
}

void add_past_sales_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, a_period_is_unknown_only_if_none_of_its_days_is_known);
    tcase_add_test(tests, sales_are_listed_by_period_and_never_below_zero);
}
