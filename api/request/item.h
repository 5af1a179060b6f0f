/* An item of /plan, from its keys to what the solver takes. */
#pragma once

#include "api/request/lines.h"
#include "solver/catalogue/unit_scaling.h"

/* What the items of a batch share. Any of the pointers may be NULL. */
typedef struct {
    const api_object *defaults;
    const api_field *labels;
    const lot_calendar *calendar;
    const int *offset; /* of utc_offset, in minutes */
    lot_rule rules[API_RULE_COUNT];
    size_t rule_count;
    bool compares; /* even if it names no rule, as suppliers have baselines of their own */
    bool brief;
} api_batch_terms;

/* Reads and checks the top level of a request. Faults that show in the defaults alone fail it. */
bool api_read_batch_terms(const api_reader *reader, const api_object *request,
                          api_batch_terms *terms);

/* Checks the object's arrays against the calendar or the labels, if there are any. */
bool api_check_shared_periods(const api_batch_terms *terms, const api_object *object,
                              api_problem *problem);

/* One way to buy an item: a source with what it inherits, or else the item itself. */
typedef struct {
    const api_object *object;
    lot_lead_time lead;
    const api_name *supplier;          /* may be NULL */
    const struct api_supplier *listed; /* NULL unless `suppliers` has it */
    const api_name
        *account;     /* the supplier at the item's location, as a key; NULL without a supplier */
    bool is_unlisted; /* `suppliers` is given, and lacks it */
    /* The period inside which the lead time ends, or 0, and the first day of arrival in it. */
    size_t partial_period;
    lot_day first_arrival;
    bool may_share; /* it could order in that period, if another item of the supplier does */
} api_source;

/* What leaves the stock on one day. */
typedef struct {
    lot_day day;
    lot_quantity demand, expired;
    lot_quantity firm; /* the part of the demand that is never dropped */
} api_outflow;

/* Quantities are in the solver's count. It points into itself, so it must not be moved. */
typedef struct {
    const api_batch_terms *terms;
    api_object object;
    struct api_history *history;         /* NULL without one */
    struct api_uncertainty *uncertainty; /* NULL without a history or a demand_sd */
    api_unit_scaling scaling;
    lot_item rules;
    size_t source_count;
    api_source *sources;
    lot_source *source_rules;                /* one for each source, even if `rules` has none */
    const api_line **open_lines;             /* for each of rules.open_orders */
    api_out_of_horizon out_of_horizon[2][2]; /* of the demand and of the receipts */
    lot_parcel *open_orders;                 /* those of `rules` */
    const api_field *demand_lines, *receipt_lines; /* NULL if they came as one total a period */
    size_t firm_lines;     /* with a history: the first demand lines, which are known orders */
    api_outflow *outflows; /* by day; NULL unless the days within a period count */
    size_t outflow_count;
    bool
        is_always_served; /* whatever the plan, no need is late, and no open order is to be moved */
} api_item;

/* The caller sets the terms, and fills the object from JSON or from tables. This checks the item's
 * own keys, and gives it the defaults. */
bool api_take_defaults(const api_reader *reader, api_item *item);

/* After that, and once any history has its forecast. */
bool api_prepare_item(const api_reader *reader, api_item *item);
