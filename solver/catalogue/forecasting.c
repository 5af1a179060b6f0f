#include "solver/catalogue/forecasting.h"

#include "api/request/bind.h"
#include "api/request/stray_dates.h"
#include "api/text/writer.h"

static api_history *history_of(const api_kept_item *kept) {
    return kept ? kept->item.history : NULL;
}

static size_t steps_for(const api_history *history) {
    return 10 + history->sales->count / 4 +
           (history->stockouts ? 10 * history->stockouts->count : 0);
}

/* The totals are in `scratch`. */
static bool forecast(lot_arena *arena, lot_arena *scratch, const lot_host *host,
                     api_kept_item *const *kept, size_t count, lot_catalogue catalogue) {
    lot_history *totals = lot_new(scratch, catalogue.item_count, sizeof *totals);
    lot_item_forecast *results = lot_new(scratch, catalogue.item_count, sizeof *results);
    api_index groups = {.arena = scratch};
    for (size_t i = 0, at = 0; !scratch->failed && i < count; i++) {
        api_history *history = history_of(kept[i]);
        if (!history) {
            continue;
        }
        const api_name *group = api_name_of(&kept[i]->item.object, API_KEY_GROUP);
        float *room = lot_new(arena, 2 * catalogue.periods, sizeof *room);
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

bool api_forecast_items(lot_arena *arena, const lot_host *host, api_kept_item *const *kept,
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
    lot_arena scratch;
    api_open_arena(&scratch, arena->account, NULL, 0);
    const bool is_done = api_lay_out_grid(arena, &survey, grid) &&
                         forecast(arena, &scratch, host, kept, count,
                                  (lot_catalogue){.item_count = histories,
                                                  .is_monthly = grid->division.length == LOT_MONTH,
                                                  .periods = grid->ahead});
    lot_clear_arena(&scratch);
    return is_done;
}

/* The periods of the longest array count as lines too. */
static api_day_range find_usual_days(lot_arena *arena, const lot_calendar *calendar,
                                     api_kept_item *const *kept, size_t count) {
    api_writer days = api_open_writer(arena, 0);
    size_t longest = 0;
    for (size_t i = 0; i < count; i++) {
        const api_field *sales = history_of(kept[i]) ? history_of(kept[i])->sales : NULL;
        for (size_t k = 0; sales && sales->has_lines && k < sales->count; k++) {
            API_APPEND(&days, lot_day, sales->lines[k].date);
        }
        longest = sales && !sales->has_lines && sales->count > longest ? sales->count : longest;
    }
    for (size_t back = days.end > days.start ? longest : 0; back > 0; back--) {
        API_APPEND(&days, lot_day, lot_earlier_period_start(calendar->division, back));
    }
    const api_day_range usual = api_find_usual_days(
        arena, (const void *)days.start, API_COUNT_IN(&days, lot_day), calendar->starts[0]);
    lot_free_early(arena, days.start);
    return usual;
}

bool api_leave_out_stray_lines(api_warnings *warnings, const lot_calendar *calendar,
                               api_kept_item *const *kept, size_t count) {
    lot_arena *arena = warnings->arena;
    const api_day_range usual = find_usual_days(arena, calendar, kept, count);
    size_t strays = 0;
    api_place place = {0};
    lot_day day = 0;
    for (size_t i = 0; i < count && !arena->failed; i++) {
        api_history *history = history_of(kept[i]);
        const api_field *sales = history ? history->sales : NULL;
        size_t left = 0;
        for (size_t k = 0; sales && sales->has_lines && k < sales->count; k++) {
            if (!api_is_stray(usual, sales->lines[k].date)) {
                sales->lines[left] = sales->lines[k];
                sales->quantities[left++] = sales->quantities[k];
            } else if (strays++ == 0) {
                place = api_element_place(sales, k);
                day = sales->lines[k].date;
            }
        }
        api_field *shorter = sales && sales->has_lines && left < sales->count
                                 ? lot_new(arena, 1, sizeof *shorter)
                                 : NULL;
        if (shorter) {
            *shorter = *sales;
            shorter->count = left;
            history->sales = shorter;
        }
    }
    if (strays > 0) {
        api_warn_of_stray_dates(warnings, &place, day, strays, usual);
    }
    return !arena->failed;
}
