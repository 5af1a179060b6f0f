/* The Check suites, and the assertions that they share. */
#pragma once

#include <check.h>
#include <math.h>

#include "tests/support/random.h"

/* Check writes to a pipe for each assertion that passes, which is too slow for property tests. */
#define EXPECT(condition, ...)                                                                     \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            ck_abort_msg(__VA_ARGS__);                                                             \
        }                                                                                          \
    } while (0)

static inline bool is_close(double a, double b) {
    return a == b || (isfinite(a - b) && fabs(a - b) <= 1e-9 * fmax(fabs(a), fabs(b)));
}

#define EXPECT_CLOSE(actual, expected, round)                                                      \
    EXPECT(is_close((actual), (expected)), "round %d: got %.17g, expected %.17g", (int)(round),    \
           (double)(actual), (double)(expected))

void add_algorithm1_tests(TCase *tests);
void add_algorithm2_tests(TCase *tests);
void add_correction_tests(TCase *tests);
void add_precision_tests(TCase *tests);
void add_validation_tests(TCase *tests);
void add_host_tests(TCase *tests);
void add_plan_tests(TCase *tests);
void add_more_rules_tests(TCase *tests);
void add_together_tests(TCase *tests);
void add_number_tests(TCase *tests);
void add_json_tests(TCase *tests);
void add_memory_tests(TCase *tests);
void add_key_tests(TCase *tests);
void add_stray_date_tests(TCase *tests);
void add_settings_tests(TCase *tests);
void add_deadline_tests(TCase *tests);
void add_pool_tests(TCase *tests);
void add_shortest_path_tests(TCase *tests);
void add_beam_search_tests(TCase *tests);
void add_lagrangian_tests(TCase *tests);
void add_simplex_tests(TCase *tests);
void add_steady_lot_tests(TCase *tests);
void add_number_cell_tests(TCase *tests);
void add_date_cell_tests(TCase *tests);
void add_grid_tests(TCase *tests);
void add_generated_table_tests(TCase *tests);
void add_csv_row_tests(TCase *tests);
void add_supplier_lines_tests(TCase *tests);
void add_scheduler_tests(TCase *tests);
void add_forecast_tests(TCase *tests);
void add_sales_tests(TCase *tests);
void add_closed_season_tests(TCase *tests);
void add_yearly_mean_tests(TCase *tests);
void add_group_season_tests(TCase *tests);
void add_item_season_tests(TCase *tests);
void add_smoothers_tests(TCase *tests);
void add_level_change_tests(TCase *tests);
void add_error_classes_tests(TCase *tests);
void add_level_tests(TCase *tests);
void add_event_effect_tests(TCase *tests);
void add_distribution_tests(TCase *tests);
void add_calendar_tests(TCase *tests);
void add_days_tests(TCase *tests);
void add_notes_tests(TCase *tests);
void add_planner_tests(TCase *tests);
void add_prepared_tests(TCase *tests);
void add_report_tests(TCase *tests);
void add_common_unit_tests(TCase *tests);
void add_forecasting_tests(TCase *tests);
void add_dated_event_tests(TCase *tests);
void add_group_plan_tests(TCase *tests);
void add_groups_tests(TCase *tests);
void add_history_tests(TCase *tests);
void add_silences_tests(TCase *tests);
void add_weekdays_tests(TCase *tests);
void add_sold_out_tests(TCase *tests);
void add_rhythm_tests(TCase *tests);
void add_supply_limits_tests(TCase *tests);
void add_second_run_tests(TCase *tests);
void add_simulation_tests(TCase *tests);
void add_trials_tests(TCase *tests);
void add_safety_stock_tests(TCase *tests);
void add_uncertainty_tests(TCase *tests);
void add_unit_scaling_tests(TCase *tests);
void add_books_tests(TCase *tests);
void add_past_sales_tests(TCase *tests);
void add_reorder_point_tests(TCase *tests);
void add_replay_tests(TCase *tests);
