/* What the answer says of each supplier that is listed or named. */
#pragma once

#include "api/request/object.h"
#include "api/text/index.h"

/* Of suppliers that share items. */
typedef struct {
    double cost, gap; /* the cost is that of their items too */
    lot_group_baseline each_alone, fixed_cycle;
} api_group_result;

/* Of a supplier at one location. Those of one supplier stand together. */
typedef struct {
    const api_name *id;
    const api_name *location;       /* may be NULL */
    const lot_supplier *terms;      /* NULL unless it has some */
    const lot_delivery *deliveries; /* for each period; NULL unless it has terms and items */
    size_t periods;
    const api_group_result *group;
} api_supplier_result;

typedef struct {
    api_index ids;                  /* of the accounts */
    api_supplier_result *suppliers; /* in the order of `ids` */
    double cost, gap;               /* of all of them */
    bool looks_beyond;              /* some item's demand continues, so there is no lower bound */
} api_supplier_results;

/* Its fixed costs and fees. */
double api_supplier_cost(const api_supplier_result *supplier);
