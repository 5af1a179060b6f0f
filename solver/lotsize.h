/* Exact lot sizing. Needs libm; has no global state and does no I/O.
 *
 * Periods count from 1, and element 0 of an array is period 1. A struct of zeros is a valid
 * default throughout. The caller owns every pointer, and none is kept after a call returns.
 *
 * No struct changes its size or moves a member while the library is liblotsize.so.1. A new member
 * takes its room from `reserved`, which you must leave as zeros, and means "as before" when 0. */
#ifndef LOTSIZE_H
#define LOTSIZE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Whole millionths of a unit, so that rounding noise can never cause an order. */
typedef int64_t lot_quantity;

#define LOT_UNIT INT64_C(1000000)
#define LOT_MAX_QUANTITY (INT64_C(1000000000000) * LOT_UNIT)
#define LOT_NO_LIMIT INT64_MAX
#define LOT_MAX_COST 1e15

enum {
    LOT_MAX_PERIODS = 1000000,
    LOT_MAX_SCAN_PERIODS = 10000,
    LOT_MAX_ITEM_PERIODS = 10000,
    LOT_MAX_TIERS = 16,
    LOT_MAX_SOURCES = 8,
    LOT_MAX_ORDERS = 100000, /* of one item */
};

/* One value for every period or, if `each` is set, one per period. */
typedef struct {
    double every;
    const double *each;
} lot_series;

typedef struct {
    lot_quantity every;
    const lot_quantity *each;
} lot_levels;

typedef enum { LOT_INCREMENTAL, LOT_ALL_UNITS } lot_break_kind;

typedef struct {
    lot_quantity from;
    lot_series unit_cost;
} lot_tier;

typedef struct {
    lot_series fixed_cost;    /* A_j */
    lot_series unit_cost;     /* c_j */
    lot_series carrying_rate; /* I_j; a unit in stock costs I_j·c_j + holding_cost a period */
    lot_series holding_cost;
    lot_break_kind break_kind;
    size_t tier_count;
    const lot_tier *tiers; /* in any order */
    uint64_t reserved[4];
} lot_costs;

typedef enum {
    LOT_OK,
    /* The input is at fault; lot_fault says where. */
    LOT_MISSING,
    LOT_CONFLICT,
    LOT_OUT_OF_RANGE,
    LOT_TOTAL_OUT_OF_RANGE,
    LOT_TOO_MANY,
    LOT_FIRST_DEMAND_NOT_POSITIVE,
    LOT_DEMAND_DECREASES,
    LOT_NOT_CONCAVE,
    /* The input is valid, but there is no proven answer. */
    LOT_COST_OVERFLOW,
    LOT_COSTS_TOO_FAR_APART,
    LOT_TOO_COMPLEX,
    LOT_NO_MEMORY,
    LOT_STOPPED,
} lot_status;

typedef enum {
    LOT_FIELD_NONE,
    LOT_FIELD_DEMAND,
    LOT_FIELD_INITIAL_INVENTORY,
    LOT_FIELD_FIXED_COST,
    LOT_FIELD_UNIT_COST,
    LOT_FIELD_CARRYING_RATE,
    LOT_FIELD_HOLDING_COST,
    LOT_FIELD_BASE_COST,
    LOT_FIELD_SCALE_EXPONENT,
    LOT_FIELD_BREAK_KIND,
    LOT_FIELD_TIERS,
    LOT_FIELD_TIER_FROM,
    LOT_FIELD_TIER_COST,
    LOT_FIELD_COST_FUNCTION,
    LOT_FIELD_OPERATORS,
    LOT_FIELD_ALLOW_COVERED_START,
    LOT_FIELD_SCHEDULED_RECEIPTS,
    LOT_FIELD_SAFETY_STOCK,
    LOT_FIELD_MIN_ORDER,
    LOT_FIELD_ORDER_MULTIPLE,
    LOT_FIELD_CAPACITY,
    LOT_FIELD_MAX_INVENTORY,
    LOT_FIELD_MAX_ORDER,
    LOT_FIELD_SOURCES,
    LOT_FIELD_EXPIRING_STOCK,
    LOT_FIELD_SUPPLIER,
    LOT_FIELD_MIN_VALUE,
    LOT_FIELD_SMALL_ORDER_FEE,
    LOT_FIELD_EFFORT,
    LOT_FIELD_HISTORY,
    LOT_FIELD_DEMAND_SD,
    LOT_FIELD_FILL_RATE,
    LOT_FIELD_SHORTAGE_COST,
} lot_field;

typedef struct {
    lot_field field;
    size_t period;              /* 0 if no one period is at fault */
    size_t tier;                /* an index into lot_costs.tiers, for the two tier fields */
    lot_quantity before, after; /* the running totals around a fault in the demand */
    size_t source;              /* 1 + an index into lot_item.sources, or 0 */
    size_t item, supplier;      /* the same, for lot_plan_together */
    uint64_t reserved[1];
} lot_fault;

