/* Dates as people write them. */
#include "api/tables/values/date_cell.h"
#include "tests/support/suites.h"

static const struct {
    const char *cell, *day_first, *month_first;
    lot_period_length span;
} cases[] = {{"03/04/2027", "2027-04-03", "2027-03-04", LOT_DAY},
             {"31.01.27", "2027-01-31", NULL, LOT_DAY},
             {"Mon, Mar 1, 2027 8:30 PM", "2027-03-01", "2027-03-01", LOT_DAY},
             {"2027-W01", "2027-01-04", "2027-01-04", LOT_WEEK},
             {"2026-W53", "2026-12-28", "2026-12-28", LOT_WEEK},
             {"Okt 2027", "2027-10-01", "2027-10-01", LOT_MONTH},
             {"2027-W53", NULL, NULL, LOT_DAY},
             {"29.02.2027", NULL, NULL, LOT_DAY},
             {"27-01-31", NULL, NULL, LOT_DAY}};

START_TEST(a_cell_gives_each_reading_that_exists) {
    api_date_cell date;
    const bool is_date = api_read_date_cell(cases[_i].cell, &date);
    for (size_t k = 0; k < 2; k++) {
        char text[API_DATE_LENGTH + 1];
        ck_assert_pstr_eq(
            is_date && date.readings[k].day ? api_date_text(date.readings[k].day, text) : NULL,
            k ? cases[_i].month_first : cases[_i].day_first);
    }
    ck_assert(!is_date || date.span == cases[_i].span);
}

void add_date_cell_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_cell_gives_each_reading_that_exists, 0, COUNT(cases));
}
