/* The request's `suppliers`, and how an item's keys go with them. */
#pragma once

#include "api/request/item.h"
#include "api/text/index.h"

typedef struct api_supplier {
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

/* Whether its items must be planned together. `supplier` may be NULL. */
bool api_has_terms(const api_supplier *supplier);

/* Finds each source's supplier, and checks the item against its terms. */
bool api_link_suppliers(const api_reader *reader, const api_suppliers *suppliers, api_item *item);
