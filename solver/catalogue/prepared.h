/* An item on its way to lot_plan: in whole counts, by period, and with each source's full terms.
 * Each planning has a new one, which its later steps change. */
#pragma once

#include "solver/catalogue/result.h"
#include "solver/catalogue/unit_scaling.h"
#include "solver/core/cost_model.h"

typedef struct {
    const lot_buying_terms *terms;
    /* The period inside which the lead time ends, or 0, and the first day of arrival in it. */
    size_t partial_period;
    lot_day first_arrival;
    bool may_share; /* it could order in that period, if another item of the supplier does */
    /* By period, if its deliveries are one purchase order with other items'; otherwise NULL. */
    const lot_release_time *releases;
} lot_prepared_source;

/* What leaves the stock on one day. */
typedef struct {
    lot_day day;
    lot_quantity demand, expired;
    lot_quantity firm; /* the part of the demand that is never dropped */
} lot_outflow;

/* An open order within the periods. */
typedef struct {
    lot_line line; /* its period is 0 if it is overdue */
    size_t index;  /* among the item's */
} lot_open_line;

typedef struct {
    lot_uncertainty given;
    lot_safety_levels safety;
    bool has_known_orders;
    bool has_token_holding; /* a cost that is not the buyer's keeps a plan without costs from
                               buying all at once */
} lot_uncertain_demand;

/* Quantities are in the solver's count. */
typedef struct {
    const lot_calendar *calendar;
    lot_catalogue_item stated; /* in that count too */
    lot_unit_scaling scaling;
    lot_item rules;
    size_t source_count;
    lot_prepared_source *sources;
    lot_source *source_rules;          /* one for each source, even if `rules` has none */
    lot_parcel *open_orders;           /* those of `rules` */
    lot_open_line *open_lines;         /* for each of them */
    lot_note overdue, after_end;       /* their totals are in the solver's millionths */
    lot_uncertain_demand *uncertainty; /* NULL without a history or a demand_sd */
    lot_amounts demand_lines;          /* zeros if the demand is one total a period */
    size_t firm_lines;     /* with a history: the first demand lines, which are known orders */
    lot_outflow *outflows; /* by day; NULL unless the days within a period count */
    size_t outflow_count;
    /* Whatever the plan, no need is late, and no open order is to be moved. */
    bool is_always_served;
} lot_prepared_item;

/* NULL if it fails, which the result then explains. */
lot_prepared_item *lot_state_rules(const lot_calendar *calendar, const lot_catalogue_item *stated,
                                   lot_arena *arena, lot_item_result *result);

/* One of lot_way_to_buy, with what it inherits. */
lot_buying_terms lot_full_terms(const lot_catalogue_item *item, size_t way);

/* 0 before the first period, and one more than the last after that. */
static inline uint32_t lot_period_of_line(const lot_prepared_item *item, lot_line line) {
    return line.date ? lot_period_on(item->calendar, line.date)
                     : (uint32_t)lot_min(line.period, (int64_t)item->rules.periods + 1);
}

/* Some may be empty. */
static inline size_t lot_count_open_orders(const lot_item *rules) {
    return rules->scheduled_receipts ? rules->periods : rules->open_order_count;
}
