/* A row of the CSV answer keeps its cells apart, and holds no formula. */
#include "api/answer/csv_row.h"
#include "tests/support/suites.h"

static const struct {
    char separator, decimal_mark;
    const char *item, *row;
} cases[] = {{',', '.', "a", "order,a,,,,,,2,1.5,,,\r\n"},
             {';', ',', "a,b", "order;\"a,b\";;;;;;2;1,5;;;\r\n"},
             {',', ',', "12\"", "order,\"12\"\"\",,,,,,2,\"1,5\",,,\r\n"},
             {',', '.', " =1+1", "order,' =1+1,,,,,,2,1.5,,,\r\n"}};

START_TEST(cells_are_quoted_where_a_spreadsheet_needs_it) {
    lot_arena arena;
    api_open_arena(&arena, &(api_account){.budget = &(api_budget){.limit = 1 << 20}}, NULL, 0);
    api_writer out = api_open_writer(&arena, 0);
    api_write_csv_row(
        &out,
        (api_dialect){.separator = cases[_i].separator, .decimal_mark = cases[_i].decimal_mark},
        &(api_csv_row){
            .action = "order", .item = cases[_i].item, .period = 2, .quantity = 1500000});
    ck_assert_str_eq(api_written(&out).text, cases[_i].row);
    lot_clear_arena(&arena);
}

void add_csv_row_tests(TCase *tests) {
    tcase_add_loop_test(tests, cells_are_quoted_where_a_spreadsheet_needs_it, 0, COUNT(cases));
}
