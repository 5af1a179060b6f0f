/* An item on its way to lot_plan: in whole counts, by period, and with each source's full terms.
 * Each planning has a new one, which its later steps change. */
#pragma once

#include "solver/catalogue/result.h"
#include "solver/catalogue/unit_scaling.h"
#include "solver/core/cost_model.h"
#include "solver/forecast/safety_stock.h"

typedef struct {
    const lot_buying_terms *terms;
    /* The period inside which the lead time ends, or 0, and the first day of arrival in it. */
    size_t partial_period;
    lot_day first_arrival;
    bool is_too_dear; /* for forecast demand */
    bool may_share;   /* it could order in that period, if another item of the supplier does */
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
    double *sd; /* that of `given` */
    lot_rhythm rhythm;
    lot_day next_arrival;    /* the first of the next run; 0 without a calendar */
    lot_day *first_arrivals; /* in each period, of any run; NULL if no day within one counts */
    lot_safety_levels safety;
    double prompted;              /* as in lot_trial */
    lot_quantity *closing_stocks; /* the computed safety stock of `rules` */
    const lot_quantity *known;    /* with a history: the known orders of each period */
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
    lot_day *needed_from; /* for each period, a day before which no new order need come, or NULL */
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

bool lot_has_dated_demand(const lot_prepared_item *item);

/* For each period, the open orders as early as they can come. NULL if memory ran out. */
lot_quantity *lot_total_receipts(lot_arena *arena, const lot_item *rules);

/* With the open orders that are due after the last period. */
lot_quantity lot_stock_and_open_orders(const lot_prepared_item *item);

static inline lot_quantity lot_overdue_demand(const lot_prepared_item *item) {
    return lot_quantity_of(fmin(fmax(item->overdue.demand.total, 0), (double)LOT_MAX_QUANTITY) /
                           LOT_UNIT);
}

static inline lot_quantity lot_add_within_range(lot_quantity a, lot_quantity b) {
    return lot_max(lot_min(a + b, 2 * LOT_MAX_QUANTITY), -2 * LOT_MAX_QUANTITY);
}

/* Some may be empty. */
static inline size_t lot_count_open_orders(const lot_item *rules) {
    return rules->scheduled_receipts ? rules->periods : rules->open_order_count;
}
