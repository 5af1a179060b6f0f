/* A seeded sample of what the fuzzers for tables try. Their checks abort if an answer is wrong. */
#include "tests/fuzz/answers.h"
#include "tests/fuzz/grammar.h"
#include "tests/fuzz/workbook.h"
#include "tests/support/suites.h"

enum { ROUNDS = 1000 };

START_TEST(mutated_parts_are_planned_or_refused) {
    prepare_checks();
    rng d = {1};
    int planned = 0;
    for (int round = 0; round < ROUNDS; round++) {
        char parts[4096];
        size_t size = 0;
        for (int64_t changes = roll(&d, 1, 12); changes > 0; changes--) {
            size = mutate_parts(&d, parts, size, sizeof parts);
        }
        planned += try_parts((api_text){parts, size});
    }
    ck_assert_int_gt(planned, ROUNDS / 4);
    ck_assert_int_lt(planned, ROUNDS);
}

START_TEST(generated_tables_are_planned_or_refused) {
    prepare_checks();
    rng d = {2};
    int planned = 0;
    for (int round = 0; round < ROUNDS; round++) {
        uint8_t choices[2048];
        for (size_t i = 0; i < sizeof choices; i++) {
            choices[i] = (uint8_t)roll_bits(&d);
        }
        planned += try_generated_tables(choices, sizeof choices);
    }
    ck_assert_int_gt(planned, ROUNDS / 10);
    ck_assert_int_lt(planned, ROUNDS);
}

void add_generated_table_tests(TCase *tests) {
    tcase_add_test(tests, mutated_parts_are_planned_or_refused);
    tcase_add_test(tests, generated_tables_are_planned_or_refused);
}
