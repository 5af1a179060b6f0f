#include "solver/catalogue/supply_limits.h"

#include "solver/catalogue/history.h"
#include "solver/rules/net_requirements.h"

typedef struct {
    size_t count;
    lot_source_rules rules[LOT_MAX_SOURCES];
    bool is_dearer[LOT_MAX_SOURCES];
} source_list;

static source_list checked_sources(const lot_prepared_item *item) {
    source_list all = {.count = item->source_count};
    for (size_t i = 0; i < all.count; i++) {
        lot_check_source(&item->rules, i, &all.rules[i], NULL);
    }
    return all;
}

/* The stock after a period's open orders, if the sources that are not dearer bring all they can. */
static lot_quantity with_cheap_supply(const source_list *all, size_t period, lot_quantity stock) {
    for (size_t i = 0; i < all->count; i++) {
        const lot_quantity most = all->is_dearer[i] ? 0 : lot_largest_total(&all->rules[i], period);
        stock = lot_min(stock + lot_min(most, 2 * LOT_MAX_QUANTITY), 4 * LOT_MAX_QUANTITY);
    }
    return stock;
}

lot_quantity *lot_own_capacity(lot_arena *arena, lot_prepared_item *item, size_t source) {
    lot_levels *capacity = &item->source_rules[source].capacity;
    lot_quantity *each = lot_new(arena, item->rules.periods, sizeof *each);
    for (size_t j = 1; each && j <= item->rules.periods; j++) {
        each[j - 1] = lot_limit_at(*capacity, j);
    }
    *capacity = (lot_levels){.each = each};
    item->rules.capacity = item->rules.sources ? item->rules.capacity : *capacity;
    return each;
}

/* Its order is one more, and serves at most the demand until the usual source can deliver. */
static double extra_cost(const lot_prepared_item *item, const source_list *all, size_t source) {
    const lot_source_rules *usual = &all->rules[item->uncertainty->rhythm.source];
    const lot_source_rules *own = &all->rules[source];
    lot_quantity gap = 0;
    for (size_t j = 0; j < item->uncertainty->rhythm.last_due; j++) {
        gap += item->rules.demand[j];
    }
    gap = lot_max(gap, own->pack);
    return (lot_purchase(&own->model, 1, gap) - lot_purchase(&usual->model, 1, gap) +
            (own->lead_time < usual->lead_time ? lot_fixed_cost(own, 1, gap) : 0)) /
           lot_units(gap);
}

static void keep_to_known_orders(const lot_prepared_item *item, const source_list *all,
                                 const lot_quantity *receipts, size_t source,
                                 lot_quantity *capacity) {
    const lot_item *rules = &item->rules;
    const lot_source_rules *own = &all->rules[source];
    lot_quantity stock = lot_max(rules->initial_inventory, 0);
    lot_quantity owed = stock - rules->initial_inventory;
    for (size_t j = 1; j <= rules->periods; j++) {
        stock = with_cheap_supply(all, j, stock + receipts[j - 1]) - rules->demand[j - 1];
        owed += lot_min(lot_max(-stock, 0), rules->firm_demand[j - 1]);
        stock = lot_max(stock, 0);
        const lot_quantity most = lot_largest_total(own, j);
        capacity[j - 1] = owed > 0 ? lot_min(most, lot_round_up(own, j, owed)) : 0;
        owed = lot_max(owed - capacity[j - 1], 0);
        /* It may deliver in the period inside which its lead time ends, too. */
        if (j > 1 && j == own->lead_time + 1) {
            capacity[j - 2] = capacity[j - 1];
        }
    }
}

bool lot_limit_dear_sources(lot_arena *arena, lot_prepared_item *item) {
    const lot_uncertain_demand *u = item->uncertainty;
    if (item->source_count < 2 || u->given.aim != LOT_AIM_AT_LEAST_COST) {
        return true;
    }
    source_list all = checked_sources(item);
    for (size_t i = 0; i < all.count; i++) {
        all.is_dearer[i] = extra_cost(item, &all, i) > u->given.shortage_cost;
    }
    const lot_quantity *receipts = lot_total_receipts(arena, &item->rules);
    for (size_t i = 0; !arena->failed && i < all.count; i++) {
        item->sources[i].is_too_dear = all.is_dearer[i];
        lot_quantity *capacity = all.is_dearer[i] ? lot_own_capacity(arena, item, i) : NULL;
        if (capacity) {
            keep_to_known_orders(item, &all, receipts, i, capacity);
        }
    }
    return !arena->failed;
}

static bool may_be_from(const lot_prepared_item *item, lot_line line, size_t source) {
    const lot_lead_time lead = item->sources[source].terms->lead_time;
    const lot_day first = line.date && line.period ? lot_first_arrival(item->calendar, lead) : 0;
    return first > 0 && line.date == lot_max(first, lot_arrival_day(item->calendar, line.period)) &&
           lot_is_due(item->calendar,
                      lot_find_release(item->calendar, lead, line.period, line.date));
}

