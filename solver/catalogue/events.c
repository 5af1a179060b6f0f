#include "solver/catalogue/events.h"

#include <math.h>
#include <stdlib.h>

#include "solver/core/quantity.h"

static const float most_lift = 1e6F; /* of several events at once */

static int lower_case(char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; }

/* Names are typed by hand, years apart. Unlike strcasecmp, this is the same in every locale. */
static int compare_spelling(const char *a, const char *b) {
    for (; *a && lower_case(*a) == lower_case(*b); a++) {
        b++;
    }
    return lower_case(*a) - lower_case(*b);
}

/* Of two that begin together, one with a factor comes first, and so counts. */
static int compare_events(const void *first, const void *second) {
    const lot_dated_event *a = *(const lot_dated_event *const *)first;
    const lot_dated_event *b = *(const lot_dated_event *const *)second;
    int order = compare_spelling(a->name, b->name);
    order = order ? order : a->days.first - b->days.first;
    order = order ? order : b->has_factor - a->has_factor;
    order = order ? order : a->days.last - b->days.last;
    return order ? order : (a->factor > b->factor) - (a->factor < b->factor);
}

static int compare_event_names(const void *a, const void *b) {
    return compare_spelling(*(const char *const *)a, *(const char *const *)b);
}

/* When the day begins, in buckets from the history's end, by the sales of its days. */
static double time_of(const lot_forecast_grid *grid, lot_day day) {
    const lot_periods past = {grid->starts[0], grid->division.length, 0};
    /* A week that is dated on its last day has its bucket six days late. */
    day += grid->division.start > grid->calendar->starts[0] ? LOT_WEEKDAYS - 1 : 0;
    if (day >= grid->division.start || day <= past.start) {
        return day >= grid->division.start ? 0 : -(double)grid->past;
    }
    const size_t bucket = lot_period_holding(past, day) - 1;
    double before = 0;
    double all = 0;
    for (lot_day each = grid->starts[bucket]; each < grid->starts[bucket + 1]; each++) {
        before += each < day ? grid->weekdays[lot_weekday(each)] : 0;
        all += grid->weekdays[lot_weekday(each)];
    }
    return (double)bucket - (double)grid->past + (all > 0 ? before / all : 0);
}

static lot_event_list list_of(lot_arena *arena, const lot_forecast_grid *grid,
                              const lot_catalogue_item *item) {
    const size_t own = item->events.count;
    const size_t count = own + item->shared_events.count;
    const lot_event_list list = {count, lot_new(arena, count, sizeof(lot_event)),
                                 lot_new(arena, count, sizeof(const lot_dated_event *))};
    if (arena->failed) {
        return (lot_event_list){0};
    }
    for (size_t i = 0; i < count; i++) {
        list.dated[i] = i < own ? &item->events.list[i] : &item->shared_events.list[i - own];
    }
    qsort(list.dated, count, sizeof(const lot_dated_event *), compare_events);
    for (size_t i = 0; i < count; i++) {
        const lot_dated_event *event = list.dated[i];
        list.events[i] = (lot_event){.from = time_of(grid, event->days.first),
                                     .to = time_of(grid, event->days.last + 1),
                                     .has_factor = event->has_factor,
                                     .factor = event->factor};
    }
    return list;
}

/* Returns the number of names. */
static size_t number_kinds(lot_arena *arena, lot_event_list *const *lists, size_t count,
                           size_t events) {
    const char **names = lot_new(arena, events, sizeof *names);
    size_t found = 0;
    for (size_t i = 0; names && i < count; i++) {
        for (size_t k = 0; k < lists[i]->count; k++) {
            names[found] = lists[i]->dated[k]->name;
            found += found == 0 || compare_spelling(names[found], names[found - 1]) != 0;
        }
    }
    if (found == 0) {
        return 0;
    }
    qsort(names, found, sizeof *names, compare_event_names);
    size_t kinds = 1;
    for (size_t i = 1; i < found; i++) {
        names[kinds] = names[i];
        kinds += compare_spelling(names[kinds], names[kinds - 1]) != 0;
    }
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < lists[i]->count; k++) {
            const char **name = bsearch(&lists[i]->dated[k]->name, names, kinds, sizeof *names,
                                        compare_event_names);
            lists[i]->events[k].kind = (size_t)(name - names);
        }
    }
    return kinds;
}

lot_event_list *lot_list_events(lot_arena *arena, const lot_forecast_grid *grid,
                                lot_catalogue_item *const *items, size_t count, size_t *kinds) {
    lot_event_list *lists = lot_new_zeros(arena, count, sizeof *lists);
    lot_event_list **distinct = lot_new(arena, count, sizeof(lot_event_list *));
    size_t distinct_count = 0;
    size_t events = 0;
    size_t sharer = count; /* the last item with none but shared events, whose list others take */
    for (size_t i = 0; !arena->failed && i < count; i++) {
        const lot_catalogue_item *item = items[i];
        if (item->events.count == 0 && sharer < count &&
            item->shared_events.list == items[sharer]->shared_events.list &&
            item->shared_events.count == items[sharer]->shared_events.count) {
            lists[i] = lists[sharer];
            continue;
        }
        lists[i] = list_of(arena, grid, item);
        distinct[distinct_count++] = &lists[i];
        events += lists[i].count;
        sharer = item->events.count == 0 ? i : sharer;
    }
    *kinds = arena->failed ? 0 : number_kinds(arena, distinct, distinct_count, events);
    return arena->failed ? NULL : lists;
}

static float *open_lifts(lot_arena *arena, size_t days) {
    float *lifts = lot_new(arena, days, sizeof *lifts);
    for (size_t day = 0; lifts && day < days; day++) {
        lifts[day] = 1;
    }
    return lifts;
}

bool lot_lift_days(lot_arena *arena, const lot_event_list *list, const float *factors,
                   lot_sales_forecast *forecast) {
    const lot_calendar *calendar = forecast->grid->calendar;
    const lot_day start = calendar->starts[0];
    const lot_day end = calendar->starts[calendar->periods];
    float *lifts = NULL;
    lot_day covered = start; /* by the earlier events of the kind */
    for (size_t i = 0; i < list->count; i++) {
        const lot_dated_event *event = list->dated[i];
        covered = i > 0 && list->events[i].kind == list->events[i - 1].kind ? covered : start;
        const lot_day from = (lot_day)lot_max(event->days.first, covered);
        const lot_day until = (lot_day)lot_min(event->days.last + 1, end);
        if (from >= until) {
            continue;
        }
        if (isnan(factors[i])) {
            const lot_dated_event *other = forecast->unknown_event;
            forecast->unknown_event = other && other->days.first <= from ? other : event;
            continue;
        }
        forecast->lifts = lifts = lifts ? lifts : open_lifts(arena, (size_t)(end - start));
        for (lot_day day = from; lifts && day < until; day++) {
            lifts[day - start] = fminf(lifts[day - start] * factors[i], most_lift);
        }
        covered = until;
    }
    return !arena->failed;
}
