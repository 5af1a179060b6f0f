/* Which lines of a history lie far from all others. */
#include "api/request/stray_dates.h"
#include "tests/support/suites.h"

enum { BASE = 730000 };

/* So many days, each with so many lines, from `first` on. */
typedef struct {
    int first, step, days, lines;
} stretch;

static const struct {
    const char *name;
    stretch stretches[3];
    int start; /* 0 for none */
    int first, last;
} cases[] = {
    {"a year far ahead", {{0, 1, 364, 1}, {16000, 1, 1, 1}}, 0, 0, 363},
    {"both ends, several years", {{0, 7, 52, 3}, {1000, 900, 3, 1}, {-7000, 1, 1, 2}}, 0, 0, 357},
    {"one order's ten lines", {{0, 1, 60, 1}, {400, 1, 1, 10}}, 0, 0, 59},
    {"eleven are no few", {{0, 1, 60, 1}, {400, 1, 1, 11}}, 0, 0, 400},
    {"nor is over a third", {{0, 1, 9, 1}, {400, 1, 1, 5}}, 0, 0, 400},
    {"one week of a large history", {{0, 7, 30, 100}, {700, 1, 1, 100}}, 0, 0, 203},
    {"but not eleven days", {{0, 7, 30, 100}, {700, 1, 11, 1}}, 0, 0, 710},
    {"a last line after 29 days", {{0, 1, 364, 1}, {392, 1, 3, 1}}, 0, 0, 363},
    {"after 28", {{0, 1, 364, 1}, {391, 1, 1, 1}}, 0, 0, 391},
    {"a shop that opens again", {{0, 1, 364, 1}, {420, 1, 2, 2}}, 0, 0, 421},
    {"a start bears it out", {{0, 1, 364, 1}, {420, 1, 1, 1}}, 421, 0, 420},
    {"unless it lies before it", {{0, 1, 364, 1}, {420, 1, 1, 1}}, 420, 0, 363},
    {"a slow beginning", {{0, 1, 364, 1}, {-183, 1, 1, 1}}, 0, -183, 363},
    {"a first line a day earlier", {{0, 1, 364, 1}, {-184, 1, 1, 1}}, 0, 0, 363},
    {"the third season", {{0, 1, 50, 1}, {365, 1, 50, 1}, {730, 1, 2, 1}}, 0, 0, 731},
    {"twice the longest gap", {{0, 1, 50, 1}, {365, 1, 50, 1}, {1047, 1, 1, 1}}, 0, 0, 414},
    {"few lines prove little", {{0, 30, 3, 1}, {400, 1, 1, 1}}, 0, 0, 400},
    {"but years do", {{0, 30, 3, 1}, {16000, 1, 1, 1}}, 0, 0, 60},
    {"a year of months", {{0, 30, 12, 1}, {690, 1, 1, 1}}, 0, 0, 330},
    {"one that another hides", {{0, 7, 3, 1}, {-371, 1, 1, 1}, {-9000, 1, 1, 1}}, 0, 0, 14},
    {"a single day", {{0, 1, 1, 9}}, 0, 0, 0}};

static lot_day_range usual_days(const lot_day *days, size_t count, lot_day start) {
    lot_arena arena;
    api_open_arena(&arena, &(api_account){.budget = &(api_budget){.limit = 1 << 20}}, NULL, 0);
    const lot_day_range usual = api_find_usual_days(&arena, days, count, start);
    lot_clear_arena(&arena);
    return usual;
}

START_TEST(a_few_far_lines_are_outside_the_usual_days) {
    lot_day days[4000] = {0};
    size_t count = 1;
    for (const stretch *s = cases[_i].stretches; s < cases[_i].stretches + 3; s++) {
        for (int i = 0; i < s->days * s->lines; i++) {
            days[count++] = BASE + s->first + i / s->lines * s->step;
        }
    }
    const lot_day_range usual =
        usual_days(days, count, cases[_i].start ? BASE + cases[_i].start : 0);
    ck_assert_msg(usual.first == BASE + cases[_i].first && usual.last == BASE + cases[_i].last,
                  "%s: %d to %d", cases[_i].name, usual.first - BASE, usual.last - BASE);
}

START_TEST(sales_at_random_are_seldom_taken_for_stray) {
    enum { ROUNDS = 4000 };
    rng d = {1};
    int warned = 0;
    for (int round = 0; round < ROUNDS; round++) {
        lot_day days[60];
        const size_t count = (size_t)roll(&d, 1, 60);
        for (size_t i = 0; i < count; i++) {
            days[i] = BASE + (lot_day)roll(&d, 0, 1100);
        }
        const lot_day_range usual = usual_days(days, count, 0);
        bool has_stray = false;
        for (size_t i = 0; i < count; i++) {
            has_stray |= api_is_stray(usual, days[i]);
        }
        warned += has_stray;
    }
    ck_assert_int_le(warned, ROUNDS / 500);
}

void add_stray_date_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_few_far_lines_are_outside_the_usual_days, 0, COUNT(cases));
    tcase_add_test(tests, sales_at_random_are_seldom_taken_for_stray);
}
