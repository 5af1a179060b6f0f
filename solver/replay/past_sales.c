#include "solver/replay/past_sales.h"

#include <stdlib.h>
#include <string.h>

#include "solver/catalogue/prepared.h"
#include "solver/catalogue/weekdays.h"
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

bool lot_has_sold_before(const lot_calendar *calendar, lot_amounts history, lot_day day) {
    bool is_found = false;
    for (size_t i = 0; !is_found && i < history.count; i++) {
        is_found =
            lot_is_past_sale(calendar, history, i) && lot_day_of_sale(calendar, history, i) < day;
    }
    return is_found;
}

/* A week's total is that of the calendar's week. Where the calendar has none, it is dated on its
 * Monday or else on its last day, as the forecast takes it. */
static lot_day_range days_of_entry(const lot_replay_span *span, const lot_sales_record *record,
                                   size_t index) {
    const lot_periods division = span->present->division;
    if (!record->history.lines) {
        const size_t back = record->entry_count - index;
        return (lot_day_range){lot_earlier_period_start(division, back),
                               lot_earlier_period_start(division, back - 1) - 1};
    }
    const lot_day day = record->history.lines[index].date;
    if (span->line_span != LOT_WEEK) {
        return span->line_span == LOT_DAY
                   ? (lot_day_range){day, day}
                   : (lot_day_range){lot_month_start(day, 0), lot_month_start(day, 1) - 1};
    }
    const int passed = division.length == LOT_WEEK
                           ? (lot_weekday(day) + 7 - lot_weekday(span->first)) % 7
                           : 6 * (lot_weekday(day) > 0);
    return (lot_day_range){day - passed, day - passed + 6};
}

/* Enters what was over before `day`, less the sales that were lost. */
static void enter_sales(const lot_replay_span *span, lot_sales_record *record, lot_day day) {
    for (uint32_t *count = &record->history.count;
         *count < record->entry_count && days_of_entry(span, record, *count).last < day; ++*count) {
        lot_quantity *quantity = &record->quantities[*count];
        const lot_quantity lost =
            *quantity == LOT_NOT_KNOWN ? 0 : lot_min(lot_max(*quantity, 0), record->lost);
        *quantity -= lost;
        record->lost -= lost;
    }
}

typedef struct {
    lot_day date;
    lot_quantity quantity;
} dated_sale;

static int compare_sales(const void *first, const void *second) {
    const dated_sale *a = first;
    const dated_sale *b = second;
    return a->date != b->date ? a->date - b->date
                              : (a->quantity > b->quantity) - (a->quantity < b->quantity);
}

/* Leaves out those that are not before the start. */
static void sort_lines(lot_arena *arena, const lot_replay_span *span, lot_amounts history,
                       lot_sales_record *record) {
    lot_line *lines = lot_new(arena, history.count, sizeof *lines);
    const lot_arena before = *arena;
    dated_sale *sales = lot_new(arena, history.count, sizeof *sales);
    if (!lines || !sales) {
        return;
    }
    uint32_t count = 0;
    for (size_t i = 0; i < history.count; i++) {
        sales[count] = (dated_sale){history.lines[i].date, history.values[i]};
        count += history.lines[i].date < span->present->starts[0];
    }
    qsort(sales, count, sizeof *sales, compare_sales);
    for (size_t i = 0; i < count; i++) {
        lines[i] = (lot_line){.date = sales[i].date};
        record->quantities[i] = sales[i].quantity;
    }
    record->history.lines = lines;
    record->entry_count = count;
    lot_rewind_arena(arena, &before);
}

/* Doubles the room for stockouts. */
static bool move_stockouts(lot_arena *arena, lot_sales_record *record, const lot_day_range *from) {
    const size_t room = 2 * record->stockout_count + 2;
    lot_day_range *stockouts = lot_new(arena, room, sizeof *stockouts);
    if (!stockouts) {
        return false;
    }
    for (size_t i = 0; i < record->stockout_count; i++) {
        stockouts[i] = from[i];
    }
    record->stockouts = stockouts;
    record->stockout_room = room;
    return true;
}

bool lot_open_sales_record(lot_arena *arena, const lot_replay_span *span,
                           const lot_catalogue_item *item, lot_sales_record *record) {
    const lot_amounts history = item->history;
    lot_quantity *quantities = lot_new(arena, history.count, sizeof *quantities);
    *record = (lot_sales_record){.history = {.values = quantities, .is_array = true},
                                 .quantities = quantities,
                                 .entry_count = history.count,
                                 .stockout_count = item->stockout_count};
    if (!quantities || !move_stockouts(arena, record, item->stockouts)) {
        return false;
    }
    if (history.lines) {
        sort_lines(arena, span, history, record);
    } else {
        memcpy(quantities, history.values, history.count * sizeof *quantities);
    }
    if (arena->failed) {
        return false;
    }
    enter_sales(span, record, span->first);
    return true;
}

lot_day_range lot_days_of_first_sale(const lot_replay_span *span, const lot_sales_record *record) {
    for (size_t i = 0; i < record->entry_count; i++) {
        if (record->quantities[i] > 0 && record->quantities[i] != LOT_NOT_KNOWN) {
            return days_of_entry(span, record, i);
        }
    }
    return (lot_day_range){span->end, span->end};
}

