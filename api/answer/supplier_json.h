/* Writes the answer's `suppliers`. */
#ifndef API_ANSWER_SUPPLIER_JSON_H
#define API_ANSWER_SUPPLIER_JSON_H

#include "api/answer/supplier_lines.h"
#include "api/answer/supplier_result.h"

void api_write_suppliers(api_writer *out, const api_batch_terms *terms,
                         const api_supplier_results *supplier_results,
                         const api_supplier_lines *orders);

#endif
