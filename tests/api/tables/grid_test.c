/* Text split into rows of cells. */
#include "api/tables/files/grid.h"
#include "api/text/writer.h"
#include "tests/support/suites.h"

/* The cells have a bar after them, and the rows a slash. */
static const struct {
    const char *text, *cells;
    size_t faulty_row;
} cases[] = {{"a, b ,,\r\n\r\nc", "a|b|//c|/", 0},
             {"\"a,\"\"b\"\"\nc\",\"=\"\"007\"\"\"\r", "a,\"b\"\nc|007|/", 0},
             {"12\" pipe,1\nb,2\n", "12\" pipe|1|/b|2|/", 0},
             {"a,1\n\"b,2\nc,3\n", NULL, 2}};

static bool always(void *user, uint64_t steps) {
    (void)user;
    (void)steps;
    return true;
}

START_TEST(rows_keep_their_cells_or_the_fault_names_its_row) {
    lot_arena arena;
    api_open_arena(&arena, &(api_account){.budget = &(api_budget){.limit = 1 << 20}}, NULL, 0);
    api_problem problem = {0};
    api_grid grid = {.separator = ','};
    const bool is_split =
        api_split(&(api_reader){&arena, &problem, 0, NULL}, &(lot_host){.keep_going = always},
                  api_text_of(cases[_i].text), false, &grid);
    api_writer out = api_open_writer(&arena, 100);
    for (size_t row = 0; is_split && row < grid.row_count; row++) {
        for (size_t i = 0; i < api_row_width(&grid, row); i++) {
            api_write_plain(&out, api_cell(&grid, row, i));
            api_write_plain(&out, "|");
        }
        api_write_plain(&out, "/");
    }
    ck_assert_pstr_eq(is_split ? api_written(&out).text : NULL, cases[_i].cells);
    ck_assert_uint_eq(problem.row, cases[_i].faulty_row);
    lot_clear_arena(&arena);
}

/* Quotes around a cell send its lines through libcsv, and change nothing else. */
START_TEST(long_runs_of_plain_lines_are_split_as_libcsv_splits_them) {
    static const char *const pieces[] = {"a",  "12345678", " ",  "\t", ",",        ",", ";",
                                         "\n", "\r\n",     "\r", "é",  "\xC2\xA0", "=1"};
    lot_arena arena;
    api_open_arena(&arena, &(api_account){.budget = &(api_budget){.limit = 64 << 20}}, NULL, 0);
    api_writer texts[] = {api_open_writer(&arena, 0), api_open_writer(&arena, 0)};
    api_grid grids[] = {{.separator = ",;\t"[_i]}, {.separator = ",;\t"[_i]}};
    rng d = {1};
    for (int i = 0; i < 200000; i++) {
        const char *piece = i == 90001 ? "\n\"spans\nlines\"\n" : PICK(&d, pieces);
        api_write_plain(&texts[0], i % 1000 ? piece : "\nx\n");
        api_write_plain(&texts[1], i % 1000 ? piece : "\n\"x\"\n");
    }
    for (size_t i = 0; i < 2; i++) {
        ck_assert(api_split(&(api_reader){&arena, &(api_problem){0}, 0, NULL},
                            &(lot_host){.keep_going = always}, api_written(&texts[i]), false,
                            &grids[i]));
    }
    ck_assert_uint_eq(grids[0].row_count, grids[1].row_count);
    for (size_t row = 0; row < grids->row_count; row++) {
        EXPECT(grids[0].written[row] == grids[1].written[row], "row %zu", row);
        for (size_t i = 0; i < grids->written[row]; i++) {
            EXPECT(strcmp(api_cell(&grids[0], row, i), api_cell(&grids[1], row, i)) == 0, "row %zu",
                   row);
        }
    }
    lot_clear_arena(&arena);
}

void add_grid_tests(TCase *tests) {
    tcase_add_loop_test(tests, rows_keep_their_cells_or_the_fault_names_its_row, 0, COUNT(cases));
    tcase_add_loop_test(tests, long_runs_of_plain_lines_are_split_as_libcsv_splits_them, 0, 3);
}