/* One item's sales on the days from `first` to before `end`. */
typedef struct {
    const lot_replay_span *span;
    lot_day first, end;
    lot_quantity *sales;
} daily_sales;

/* Counts the stockouts that begin and end on each day first, since they may overlap. */
static void mark_stockouts(const daily_sales *d, const lot_sales_record *record) {
    for (size_t i = 0; i < record->stockout_count; i++) {
        const lot_day_range out = record->stockouts[i];
        if (out.first < d->end && out.last >= d->first) {
            d->sales[lot_max(out.first, d->first) - d->first]++;
            d->sales[lot_min(out.last + 1, d->end) - d->first]--;
        }
    }
    lot_quantity open = 0;
    for (lot_quantity *day = d->sales; day < d->sales + (d->end - d->first); day++) {
        open += *day;
        *day = open > 0 ? LOT_NOT_KNOWN : 0;
    }
}

static lot_quantity *sales_on(const daily_sales *d, lot_day day) {
    return day >= d->first && day < d->end ? &d->sales[day - d->first] : NULL;
}

static bool takes_share(const daily_sales *d, lot_day day, bool must_work) {
    const lot_quantity *sales = sales_on(d, day);
    return (!sales || *sales != LOT_NOT_KNOWN) && (!must_work || lot_was_working_day(d->span, day));
}

static int64_t count_shares(const daily_sales *d, lot_day_range days, bool must_work) {
    int64_t count = 0;
    for (lot_day day = days.first; day <= days.last; day++) {
        count += takes_share(d, day, must_work);
    }
    return count;
}

/* A whole total sells in whole units, each on the day on which an even flow has sold half of it. */
static void spread_total(const daily_sales *d, lot_day_range days, lot_quantity total) {
    const bool must_work = count_shares(d, days, true) > 0;
    const int64_t count = count_shares(d, days, must_work);
    const lot_quantity unit = total % LOT_UNIT == 0 ? LOT_UNIT : 1;
    const int64_t units = total / unit;
    int64_t shares = 0;
    lot_quantity sold = 0;
    for (lot_day day = days.first; shares < count; day++) {
        shares += takes_share(d, day, must_work);
        const lot_quantity until =
            unit * (units / count * shares + (2 * (units % count) * shares + count) / (2 * count));
        if (until > sold && sales_on(d, day)) {
            *sales_on(d, day) = until - sold;
        }
        sold = until;
    }
}

static void add_entries(const daily_sales *d, lot_day_range days, lot_quantity total, bool is_day) {
    if (total == LOT_NOT_KNOWN) {
        for (lot_day day = days.first; day <= days.last; day++) {
            *sales_on(d, day) = LOT_NOT_KNOWN;
        }
    } else if (is_day && (total > 0 || *sales_on(d, days.first) != LOT_NOT_KNOWN)) {
        *sales_on(d, days.first) = total;
    } else if (total > 0) {
        spread_total(d, days, total);
    }
}

static void cancel_returns(const daily_sales *d) {
    lot_quantity returned = 0;
    for (lot_day day = d->end - 1; day >= d->first; day--) {
        lot_quantity *sales = sales_on(d, day);
        if (*sales != LOT_NOT_KNOWN) {
            const lot_quantity net = lot_add_within_range(*sales, -returned);
            *sales = lot_max(net, 0);
            returned = *sales - net;
        }
    }
}

lot_quantity *lot_list_daily_sales(lot_arena *arena, const lot_replay_span *span,
                                   const lot_sales_record *record) {
    const lot_day first = span->past.starts[0];
    const daily_sales d = {span, first, span->end,
                           lot_new_zeros(arena, (size_t)(span->end - first) + 1, sizeof *d.sales)};
    if (!d.sales) {
        return NULL;
    }
    mark_stockouts(&d, record);
    for (size_t i = 0; i < record->entry_count;) {
        const lot_day_range days = days_of_entry(span, record, i);
        lot_quantity total = record->quantities[i++];
        while (record->history.lines && i < record->entry_count &&
               record->history.lines[i].date <= days.last) {
            total = lot_add_within_range(total, record->quantities[i++]);
        }
        if (days.first < d.end && days.last >= d.first) {
            add_entries(&d, days, total, record->history.lines && span->line_span == LOT_DAY);
        }
    }
    cancel_returns(&d);
    return d.sales;
}

void lot_record_day(lot_arena *arena, const lot_replay_span *span, lot_sales_record *record,
                    lot_day day, lot_quantity lost, bool had_no_stock) {
    record->lost = lot_add_within_range(record->lost, lost);
    enter_sales(span, record, day + 1);
    const size_t count = record->stockout_count;
    if (had_no_stock && count > 0 && record->stockouts[count - 1].last == day - 1) {
        record->stockouts[count - 1].last = day;
    } else if (had_no_stock && (count < record->stockout_room ||
                                move_stockouts(arena, record, record->stockouts))) {
        record->stockouts[record->stockout_count++] = (lot_day_range){day, day};
    }
}
