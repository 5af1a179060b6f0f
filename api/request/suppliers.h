/* The request's `suppliers` and `effort`. */
#pragma once

#include "api/request/item.h"

bool api_read_suppliers(const api_reader *reader, const api_object *request,
                        api_batch_terms *terms);
