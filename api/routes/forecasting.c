#include "api/routes/forecasting.h"

#include "api/request/bind.h"

static api_history *history_of(const api_kept_item *kept) {
    return kept ? kept->item.history : NULL;
}

static size_t steps_for(const api_history *history) {
    return 10 + history->sales->count / 4 +
           (history->stockouts ? 10 * history->stockouts->count : 0);
}

/* The totals are in `scratch`. */
static bool forecast(api_arena *arena, api_arena *scratch, const lot_host *host,
                     api_kept_item *const *kept, size_t count, lot_catalogue catalogue) {
    lot_history *totals = api_allocate(scratch, catalogue.item_count, sizeof *totals);
    lot_item_forecast *results = api_allocate(scratch, catalogue.item_count, sizeof *results);
    api_index groups = {.arena = scratch};
    for (size_t i = 0, at = 0; !scratch->failed && i < count; i++) {
        api_history *history = history_of(kept[i]);
        if (!history) {
            continue;
        }
        const api_name *group = api_name_of(&kept[i]->item.object, API_KEY_GROUP);
        float *room = api_allocate(arena, 2 * catalogue.periods, sizeof *room);
        if (!room || !api_total_history(scratch, history, &totals[at]) ||
            !host->keep_going(host->user, steps_for(history))) {
            return false;
        }
        totals[at].group = api_number_of(&groups, group ? group->plain : "");
        results[at++] = (lot_item_forecast){.demand = room, .sd = room + catalogue.periods};
    }
    catalogue.items = totals;
    if (scratch->failed || lot_forecast(&catalogue, host, results, NULL) != LOT_OK) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (history_of(kept[i])) {
            history_of(kept[i])->forecast = *results++;
        }
    }
    return true;
}

bool api_forecast_items(api_arena *arena, const lot_host *host, api_kept_item *const *kept,
                        size_t count, api_forecast_grid *grid, size_t *later_lines) {
    api_history_survey survey = {0};
    size_t histories = 0;
    for (size_t i = 0; i < count; i++) {
        api_history *history = history_of(kept[i]);
        if (history) {
            histories++;
            history->grid = grid;
            api_survey_history(grid, history, &survey);
        }
    }
    *later_lines = survey.later_lines;
    api_arena scratch;
    api_arena_open(&scratch, arena->account, NULL, 0);
    const bool is_done = api_lay_out_grid(arena, &survey, grid) &&
                         forecast(arena, &scratch, host, kept, count,
                                  (lot_catalogue){.item_count = histories,
                                                  .is_monthly = grid->division.length == API_MONTH,
                                                  .periods = grid->ahead});
    api_arena_clear(&scratch);
    return is_done;
}
