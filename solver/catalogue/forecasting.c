/* lot_forecast_items: totals all histories on one grid of weeks or months, for lot_forecast. */
#include <stdlib.h>
#include <string.h>

#include "solver/catalogue/catalogue.h"
#include "solver/catalogue/events.h"
#include "solver/core/host.h"

/* Of the host's steps: what totalling takes for an item, a stockout or an event, and the sales to a
 * step. */
enum { STEPS_A_RANGE = 10, SALES_A_STEP = 4 };

static const char *group_of(const lot_catalogue_item *item) {
    return item->group ? item->group : "";
}

static int compare_groups(const void *a, const void *b) {
    return strcmp(group_of(*(lot_catalogue_item *const *)a),
                  group_of(*(lot_catalogue_item *const *)b));
}

/* The totals are in `scratch`. */
static bool forecast(const lot_forecast_grid *grid, lot_catalogue_item **items, size_t count,
                     lot_arena *arena, lot_arena *scratch, const lot_host *host) {
    lot_sales_forecast *forecasts = lot_new(arena, count, sizeof *forecasts);
    float *room = lot_new(arena, 2 * grid->ahead * count, sizeof *room);
    lot_history *totals = lot_new(scratch, count, sizeof *totals);
    lot_item_forecast *results = lot_new(scratch, count, sizeof *results);
    if (!forecasts || !room || !totals || !results) {
        return false;
    }
    qsort(items, count, sizeof(lot_catalogue_item *), compare_groups);
    size_t kinds = 0;
    const lot_event_list *lists = lot_list_events(scratch, grid, items, count, &kinds);
    for (size_t i = 0, group = 0; lists && i < count; i++, room += 2 * grid->ahead) {
        forecasts[i] = (lot_sales_forecast){.grid = grid};
        if (!lot_total_history(scratch, items[i], &forecasts[i], &totals[i]) ||
            !lot_keep_going(host, STEPS_A_RANGE * (1 + items[i]->stockout_count + lists[i].count) +
                                      items[i]->history.count / SALES_A_STEP)) {
            return false;
        }
        group += i > 0 && compare_groups(&items[i - 1], &items[i]) != 0;
        totals[i].group = group;
        totals[i].events = lists[i].events;
        totals[i].event_count = lists[i].count;
        results[i] =
            (lot_item_forecast){.demand = room,
                                .sd = room + grid->ahead,
                                .factors = lot_new(scratch, lists[i].count, sizeof(float))};
    }
    const lot_catalogue catalogue = {.items = totals,
                                     .item_count = count,
                                     .is_monthly = grid->division.length == LOT_MONTH,
                                     .periods = grid->ahead,
                                     .event_kinds = kinds};
    if (scratch->failed || lot_forecast(&catalogue, host, results, NULL) != LOT_OK) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        forecasts[i].by_bucket = results[i];
        forecasts[i].by_bucket.factors = NULL;
        items[i]->forecast = &forecasts[i];
        if (!lot_lift_days(arena, &lists[i], results[i].factors, &forecasts[i])) {
            return false;
        }
    }
    return true;
}

bool lot_forecast_items(const lot_calendar *calendar, lot_catalogue_item *const *items,
                        size_t count, lot_arena *arena, const lot_host *host, size_t *later_lines) {
    lot_arena scratch = lot_arena_like(arena, NULL, 0);
    lot_catalogue_item **histories = lot_new(&scratch, count, sizeof(lot_catalogue_item *));
    lot_history_survey survey = {0};
    size_t found = 0;
    for (size_t i = 0; histories && i < count; i++) {
        if (items[i] && items[i]->history.values) {
            histories[found++] = items[i];
            lot_survey_history(calendar, items[i]->history, &survey);
        }
    }
    *later_lines = survey.later_lines;
    const lot_forecast_grid *grid = histories ? lot_lay_out_grid(arena, calendar, &survey) : NULL;
    const bool is_done = grid && forecast(grid, histories, found, arena, &scratch, host);
    lot_clear_arena(&scratch);
    return is_done;
}
