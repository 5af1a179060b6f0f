/* An item of a catalogue as its buyer states it, and what all items share.
 *
 * Zeros mean "not given" throughout. The planner never changes an item, so a caller may copy one,
 * give the copy another demand, stock or max_inventory, and plan that too. */
#pragma once

#include "solver/catalogue/calendar.h"
#include "solver/lotsize.h"

/* What rounding to millionths takes from a quantity counts in these parts of a millionth. */
#define LOT_RESTS_PER_MILLIONTH INT64_C(1000000000000)

/* In a history, a period whose sales are not known. */
#define LOT_NOT_KNOWN LOT_NO_LIMIT

/* When a line's quantity counts: on its date, or without one in its period, from 1. */
typedef struct {
    uint32_t period;
    lot_day date;
} lot_line;

/* One quantity for all periods, or an array with one for each period or for each line. */
typedef struct {
    const lot_quantity *values;
    const int64_t *rests; /* may be NULL */
    const lot_line *lines;
    uint32_t count;
    bool is_array;
} lot_amounts;

/* The same for money and rates, which have no lines. */
typedef struct {
    const double *values;
    uint32_t count;
    bool is_array;
} lot_figures;

typedef enum { LOT_BY_DEFAULT, LOT_NO, LOT_YES } lot_option;

typedef struct {
    lot_amounts from;
    lot_figures unit_cost;
} lot_price_break;

typedef struct {
    const char *id;
    lot_supplier terms;
} lot_listed_supplier;

/* Whether its items must be planned together. `supplier` may be NULL. */
static inline bool lot_has_terms(const lot_listed_supplier *supplier) {
    return supplier && (supplier->terms.fixed_cost.each || supplier->terms.fixed_cost.every > 0 ||
                        supplier->terms.min_value > 0);
}

/* One way to buy an item. Here and below, the members mean what they do in lot_item. */
typedef struct {
    const char *supplier;
    const lot_listed_supplier *listed; /* that supplier, if it is one of the listed ones */
    lot_lead_time lead_time;
    lot_figures lead_time_sd_days;
    lot_figures fixed_cost, unit_cost;
    struct {
        const lot_price_break *tiers;
        uint32_t count; /* at most LOT_MAX_TIERS */
        lot_break_kind kind;
    } breaks;
    lot_amounts min_order, order_multiple, max_order, capacity;
} lot_buying_terms;

/* A promotion, or a feast that moves. Those of one name, which may be empty, have similar effects.
 */
typedef struct {
    const char *name;
    lot_day_range days;
    bool has_factor;
    double factor;
} lot_dated_event;

typedef struct {
    const lot_dated_event *list;
    size_t count;
} lot_dated_events;

typedef struct {
    lot_buying_terms terms;
    /* At most LOT_MAX_SOURCES, each with a supplier. What one does not give, it has from `terms`.
     */
    const lot_buying_terms *sources;
    size_t source_count;
    const char *id, *location;
    size_t periods; /* those of the calendar, if there is one */
    /* With a history, the demand is that of the known orders. The lots that expire are lines. */
    lot_amounts demand, initial_inventory, open_orders, expiring_stock, safety_stock, max_inventory;
    lot_figures holding_cost, carrying_rate, annual_carrying_rate;
    size_t expedite_within;
    lot_option lost_sales, demand_continues; /* by default, whether demand is uncertain */
    lot_option discontinued;
    /* Dated lines, or whole periods that end where that of the calendar's start begins. */
    lot_amounts history;
    const lot_day_range *stockouts;
    size_t stockout_count;
    lot_dated_events events, shared_events;    /* both count; many items may point at the second */
    const char *group;                         /* of items that share a season */
    const struct lot_sales_forecast *forecast; /* from lot_forecast_items; a history needs it */
    lot_figures demand_sd, fill_rate, shortage_cost;
} lot_catalogue_item;

enum { LOT_RULE_COUNT = LOT_GROFF + 1 };

typedef struct {
    const lot_calendar *calendar;         /* dates, days and histories need it */
    const lot_listed_supplier *suppliers; /* NULL if there is no list, which is not an empty one */
    size_t supplier_count;
    double effort;
    bool due_only; /* orders and advice that can wait for the next run are left out */
    lot_rule rules[LOT_RULE_COUNT]; /* to compare each plan with */
    size_t rule_count;
} lot_planning_terms;

static inline lot_series lot_series_of(lot_figures figures) {
    return figures.is_array ? (lot_series){.each = figures.values}
                            : (lot_series){.every = figures.values ? *figures.values : 0};
}

static inline lot_levels lot_levels_of(lot_amounts amounts) {
    return amounts.is_array ? (lot_levels){.each = amounts.values}
                            : (lot_levels){.every = amounts.values ? *amounts.values : 0};
}

/* Its sources, or else its own terms. */
static inline const lot_buying_terms *lot_way_to_buy(const lot_catalogue_item *item, size_t way) {
    return item->source_count > 0 ? &item->sources[way] : &item->terms;
}

static inline size_t lot_ways_to_buy(const lot_catalogue_item *item) {
    return item->source_count > 0 ? item->source_count : 1;
}
