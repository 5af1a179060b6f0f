/* Writes the answer's `suppliers`. */
#pragma once

#include "api/answer/supplier_lines.h"

void api_write_suppliers(api_writer *out, const api_batch_terms *terms,
                         lot_catalogue_item *const *items, const lot_grouping *all,
                         const api_supplier_lines *orders);