struct lot_host;

/* One of several jobs that may run at once. `host` is that of the thread that runs it. */
typedef void lot_job(void *context, size_t index, const struct lot_host *host);

/* Optional services of the caller. With no host, or no `allocate`, memory comes from malloc. */
typedef struct lot_host {
    void *(*allocate)(void *user, size_t bytes); /* aligned as by malloc; may return NULL */
    void (*release)(void *user, void *block);    /* may be NULL */
    /* Told of the steps done since its last call; false ends the work with LOT_STOPPED. */
    bool (*keep_going)(void *user, uint64_t steps);
    void *user;
    /* Runs the job for each index below `count`, on any threads, and returns when none is running.
     * False, which may leave some undone, ends the work with LOT_STOPPED. */
    bool (*for_each)(void *user, size_t count, lot_job *job, void *context);
    uint64_t reserved[3];
} lot_host;

typedef struct {
    double total, fixed, purchase, carrying;
} lot_cost;

/* ---- The paper's model ---- */

/* f_j(x) for x in units: finite, at least 0, and for Algorithm 1 concave and never falling. */
typedef double lot_cost_function(void *user, size_t period, double quantity);

typedef struct {
    size_t periods;                 /* n */
    const lot_quantity *demand;     /* D_j */
    bool demand_is_cumulative;      /* `demand` holds D_1 + … + D_j */
    lot_quantity initial_inventory; /* y_1 */
    lot_costs costs;
    lot_series base_cost;      /* f_j(0) */
    lot_series scale_exponent; /* in (0, 1]; left as zeros, it is 1 */
    /* If set, it stands in for the fixed cost, the price and the base cost. Carrying is added. */
    lot_cost_function *cost_function;
    void *cost_user;
    const char *operators; /* if set, n − 1 of '+', '*' and '^' for Algorithm 2 */
    bool allow_covered_start;
    bool force_scan;
    uint64_t reserved[8];
} lot_problem;

typedef enum { LOT_ENVELOPE, LOT_SCAN } lot_method;

/* The caller points each array at room for n values. */
typedef struct {
    lot_quantity *plan;      /* x_j */
    lot_quantity *inventory; /* y_{j+1} */
    uint32_t *argmin_chain;  /* j_k */
    double *stage_costs;     /* may be NULL; infinite where a stage of Algorithm 2 overflows */
    lot_cost cost;           /* Algorithm 2 sets the total alone */
    lot_method method;
    uint64_t reserved[8];
} lot_solution;

/* Runs Algorithm 1, or Algorithm 2 if there are operators. `host` and `fault` may be NULL. */
lot_status lot_solve(const lot_problem *problem, const lot_host *host, lot_solution *solution,
                     lot_fault *fault);

/* ---- Purchasing rules ---- */

/* One way to buy an item. The members mean what they do in lot_item, and none is inherited. */
typedef struct {
    size_t supplier;
    lot_costs costs; /* carrying is the item's */
    size_t lead_time;
    lot_quantity min_order, order_multiple, max_order;
    lot_levels capacity;
    uint64_t reserved[4];
} lot_source;

typedef struct {
    size_t period;
    lot_quantity quantity;
} lot_parcel;

/* What the days within a period add to its totals, for a caller who knows them. */
typedef struct {
    lot_quantity expired; /* in place of what expiring_stock would give */
    lot_quantity lost;    /* demand that is dropped, as no order can arrive by its day */
    /* The least closing stock, for needs that come before the next arrival. Unlike the safety
     * stock, it has no shortfall. */
    lot_quantity least_stock;
} lot_within_period;

typedef struct {
    size_t periods;
    const lot_quantity *demand;             /* negative for a return */
    const lot_quantity *scheduled_receipts; /* may be NULL */
    lot_quantity initial_inventory;
    lot_costs costs;
    lot_levels safety_stock;
    size_t lead_time;
    lot_quantity min_order, order_multiple;
    /* Left as zeros, these are no limit. In `each`, 0 is a limit and LOT_NO_LIMIT is none. */
    lot_levels capacity, max_inventory;
    lot_quantity max_order; /* a period may then have several orders; 0 is no limit */
    size_t supplier;        /* for lot_plan_together: 1 + an index into its suppliers, or 0 */
    /* These take the place of the item's own order rules, supplier and costs, but for carrying. */
    const lot_source *sources;
    size_t source_count;
    const bool *closed; /* the periods without a working day; may be NULL */
    /* In place of scheduled_receipts, where a period may have several. */
    const lot_parcel *open_orders;
    size_t open_order_count;
    size_t expedite_within; /* open orders may arrive this many periods early */
    /* Parts of the initial inventory, each with the last period in which it can be used. */
    const lot_parcel *expiring_stock;
    size_t expiring_count;
    bool lost_sales;       /* demand that cannot be served in its own period is dropped */
    bool demand_continues; /* the last orders are sized for demand that goes on at its mean */
    const lot_within_period *within; /* one for each period; may be NULL */
    /* From lot_safety_stock; may be NULL. Stock is kept at it, but a dip is no shortfall. Where it
     * is below 0, that much demand is dropped before the first order. */
    const lot_quantity *computed_safety_stock;
    const lot_quantity *firm_demand; /* the part of the demand that is never dropped; may be NULL */
    /* An open order is needed later than it is due only if the stock can spare this much more. */
    lot_quantity postponement_margin;
    /* May be NULL. For each period, the most that the new orders so far may total for the sake of
     * the computed safety stock and of demand that is not firm. The rest of that is dropped. */
    const lot_quantity *order_limit;
    uint64_t reserved[8];
} lot_item;

