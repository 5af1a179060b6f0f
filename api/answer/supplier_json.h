/* Writes the answer's `suppliers`. */
#pragma once

#include "api/answer/supplier_lines.h"
#include "api/answer/supplier_result.h"

void api_write_suppliers(api_writer *out, const api_batch_terms *terms,
                         const api_supplier_results *supplier_results,
                         const api_supplier_lines *orders);
