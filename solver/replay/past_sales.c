#include "solver/replay/past_sales.h"

#include <string.h>

#include "solver/core/quantity.h"

bool lot_is_period_known(const lot_calendar *calendar, const lot_catalogue_item *item,
                         size_t back) {
    const lot_amounts sales = item->history;
    if (!sales.lines && (back > sales.count || sales.values[sales.count - back] == LOT_NOT_KNOWN)) {
        return false;
    }
    lot_day day = lot_earlier_period_start(calendar->division, back);
    const lot_day end = lot_earlier_period_start(calendar->division, back - 1);
    for (lot_day before = 0; day < end && day > before;) {
        before = day;
        for (size_t i = 0; i < item->stockout_count; i++) {
            const lot_day_range out = item->stockouts[i];
            day = out.first <= day && day <= out.last ? out.last + 1 : day;
        }
    }
    return day < end;
}

bool lot_list_period_sales(const lot_calendar *calendar, const lot_catalogue_item *item,
                           size_t back, size_t count, double *sales) {
    const lot_amounts history = item->history;
    const lot_periods periods = {lot_earlier_period_start(calendar->division, back),
                                 calendar->length, 0};
    bool has_sold = false;
    memset(sales, 0, count * sizeof *sales);
    for (size_t i = 0; i < history.count; i++) {
        const bool is_earlier =
            history.lines ? history.lines[i].date < periods.start : history.count - i > back;
        const size_t at = is_earlier      ? count
                          : history.lines ? lot_period_holding(periods, history.lines[i].date) - 1
                                          : back - (history.count - i);
        has_sold |= is_earlier && history.values[i] > 0 && history.values[i] != LOT_NOT_KNOWN;
        if (at < count) {
            sales[at] += lot_units(history.values[i]);
        }
    }
    for (size_t at = 0; at < count; at++) {
        sales[at] = lot_is_period_known(calendar, item, back - at) ? fmax(sales[at], 0) : NAN;
    }
    return has_sold;
}
