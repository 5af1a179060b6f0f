#include "solver/catalogue/common_unit.h"
#include "tests/solver/catalogue/examples.h"

/* As it would be written with twelve places. */
static lot_sample sample(double units, bool is_rule) {
    const double size = round(units * 1e12) / 1e6;
    return (lot_sample){size, 1e-6, size != round(size), is_rule};
}

START_TEST(thirds_sevenths_and_dozens_are_parts_of_a_millionth) {
    const struct {
        double units[2], factor;
    } cases[] = {{{5, 0.25}, 1},
                 {{10.0 / 3, 7}, 3},
                 {{1.0 / 3, 2.0 / 7}, 21},
                 {{1.0 / 12, 5.0 / 9}, 9},
                 {{1.0000005, 3}, 2}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const lot_sample samples[] = {sample(cases[i].units[0], true),
                                      sample(cases[i].units[1], false)};
        const lot_common_unit found = lot_find_common_unit(samples, 2);
        EXPECT_CLOSE(found.factor, cases[i].factor, i);
        EXPECT_CLOSE(found.unit, 1 / cases[i].factor, i);
    }
}

START_TEST(pounds_in_kilograms_share_the_pound) {
    const double pound = 0.4535923712345;
    const lot_sample samples[] = {sample(6 * pound, true), sample(10 * pound, false),
                                  sample(35 * pound, false), sample(M_PI, false)};
    for (size_t count = 3; count <= 4; count++) {
        const lot_common_unit found = lot_find_common_unit(samples, count);
        EXPECT_SAME(found.unit, pound * 1e6);
        /* What does not fit needs a finer count, to come back as it went in. */
        EXPECT_SAME(found.unit * found.factor, count == 3 ? 1e6 : 1e8);
        EXPECT_TRUE(lot_is_multiple(&samples[2], found.unit));
        EXPECT_TRUE(!lot_is_multiple(&samples[3], found.unit));
    }
}

START_TEST(a_stray_value_spoils_a_unit_only_if_no_rule_needs_it) {
    lot_sample samples[] = {sample(1.0 / 3, false), sample(M_PI, false), sample(M_E, false)};
    EXPECT_SAME(lot_find_common_unit(samples, 3).factor, 1);
    samples[0].is_rule = true;
    EXPECT_SAME(lot_find_common_unit(samples, 3).factor, 3);
    samples[0].is_rule = false;
    samples[1].is_rule = true;
    EXPECT_SAME(lot_find_common_unit(samples, 3).unit, M_PI * 1e6);
}

void add_common_unit_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, thirds_sevenths_and_dozens_are_parts_of_a_millionth);
    tcase_add_test(tests, pounds_in_kilograms_share_the_pound);
    tcase_add_test(tests, a_stray_value_spoils_a_unit_only_if_no_rule_needs_it);
}
