/* Runs the Check suites. CK_RUN_SUITE and CK_RUN_CASE pick a part. */
#include <stdlib.h>
#include <string.h>

#include "api/memory/hooks.h"
#include "tests/support/suites.h"

static const struct {
    const char *suite, *name;
    void (*add)(TCase *tests);
} cases[] = {
    {"solver", "algorithm1", add_algorithm1_tests},
    {"solver", "algorithm2", add_algorithm2_tests},
    {"solver", "corrections", add_correction_tests},
    {"solver", "precision", add_precision_tests},
    {"solver", "validation", add_validation_tests},
    {"solver", "host", add_host_tests},
    {"solver", "plan", add_plan_tests},
    {"solver", "more_rules", add_more_rules_tests},
    {"solver", "together", add_together_tests},
    {"solver", "shortest_path", add_shortest_path_tests},
    {"solver", "beam_search", add_beam_search_tests},
    {"solver", "lagrangian", add_lagrangian_tests},
    {"solver", "simplex", add_simplex_tests},
    {"solver", "steady_lot", add_steady_lot_tests},
    {"solver", "forecast", add_forecast_tests},
    {"solver", "sales", add_sales_tests},
    {"solver", "closed_season", add_closed_season_tests},
    {"solver", "yearly_mean", add_yearly_mean_tests},
    {"solver", "group_season", add_group_season_tests},
    {"solver", "item_season", add_item_season_tests},
    {"solver", "smoothers", add_smoothers_tests},
    {"solver", "level_change", add_level_change_tests},
    {"solver", "error_classes", add_error_classes_tests},
    {"solver", "level", add_level_tests},
    {"solver", "event_effect", add_event_effect_tests},
    {"solver", "distribution", add_distribution_tests},
    {"solver", "simulation", add_simulation_tests},
    {"solver", "trials", add_trials_tests},
    {"solver", "safety_stock", add_safety_stock_tests},
    {"catalogue", "calendar", add_calendar_tests},
    {"catalogue", "days", add_days_tests},
    {"catalogue", "notes", add_notes_tests},
    {"catalogue", "planner", add_planner_tests},
    {"catalogue", "prepared", add_prepared_tests},
    {"catalogue", "report", add_report_tests},
    {"catalogue", "common_unit", add_common_unit_tests},
    {"catalogue", "forecasting", add_forecasting_tests},
    {"catalogue", "dated_event", add_dated_event_tests},
    {"catalogue", "group_plan", add_group_plan_tests},
    {"catalogue", "groups", add_groups_tests},
    {"catalogue", "history", add_history_tests},
    {"catalogue", "silences", add_silences_tests},
    {"catalogue", "weekdays", add_weekdays_tests},
    {"catalogue", "sold_out", add_sold_out_tests},
    {"catalogue", "rhythm", add_rhythm_tests},
    {"catalogue", "supply_limits", add_supply_limits_tests},
    {"catalogue", "second_run", add_second_run_tests},
    {"catalogue", "uncertainty", add_uncertainty_tests},
    {"catalogue", "unit_scaling", add_unit_scaling_tests},
    {"catalogue", "books", add_books_tests},
    {"catalogue", "past_sales", add_past_sales_tests},
    {"catalogue", "reorder_point", add_reorder_point_tests},
    {"catalogue", "replay", add_replay_tests},
    {"api", "numbers", add_number_tests},
    {"api", "json", add_json_tests},
    {"api", "memory", add_memory_tests},
    {"api", "keys", add_key_tests},
    {"api", "stray_dates", add_stray_date_tests},
    {"api", "number_cell", add_number_cell_tests},
    {"api", "date_cell", add_date_cell_tests},
    {"api", "grid", add_grid_tests},
    {"api", "generated_tables", add_generated_table_tests},
    {"api", "csv_row", add_csv_row_tests},
    {"api", "supplier_lines", add_supplier_lines_tests},
    {"api", "scheduler", add_scheduler_tests},
    {"server", "settings", add_settings_tests},
    {"server", "deadlines", add_deadline_tests},
    {"server", "pool", add_pool_tests},
};

int main(void) {
    api_install_hooks();
    SRunner *runner = srunner_create(NULL);
    Suite *suite = NULL;
    for (size_t i = 0; i < COUNT(cases); i++) {
        if (i == 0 || strcmp(cases[i].suite, cases[i - 1].suite) != 0) {
            suite = suite_create(cases[i].suite);
            srunner_add_suite(runner, suite);
        }
        TCase *tests = tcase_create(cases[i].name);
        tcase_set_timeout(tests, 300); /* ends a hang; it is not a test of speed */
        cases[i].add(tests);
        suite_add_tcase(suite, tests);
    }
    srunner_run_all(runner, CK_ENV);
    const bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
