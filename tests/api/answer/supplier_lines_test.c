/* Results that come in any order are kept whole, and their lines sorted into deliveries. */
#include "api/answer/supplier_lines.h"
#include "tests/support/suites.h"

START_TEST(lines_go_by_supplier_then_period_then_item) {
    static const struct {
        const char *supplier;
        size_t period;
        const char *row;
    } items[] = {{"y", 2, "a"}, {"x", 1, "b"}, {"y", 1, "c"}, {"y", 2, "d"}};
    lot_arena arena;
    api_open_arena(&arena, &(api_account){.budget = &(api_budget){.limit = 1 << 20}}, NULL, 0);
    api_results results;
    ck_assert(api_open_results(&results, &arena, (api_style){.by_supplier = true}, COUNT(items)));
    for (size_t i = COUNT(items); i-- > 0;) {
        const lot_catalogue_item item = {.terms.supplier = items[i].supplier};
        api_supplier_line line = {.period = items[i].period, .row.length = 1};
        ck_assert(api_add_result(&results, i,
                                 (api_fragment){.text = api_text_of(items[i].row),
                                                .item = &item,
                                                .lines = &line,
                                                .line_count = 1}));
    }
    api_supplier_lines sorted;
    ck_assert(api_sort_lines(&arena, &results, &sorted));
    for (size_t i = 0; i < COUNT(items); i++) {
        ck_assert_int_eq(sorted.lines[i]->row.text[0], "cadb"[i]);
    }
    ck_assert_uint_eq(api_end_of_delivery(&sorted, 0, 1), 3);
    lot_clear_arena(&arena);
}

void add_supplier_lines_tests(TCase *tests) {
    tcase_add_test(tests, lines_go_by_supplier_then_period_then_item);
}