/* The caller points each array at room for n values. */
typedef struct {
    lot_quantity *plan, *inventory;
    lot_quantity *shortfall, *excess; /* below safety stock, above the maximum; may be NULL */
    lot_cost cost;
    uint64_t steps; /* the part of the work budget that was spent */
    /* Each of the rest may be NULL. */
    lot_quantity *lost, *expired;
    /* What arrives from each source, and what those goods cost: n values for each source in
     * turn. */
    lot_quantity *by_source;
    double *values;
    /* For each open order, or each period's scheduled receipt: the period in which it is needed, or
     * 0 if it is not. One that is needed before it is due is counted in that period.
     * lot_plan_together gives a later period only where postponing pays under the supplier's terms.
     */
    size_t *needed_in;
    lot_quantity raised; /* by lot_plan_together: how much more it buys than it would alone */
    lot_status status;   /* by lot_plan_together: why this item has no plan even alone */
    uint64_t reserved[9];
} lot_item_plan;

/* The steps for an item of up to LOT_BUDGET_PERIODS periods. A longer one gets more, in proportion.
 */
#define LOT_WORK_BUDGET UINT64_C(200000000)
#define LOT_BUDGET_PERIODS 500

/* Finds the plan with the least excess stock, then the least cost, then the least bought, that
 * meets needs as early as the rules allow. `host` and `fault` may be NULL. */
lot_status lot_plan(const lot_item *item, const lot_host *host, lot_item_plan *result,
                    lot_fault *fault);

/* The next order to list when `left` of a period's total remains, under a source's max_order: there
 * are the fewest orders, each as large as those after it allow. */
lot_quantity lot_next_order(const lot_source *source, lot_quantity left);

typedef enum {
    LOT_FOR_LOT,
    LOT_SILVER_MEAL,
    LOT_LEAST_UNIT_COST,
    LOT_PART_PERIOD,
    LOT_GROFF,
} lot_rule;

typedef struct {
    lot_rule rule;      /* set by the caller */
    lot_quantity *plan; /* the caller points it at room for n values */
    lot_cost cost;
    bool
        comparable; /* false if it breaks capacity, or has more excess or shortfall than the best */
    uint64_t reserved[4];
} lot_baseline;

/* Sizes lots by `count` ERP rules. `best` is what lot_plan gave for the same item. */
lot_status lot_compare(const lot_item *item, const lot_item_plan *best, const lot_host *host,
                       lot_baseline *baselines, size_t count);

/* Checks costs on their own, as lot_solve and lot_plan do. `fault` may be NULL. */
lot_status lot_check_costs(const lot_costs *costs, size_t periods, lot_fault *fault);

/* ---- Suppliers ---- */

/* A delivery is all that arrives from one supplier in one period. */
typedef struct {
    lot_series fixed_cost; /* for each delivery */
    double min_value;      /* of a delivery's goods */
    bool accepts_less;     /* a delivery may be worth less, and then pays the fee */
    double small_order_fee;
    uint64_t reserved[4];
} lot_supplier;

#define LOT_LEAST_EFFORT 0.1
#define LOT_MOST_EFFORT 100.0

typedef struct {
    const lot_item *items; /* all with the same number of periods */
    size_t item_count;
    const lot_supplier *suppliers;
    size_t supplier_count;
    double effort; /* multiplies the limit on the work; left as 0, it is 1 */
    uint64_t reserved[4];
} lot_group;

typedef struct {
    double value, fee;
    bool arrives, below_minimum;
    uint64_t reserved[1];
} lot_delivery;

typedef struct {
    double cost;     /* of the items and the suppliers */
    bool comparable; /* false if it breaks a rule */
    size_t every;    /* the periods between deliveries */
    uint64_t reserved[2];
} lot_group_baseline;

