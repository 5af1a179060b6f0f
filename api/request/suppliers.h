/* The request's `suppliers`, and how an item's keys go with them. */
#ifndef API_REQUEST_SUPPLIERS_H
#define API_REQUEST_SUPPLIERS_H

#include "api/request/item.h"
#include "api/text/index.h"

typedef struct {
    api_object object;
    lot_supplier terms;
} api_supplier;

typedef struct {
    bool is_given;
    double effort;
    api_index ids;
    api_supplier *listed; /* in the order of `ids` */
} api_suppliers;

bool api_read_suppliers(const api_reader *reader, const api_object *request,
                        const api_batch_terms *terms, api_suppliers *suppliers);

/* NULL if the name is, or if it is not listed. */
const api_supplier *api_find_supplier(const api_suppliers *suppliers, const api_name *name);

/* Whether its items must be planned together. `supplier` may be NULL. */
bool api_has_terms(const api_supplier *supplier);

bool api_check_supplied(const api_suppliers *suppliers, const api_item *item, api_problem *problem);

#endif
