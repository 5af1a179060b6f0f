#include "solver/catalogue/second_run.h"

#include "solver/catalogue/supply_limits.h"
#include "solver/rules/net_requirements.h"

/* The periods that the next run cannot reach. */
static size_t periods_of_this_run(const lot_prepared_item *item) {
    const lot_calendar *calendar = item->calendar;
    const lot_day day =
        lot_arrival_from(calendar, item->sources->terms->lead_time, calendar->next_run);
    return day ? lot_period_on(calendar, day) - 1 : calendar->periods;
}

static bool looks_repeated(lot_prepared_item *const *items, size_t count) {
    bool has_forecast = false;
    bool has_placed = false;
    for (size_t i = 0; i < count; i++) {
        has_forecast |= items[i]->uncertainty != NULL;
        for (size_t k = 0; !has_placed && k < items[i]->rules.open_order_count; k++) {
            has_placed = lot_may_be_just_placed(items[i], k);
        }
    }
    return has_forecast && has_placed;
}

/* Whether later runs can meet all needs that this one could. False if memory ran out. */
static bool find_if_it_can_wait(const lot_prepared_item *item, const lot_host *host,
                                bool *can_wait) {
    lot_net_requirements net;
    if (lot_find_requirements(&item->rules, NULL, host, &net) != LOT_OK) {
        return false;
    }
    lot_quantity supply = 0;
    const size_t out_of_reach = periods_of_this_run(item);
    for (size_t j = 1; j <= net.periods && supply < LOT_NO_LIMIT; j++) {
        supply = lot_add_limits(supply, j > out_of_reach ? lot_largest_total(net.sources, j) : 0);
        *can_wait &= net.due[j] <= supply;
    }
    lot_release_requirements(&net, host);
    return true;
}

bool lot_leave_orders_to_next_run(lot_prepared_item *const *items, size_t count,
                                  const lot_host *host) {
    bool can_wait = looks_repeated(items, count);
    for (size_t i = 0; can_wait && i < count; i++) {
        /* With a quick source, the slow one's orders must not wait just because they could. */
        can_wait = items[i]->source_count == 1;
        if (can_wait && !find_if_it_can_wait(items[i], host, &can_wait)) {
            return false;
        }
    }
    for (size_t i = 0; can_wait && i < count; i++) {
        size_t *lead_time = &items[i]->source_rules->lead_time;
        *lead_time = (size_t)lot_max((int64_t)*lead_time, (int64_t)periods_of_this_run(items[i]));
        items[i]->rules.lead_time = *lead_time;
    }
    return true;
}