typedef struct {
    lot_item_plan *items;     /* the caller prepares one for each item, as for lot_plan */
    lot_delivery *deliveries; /* the caller points it at n for each supplier in turn */
    double cost;              /* of the items and the suppliers */
    double gap;               /* the most that a better plan could save; 0 if it is proven best */
    lot_group_baseline each_alone, fixed_cycle;
    uint64_t steps;
    uint64_t reserved[8];
} lot_group_plan;

/* Plans items that share suppliers. No item has more shortfall or excess than it would have alone.
 * Within that it seeks the fewest deliveries below a minimum that has no fee, and then the least
 * cost. The work is limited in steps, so the result depends on neither time nor threads. */
lot_status lot_plan_together(const lot_group *group, const lot_host *host, lot_group_plan *result,
                             lot_fault *fault);

/* ---- Uncertain demand ---- */

enum { LOT_MAX_HISTORY = 530 }; /* weeks or months */

/* A promotion, or a feast that moves. */
typedef struct {
    size_t kind; /* below the catalogue's `event_kinds`; events of one kind have similar effects */
    /* In periods from the end of the history, so below 0 in the past: the last period is the time
     * from −1 to 0. */
    double from, to;
    bool has_factor; /* or else it is learnt. Of a past event, only a factor of 0 is believed */
    double factor;   /* by which it multiplies the demand */
    uint64_t reserved[1];
} lot_event;

/* An item's sales in units, oldest first. All histories of a catalogue end with the same period. */
typedef struct {
    size_t periods;
    const float *sales; /* below 0 counts as 0 */
    /* The share of each period in which the item could be sold; 0 if its sales are not known. NULL
     * is 1 for all. */
    const float *exposure;
    size_t group; /* below the number of items; those of one group share a season */
    /* By kind, and within a kind by `from`. Where two of a kind overlap, the first counts. */
    const lot_event *events;
    size_t event_count;
} lot_history;

typedef struct {
    const lot_history *items;
    size_t item_count;
    bool is_monthly; /* or else weekly */
    size_t periods;  /* to forecast; at most LOT_MAX_PERIODS */
    size_t event_kinds;
    uint64_t reserved[3];
} lot_catalogue;

typedef struct {
    float *demand, *sd; /* the caller points each at room for the periods */
    double correlation; /* of the errors of any two periods */
    double sale_size;   /* the mean of the periods that have a sale; 0 if it has never sold */
    double one_off;     /* a sale that was so large that it counted as a usual one, or 0 */
    bool has_stopped;   /* its forecast is 0, as it has not sold for too long */
    double trend;       /* the share by which the forecast without its season changes in a year */
    /* The caller may point this at room for each event's factor. That is NaN if it has none, and
     * none can be learnt; it then counts as 1. */
    float *factors;
    double event_error; /* of what an event adds, as a share of that; `sd` includes it */
    uint64_t reserved[1];
} lot_item_forecast;

/* Forecasts all items, which learn their season and their errors from each other. Neither their
 * order nor threads change the result. `host` and `fault` may be NULL. */
lot_status lot_forecast(const lot_catalogue *catalogue, const lot_host *host,
                        lot_item_forecast *results, lot_fault *fault);

#define LOT_LEAST_FILL_RATE 0.5
#define LOT_MOST_FILL_RATE 0.9999

typedef enum {
    LOT_AIM_AT_FILL_RATE,
    LOT_AIM_AT_LEAST_COST,
    LOT_KEEP_SAFETY_STOCK, /* the item's own, for which only the fill rate is found */
} lot_service_aim;

typedef struct {
    const lot_quantity *forecast; /* for each period; NULL if it is the item's demand */
    lot_series sd;                /* of a period's error, in units */
    lot_service_aim aim;
    double fill_rate, shortage_cost; /* for the first aim, and for the second */
    bool has_floor;                  /* the result is no less than the item's own safety stock */
    bool backorders;                 /* demand that is not served waits */
    double unit;                     /* demand comes in whole numbers of this; 0 if it need not */
    double sale_size;                /* as lot_forecast gives it; may be 0 */
    double least_cycle;              /* the periods between its supplier's deliveries; may be 0 */
    /* A fill rate is given up where it would take stock that waits longer than this many periods to
     * be sold. 0 is no limit. */
    double longest_wait;
    uint64_t reserved[4];
} lot_uncertainty;

typedef struct {
    lot_quantity *levels; /* the caller points it at room for n values */
    double mean, sd;      /* of a period, over the lead time and one period more */
    double fill_rate;     /* that planning again in each period is expected to reach */
    uint64_t reserved[4];
} lot_safety_levels;

/* Finds the item's `computed_safety_stock`, by simulating the way in which lot_plan orders it. */
lot_status lot_safety_stock(const lot_item *item, const lot_uncertainty *uncertainty,
                            const lot_host *host, lot_safety_levels *result, lot_fault *fault);

#ifdef __cplusplus
}
#endif

#endif
