#include <string.h>

#include "solver/catalogue/silences.h"
#include "tests/solver/catalogue/examples.h"

/* A run of weeks has a letter: s sells each week, r each fourth, 0 never, and ? is not known. */
typedef struct {
    const char *letters;
    int weeks[6];
    bool is_out;
    lot_silence expected;
} silence_case;

static const silence_case cases[] = {
    {"s0s", {30, 8, 10}, false, {30, 38}},
    {"s0s", {30, 1, 10}, false, {0}},
    {"s0s", {30, 2, 10}, false, {0}}, /* (1/2 · 3/2) / (37 · 38) is 1 in 1,900 */
    {"s0s", {30, 3, 10}, false, {30, 33}},
    {"s0", {30, 2}, true, {30, 32}},
    {"s0", {10, 2}, true, {0}}, /* 1 in 176 */
    {"s0", {30, 8}, false, {0}},
    {"s0", {30, 26}, true, {30, 56}},
    {"s0", {30, 27}, true, {0}},
    {"0s", {30, 20}, true, {0}},
    {"s?s", {30, 8, 10}, false, {0}},
    {"r0r", {40, 10, 20}, false, {0}},
    {"s0", {2, 20}, true, {0}},
    {"s0s0s", {20, 10, 42, 10, 20}, false, {0}}, /* closed in each year */
    {"s0s0", {20, 10, 42, 6}, true, {0}},
    {"s0s0s", {20, 10, 20, 10, 45}, false, {20, 30}},
    {"0s0s", {45, 15, 37, 3}, false, {0}}, /* a short season, which began the history too */
    {"0s0s", {50, 20, 8, 20}, false, {70, 78}},
};

START_TEST(a_silence_is_a_stockout_unless_chance_or_a_season_explains_it) {
    const silence_case *c = &cases[_i];
    float sales[LOT_MAX_HISTORY];
    float exposure[LOT_MAX_HISTORY];
    lot_history history = {.sales = sales, .exposure = exposure};
    for (size_t run = 0; run < strlen(c->letters); run++) {
        for (int week = 0; week < c->weeks[run]; week++, history.periods++) {
            const char letter = c->letters[run];
            sales[history.periods] = (float)(letter == 's' || (letter == 'r' && week % 4 == 0));
            exposure[history.periods] = (float)(letter != '?');
        }
    }
    const lot_silence found = lot_find_silence(&history, 52, c->is_out, 0);
    EXPECT_SAME(found.first, c->expected.first);
    EXPECT_SAME(found.end, c->expected.end);
}

void add_silences_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_loop_test(tests, a_silence_is_a_stockout_unless_chance_or_a_season_explains_it, 0,
                        COUNT(cases));
}
