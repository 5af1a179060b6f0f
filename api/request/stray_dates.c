/* All but a few lines at each end are taken to be right. From there the range grows outwards, day
 * by day, until it meets a gap that is long, longer than its own gaps, and no likely chance. */
#include "api/request/stray_dates.h"

#include <math.h>

#include "api/text/writer.h"
#include "solver/core/quantity.h"

enum {
    /* "A few" are ten lines, as one order may have, but never over a third of all. */
    FEW_LINES = 10,
    LEAST_LINES_A_STRAY = 3,
    /* In a large history it is a twentieth of the lines, on a thousandth as many days. */
    LINES_A_STRAY_LINE = 20,
    LINES_A_STRAY_DAY = 1000,
    /* Firms close for weeks, so a gap is long from half a year on. */
    LONG_GAP = 183,
    /* Four weeks are enough before up to three last lines that no start bears out: each of the days
     * between would count as one without sales. */
    LONG_LAST_GAP = 28,
    FEW_LAST_LINES = 3,
    TIMES_THE_LONGEST_GAP = 2,
};

/* Each gap near an end is tried, so this warns of about one sparse history in a thousand. */
static const double UNLIKELY = 1e-4;

typedef struct {
    lot_day day;
    size_t lines;
} dated_lines;

/* The days from `first` to `last` among those with lines, and the gaps between them. */
typedef struct {
    const dated_lines *first, *last;
    lot_day shortest, longest;
} core;

static void add_gap(core *c, lot_day gap) {
    c->shortest = c->shortest == 0 || gap < c->shortest ? gap : c->shortest;
    c->longest = gap > c->longest ? gap : c->longest;
}

/* Time goes in days, or in weeks or months if the lines seem to be totals of those. Each such step
 * has lines with one unknown probability. This is the chance of so many empty steps in a row, by
 * Laplace's rule of succession. */
static double chance_of_gap(const core *c, lot_day gap) {
    const double step =
        c->shortest == 7 || (c->shortest >= 28 && c->shortest <= 31) ? c->shortest : 1;
    const double filled = (double)(c->last - c->first);
    const double empty = (c->last->day - c->first->day) / step - filled;
    double chance = 1;
    for (ptrdiff_t i = 1; i <= c->last - c->first + 1 && chance >= UNLIKELY; i++) {
        chance *= (empty + (double)i) / (empty + (double)i + gap / step - 1);
    }
    return chance;
}

static bool is_far(const core *c, lot_day gap, lot_day least) {
    return gap > least && gap > TIMES_THE_LONGEST_GAP * c->longest &&
           chance_of_gap(c, gap) < UNLIKELY;
}

/* The days that have lines, in order. */
static api_writer list_days(lot_arena *arena, const lot_day *days, size_t count) {
    api_writer list = api_open_writer(arena, 0);
    lot_day_range all = {INT32_MAX, 0};
    for (size_t i = 0; i < count; i++) {
        all.first = days[i] > 0 && days[i] < all.first ? days[i] : all.first;
        all.last = days[i] > all.last ? days[i] : all.last;
    }
    const size_t length = all.last > 0 ? (size_t)(all.last - all.first) + 1 : 0;
    uint32_t *lines = lot_new_zeros(arena, length, sizeof *lines);
    for (size_t i = 0; lines && i < count; i++) {
        if (days[i] > 0) {
            lines[days[i] - all.first]++;
        }
    }
    for (size_t i = 0; lines && i < length; i++) {
        if (lines[i] > 0) {
            API_APPEND(&list, dated_lines, ((dated_lines){all.first + (lot_day)i, lines[i]}));
        }
    }
    lot_free_early(arena, lines);
    return list;
}

/* Passes over the few lines at one end. `step` is 1 from the first day, or −1 from the last. */
static const dated_lines *pass_few(const dated_lines *end, ptrdiff_t step, int64_t all_lines) {
    int64_t lines = lot_max(lot_min(FEW_LINES, all_lines / LEAST_LINES_A_STRAY),
                            all_lines / LINES_A_STRAY_LINE);
    for (int64_t days = lot_max(FEW_LINES, all_lines / LINES_A_STRAY_DAY);
         days > 0 && (int64_t)end->lines <= lines; days--) {
        lines -= (int64_t)end->lines;
        end += step;
    }
    return end;
}

static size_t count_lines(const dated_lines *from, const dated_lines *until) {
    size_t lines = 0;
    for (; from < until; from++) {
        lines += from->lines;
    }
    return lines;
}