bool lot_may_be_just_placed(const lot_prepared_item *item, size_t open_order) {
    bool may_be = false;
    for (size_t source = 0; item->open_lines && source < item->source_count; source++) {
        may_be |= may_be_from(item, item->open_lines[open_order].line, source);
    }
    return may_be && (item->uncertainty || lot_has_dated_demand(item));
}

bool lot_reserve_capacity(lot_arena *arena, lot_prepared_item *item) {
    lot_quantity *capacities[LOT_MAX_SOURCES] = {0};
    const bool counts = item->uncertainty || lot_has_dated_demand(item);
    const size_t last_due = item->uncertainty ? item->uncertainty->rhythm.last_due : 0;
    for (size_t i = 0; counts && i < item->rules.open_order_count; i++) {
        const lot_line line = item->open_lines[i].line;
        lot_quantity left = item->open_orders[i].quantity;
        for (size_t k = 0; k < item->source_count; k++) {
            if (!lot_limit_is_set(item->source_rules[k].capacity) || item->sources[k].is_too_dear ||
                !((line.period > 0 && line.period <= last_due) || may_be_from(item, line, k))) {
                continue;
            }
            capacities[k] = capacities[k] ? capacities[k] : lot_own_capacity(arena, item, k);
            if (!capacities[k]) {
                return false;
            }
            lot_quantity *room = &capacities[k][line.period - 1];
            const lot_quantity taken = *room == LOT_NO_LIMIT ? 0 : lot_min(left, *room);
            *room -= taken;
            left -= taken;
        }
    }
    return true;
}

/* If the cheap sources cannot keep up, the dearer ones are needed all along, and may fill it. */
static void refill_cheaply(const lot_prepared_item *item, const lot_quantity *receipts) {
    const lot_item *rules = &item->rules;
    const lot_uncertain_demand *u = item->uncertainty;
    source_list all = checked_sources(item);
    for (size_t i = 0; i < all.count; i++) {
        all.is_dearer[i] = extra_cost(item, &all, i) > 0;
    }
    lot_quantity surplus = 0;
    for (size_t j = u->rhythm.last_due; j <= rules->periods; j++) {
        surplus = with_cheap_supply(&all, j, surplus) - rules->demand[j - 1];
    }
    lot_quantity stock = rules->initial_inventory;
    for (size_t j = 1; j <= rules->periods && (surplus >= 0 || j < u->rhythm.last_due); j++) {
        const lot_within_period within =
            rules->within ? rules->within[j - 1] : (lot_within_period){0};
        stock = with_cheap_supply(&all, j, stock + receipts[j - 1]) - rules->demand[j - 1];
        stock = lot_max(stock + within.lost - within.expired, 0);
        u->closing_stocks[j - 1] = lot_min(u->closing_stocks[j - 1], stock);
    }
}

/* Known orders come on top. The limit is in whole packs, and none if that is under a minimum. */
static void limit_to_smallest_sale(lot_prepared_item *item, lot_quantity *limits) {
    const lot_item *rules = &item->rules;
    lot_source_rules source;
    lot_check_source(rules, item->uncertainty->rhythm.source, &source, NULL);
    const lot_quantity most =
        lot_max(lot_quantity_of(item->stated.forecast->smallest_of_few * item->scaling.factor),
                source.least);
    lot_quantity firm = 0;
    for (size_t j = 0; j < rules->periods; j++) {
        firm = lot_min(firm + rules->firm_demand[j], LOT_MAX_QUANTITY);
    }
    const lot_quantity room = most + firm - lot_stock_and_open_orders(item);
    const lot_quantity packs = lot_divide_down(room, source.pack) * source.pack;
    lot_quantity limit = (packs < source.least ? 0 : lot_min(packs, LOT_MAX_QUANTITY)) - firm;
    for (size_t j = 0; j < rules->periods; j++) {
        limits[j] = limit = lot_min(limit + rules->firm_demand[j], LOT_MAX_QUANTITY);
    }
    item->rules.order_limit = limits;
}

bool lot_limit_forecast_orders(lot_arena *arena, lot_prepared_item *item) {
    const lot_quantity *receipts =
        item->source_count > 1 ? lot_total_receipts(arena, &item->rules) : NULL;
    if (receipts) {
        refill_cheaply(item, receipts);
    }
    lot_quantity *limits = item->stated.forecast && item->stated.forecast->smallest_of_few > 0
                               ? lot_new(arena, item->rules.periods, sizeof *limits)
                               : NULL;
    if (limits) {
        limit_to_smallest_sale(item, limits);
    }
    return !arena->failed;
}
