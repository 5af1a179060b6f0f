#include "tests/solver/catalogue/examples.h"

START_TEST(a_missing_carrying_cost_is_noted_where_gathering_pays) {
    const lot_price_break breaks[] = {{amount(50), figure(4)}};
    const lot_listed_supplier supplier = {"s", {.min_value = 1}};
    const struct {
        lot_catalogue_item item;
        bool is_noted, has_cost;
    } cases[] = {
        {{.terms.fixed_cost = figure(0)}, false, false},
        {{.terms.fixed_cost = FIGURES(0, 0)}, false, false},
        {{.terms.fixed_cost = figure(1)}, true, true},
        {{.terms.fixed_cost = FIGURES(0, 1)}, true, true},
        {{.terms = {.unit_cost = figure(5), .breaks = {breaks, 1, LOT_INCREMENTAL}}}, true, true},
        {{.terms = {.supplier = "s", .listed = &supplier}}, true, true},
        {{.terms.fixed_cost = figure(1), .holding_cost = figure(0)}, false, true},
        {{.carrying_rate = figure(0)}, false, true},
        {{.annual_carrying_rate = figure(0)}, false, true}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        lot_catalogue_item item = cases[i].item;
        item.periods = 2;
        const lot_item_result result = planned(weeks(2), &item);
        EXPECT_CLOSE(note_of(&result, LOT_NO_CARRYING_COST) != NULL, cases[i].is_noted, i);
        EXPECT_CLOSE(result.has_cost, cases[i].has_cost, i);
    }
    EXPECT_TRUE(planned(NULL, &(lot_catalogue_item){.periods = 1}).has_cost);
}

START_TEST(lines_outside_the_periods_are_noted_in_the_stated_unit) {
    const lot_catalogue_item item = {
        .periods = 1, .demand = LINES({-1, 2}, {9, 3.333333333}), .open_orders = LINES({-5, 7})};
    const lot_item_result result = planned(weeks(1), &item);
    EXPECT_SAME(result.note_count, 2);
    EXPECT_SAME(note_of(&result, LOT_OVERDUE)->demand.total, 2);
    EXPECT_SAME(note_of(&result, LOT_OVERDUE)->open_orders.total, 7);
    EXPECT_SAME(note_of(&result, LOT_AFTER_END)->demand.total, 3.333333);
}

START_TEST(the_first_supplier_that_a_list_lacks_is_noted) {
    const lot_listed_supplier listed = {.id = "a"};
    const lot_buying_terms sources[] = {
        {.supplier = "a", .listed = &listed}, {.supplier = "b"}, {.supplier = "c"}};
    const lot_catalogue_item item = {.periods = 1, .sources = sources, .source_count = 3};
    EXPECT_SAME(planned(NULL, &item).note_count, 0);
    const lot_planning_terms terms = {.suppliers = &listed, .supplier_count = 1};
    lot_item_result result;
    lot_plan_item(&terms, &item, &test_arena, NULL, &result);
    EXPECT_SAME(result.note_count, 1);
    ck_assert_str_eq(note_of(&result, LOT_UNLISTED_SUPPLIER)->supplier, "b");
}

START_TEST(a_history_that_is_empty_has_ended_or_has_a_one_off_is_noted) {
    lot_catalogue_item items[] = {{.history = repeated(5, 8)},
                                  {.history = repeated(0, 8)},
                                  {.history = LINES({-900, 5}, {-893, 5}, {-886, 5})},
                                  {.history = AMOUNTS(5, 5, 5, 900, 5, 5, 5, 5)}};
    const lot_note_code codes[] = {LOT_NOTE_CODES, LOT_NO_HISTORY, LOT_STOPPED_SELLING,
                                   LOT_ONE_OFF_SALE};
    for (size_t i = 0; i < COUNT(items); i++) {
        items[i].periods = 2;
        EXPECT_TRUE(lot_forecast_items(weeks(2), (lot_catalogue_item *[]){&items[i]}, 1,
                                       &test_arena, NULL, &(size_t){0}));
        const lot_item_result result = planned(weeks(2), &items[i]);
        EXPECT_SAME(result.note_count, i > 0);
        EXPECT_TRUE(i == 0 || note_of(&result, codes[i])->sales == (i == 3 ? 900 : 0));
    }
}

START_TEST(an_order_that_a_rule_makes_last_over_a_year_is_noted) {
    const lot_price_break breaks[] = {{amount(400), figure(0.001)}};
    const struct {
        lot_buying_terms terms;
        double noted;
    } cases[] = {{{.min_order = amount(365)}, 0},
                 {{.min_order = amount(366)}, 366},
                 {{.order_multiple = amount(500)}, 500},
                 {{.min_order = amount(301), .order_multiple = amount(100)}, 400},
                 {{.unit_cost = figure(900), .breaks = {breaks, 1, LOT_ALL_UNITS}}, 400},
                 {{.fixed_cost = figure(9000)}, 0}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        lot_catalogue_item item = forecast_of(weeks(8), 7, 0);
        item.terms = cases[i].terms;
        const lot_item_result result = planned(weeks(8), &item);
        const lot_note *note = note_of(&result, LOT_LARGE_ORDER);
        EXPECT_CLOSE(note && note->quantity >= llround(cases[i].noted * LOT_UNIT),
                     cases[i].noted > 0, i);
    }
}

START_TEST(the_oldest_overdue_line_is_named) {
    lot_catalogue_item item = {
        .periods = 1, .demand = LINES({-1, 2}, {-4, 1}), .open_orders = LINES({2, 1}, {-3, 7})};
    lot_item_result result = planned(weeks(1), &item);
    const lot_note *note = note_of(&result, LOT_OVERDUE);
    EXPECT_TRUE(note->days.first == MONDAY - 4 && note->oldest.index == 1 &&
                !note->oldest.is_open_order);
    item.open_orders = LINES({-9, 7});
    result = planned(weeks(1), &item);
    note = note_of(&result, LOT_OVERDUE);
    EXPECT_TRUE(note->days.first == MONDAY - 9 && note->oldest.index == 0 &&
                note->oldest.is_open_order);
}

void add_notes_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, a_missing_carrying_cost_is_noted_where_gathering_pays);
    tcase_add_test(tests, lines_outside_the_periods_are_noted_in_the_stated_unit);
    tcase_add_test(tests, the_first_supplier_that_a_list_lacks_is_noted);
    tcase_add_test(tests, a_history_that_is_empty_has_ended_or_has_a_one_off_is_noted);
    tcase_add_test(tests, an_order_that_a_rule_makes_last_over_a_year_is_noted);
    tcase_add_test(tests, the_oldest_overdue_line_is_named);
}
