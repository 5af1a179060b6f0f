/* What planning gives: an item's orders, advice and notes, and its suppliers' deliveries.
 * Quantities are in the units in which the item was stated. */
#pragma once

#include "solver/catalogue/item.h"

typedef struct {
    size_t period, source; /* the second is for lot_way_to_buy */
    lot_day date;
    lot_release_time release;
    lot_quantity quantity;
    uint64_t packs; /* 0 without an order_multiple */
    double value;   /* NaN without a price */
} lot_order;

typedef struct {
    enum { LOT_EXPEDITE, LOT_POSTPONE, LOT_CANCEL } action;
    size_t period, to_period; /* the second is 0 for a cancellation */
    lot_day date, to_date;
    lot_quantity quantity;
    size_t line; /* an index into the item's open orders */
} lot_advice;

typedef enum {
    LOT_NO_CARRYING_COST,
    LOT_OVERDUE,
    LOT_AFTER_END,
    LOT_UNLISTED_SUPPLIER,
    LOT_RAISED_FOR_MINIMUM,
    LOT_STOPPED_SELLING,
    LOT_NO_HISTORY,
    LOT_ONE_OFF_SALE,
    LOT_ASSUMED_STOCKOUT,
    LOT_FEW_SALES,
    LOT_LARGE_ORDER,
    LOT_UNKNOWN_EVENT,
    LOT_NOTE_CODES,
} lot_note_code;

typedef struct {
    size_t count;
    double total; /* in units */
} lot_line_total;

typedef struct {
    bool is_open_order; /* or else demand */
    size_t index;
} lot_line_index;

typedef struct {
    lot_note_code code;
    lot_day_range days;    /* of a stockout or event; the first is also that of the oldest line */
    lot_line_index oldest; /* of those that are overdue */
    lot_line_total demand, open_orders; /* the lines that are overdue, or after the end */
    const char *supplier;               /* that is not listed */
    const char *event;                  /* the name of an unknown one */
    lot_quantity quantity;              /* by which it is raised, or of a large order */
    double sales;                       /* of a one-off, or the smallest of few */
} lot_note;

/* What an item with uncertain demand was planned for. */
typedef struct {
    const lot_quantity *demand, *safety_stock; /* for each period */
    double mean, sd, fill_rate;                /* as in lot_safety_levels */
    double trend;                              /* as in lot_item_forecast; NaN without a history */
    double rate; /* of sales: the mean, but of a week where the periods are days */
    /* The stock and open orders less the overdue known orders, and the least of that at which the
     * item has no due order of its own. */
    lot_quantity position, reorder_level;
} lot_planned_forecast;

typedef struct {
    lot_status status; /* unless it is LOT_OK, only the fault is set */
    lot_fault fault;
    size_t faulty_line; /* 1 + the index of the line with which a period's total is too large */
    size_t periods;
    lot_item_plan best;
    lot_baseline *baselines; /* one for each of the rules to compare with */
    lot_order *orders;
    lot_advice *advice;
    lot_note *notes;
    size_t order_count, advice_count, note_count;
    const lot_planned_forecast *forecast; /* NULL if demand is certain */
    bool warns;                           /* of a shortfall, an excess or a loss */
    bool may_lose, warns_of_loss; /* a forecast that is dropped may be too little to mention */
    bool has_cost;                /* of ordering or of carrying, or it has but one period */
    bool has_open_orders, demand_continues;
} lot_item_result;

/* Of suppliers that share items. */
typedef struct {
    double cost, gap; /* the cost is that of their items too */
    lot_group_baseline each_alone, fixed_cycle;
} lot_group_totals;

/* A supplier at one location, where its terms hold apart. */
typedef struct {
    const char *supplier, *location;
    const lot_listed_supplier *listed;
    size_t item, source;            /* the first to name it; the item is SIZE_MAX if the list was */
    const lot_supplier *terms;      /* NULL unless it has some */
    const lot_delivery *deliveries; /* for each period; NULL unless it has terms and items */
    size_t periods;                 /* of its items; 0 without any */
    double cost;                    /* its fixed costs and fees */
    struct lot_supplier_group *group;
    uint32_t place; /* 1 + its index in the group's accounts, or 0 */
} lot_account;

typedef struct {
    const lot_catalogue_item *item; /* NULL if it was not given */
    uint32_t accounts[LOT_MAX_SOURCES];
    bool joins;                    /* a supplier of its has terms, so it is planned with a group */
    const lot_account *mismatched; /* one whose first item has another number of periods */
} lot_member;

typedef struct lot_supplier_group {
    lot_group_totals totals;
    lot_member **members;   /* those that join */
    lot_account **accounts; /* those with terms */
    size_t member_count, account_count;
    lot_delivery *deliveries;
} lot_supplier_group;

typedef struct {
    lot_member *members; /* for each item */
    /* Those of one supplier stand together: the listed ones first, and the others as items name
     * them. */
    lot_account *accounts;
    lot_supplier_group **groups; /* those that have items to plan together */
    size_t member_count, account_count, group_count;
    double cost, gap; /* of all accounts */
} lot_grouping;