static bool grow_forwards(core *c, const dated_lines *end, lot_day start) {
    if (c->last + 1 == end) {
        return false;
    }
    const dated_lines *next = c->last + 1;
    const lot_day gap = next->day - c->last->day;
    const bool is_doubtful = next->day >= start && end - next <= FEW_LAST_LINES &&
                             count_lines(next, end) <= FEW_LAST_LINES;
    if (is_far(c, gap, is_doubtful ? LONG_LAST_GAP : LONG_GAP)) {
        return false;
    }
    add_gap(c, gap);
    c->last++;
    return true;
}

static bool grow_backwards(core *c, const dated_lines *first) {
    if (c->first == first || is_far(c, c->first->day - c->first[-1].day, LONG_GAP)) {
        return false;
    }
    add_gap(c, c->first->day - c->first[-1].day);
    c->first--;
    return true;
}

/* `end` follows the last day. */
static core find_core(const dated_lines *first, const dated_lines *end, lot_day start) {
    const int64_t lines = (int64_t)count_lines(first, end);
    core c = {.first = pass_few(first, 1, lines), .last = pass_few(end - 1, -1, lines)};
    for (const dated_lines *at = c.first; at < c.last; at++) {
        add_gap(&c, at[1].day - at->day);
    }
    while (grow_forwards(&c, end, start) || grow_backwards(&c, first)) {
    }
    return c;
}

lot_day_range api_find_usual_days(lot_arena *arena, const lot_day *days, size_t count,
                                  lot_day start) {
    const api_writer list = list_days(arena, days, count);
    if (arena->failed || list.end == list.start) {
        return (lot_day_range){1, INT32_MAX};
    }
    /* Until no line is left out, so that the rest, if it is sent again, gives the same plan. */
    core c = {.first = (const void *)list.start,
              .last = (const dated_lines *)(const void *)list.end - 1};
    for (ptrdiff_t before = PTRDIFF_MAX; c.last - c.first < before;) {
        before = c.last - c.first;
        c = find_core(c.first, c.last + 1, start);
    }
    return (lot_day_range){c.first->day, c.last->day};
}

void api_warn_of_stray_dates(api_warnings *warnings, const api_place *place, lot_day day,
                             size_t count, lot_day_range usual) {
    char dates[3][API_DATE_LENGTH + 1];
    api_describe(api_new_warning(warnings), API_DOUBTFUL_VALUE, place,
                 "%s lies far from the rest of the history, which runs from %s to %s. Sales with "
                 "such dates were left out: %zu. Check their years.",
                 api_date_text(day, dates[0]), api_date_text(usual.first, dates[1]),
                 api_date_text(usual.last, dates[2]), count);
}

/* The periods of the longest array count as lines too. */
static lot_day_range find_usual_days_of_items(lot_arena *arena, const lot_calendar *calendar,
                                              lot_catalogue_item *const *items, size_t count) {
    api_writer days = api_open_writer(arena, 0);
    size_t longest = 0;
    for (size_t i = 0; i < count; i++) {
        const lot_amounts sales = items[i] ? items[i]->history : (lot_amounts){0};
        for (size_t k = 0; sales.lines && k < sales.count; k++) {
            API_APPEND(&days, lot_day, sales.lines[k].date);
        }
        longest = !sales.lines && sales.count > longest ? sales.count : longest;
    }
    for (size_t back = days.end > days.start ? longest : 0; back > 0; back--) {
        API_APPEND(&days, lot_day, lot_earlier_period_start(calendar->division, back));
    }
    const lot_day_range usual = api_find_usual_days(
        arena, (const void *)days.start, API_COUNT_IN(&days, lot_day), calendar->starts[0]);
    lot_free_early(arena, days.start);
    return usual;
}

bool api_leave_out_stray_lines(api_warnings *warnings, const lot_calendar *calendar,
                               lot_catalogue_item *const *items, size_t count) {
    const lot_day_range usual = find_usual_days_of_items(warnings->arena, calendar, items, count);
    size_t strays = 0;
    api_place place = {0};
    lot_day day = 0;
    for (size_t i = 0; i < count; i++) {
        if (!items[i] || !items[i]->history.lines) {
            continue;
        }
        const api_field *sales = api_item_of(items[i])->object.fields[API_KEY_HISTORY];
        uint32_t left = 0;
        for (size_t k = 0; k < sales->count; k++) {
            if (!api_is_stray(usual, sales->lines[k].date)) {
                sales->lines[left] = sales->lines[k];
                sales->quantities[left++] = sales->quantities[k];
            } else if (strays++ == 0) {
                place = api_element_place(sales, k);
                day = sales->lines[k].date;
            }
        }
        items[i]->history.count = left;
    }
    if (strays > 0) {
        api_warn_of_stray_dates(warnings, &place, day, strays, usual);
    }
    return !warnings->arena->failed;
}
