/* An item's rows of the CSV answer. */
#pragma once

#include "api/answer/csv_row.h"
#include "api/request/item.h"

void api_write_order_row(api_writer *out, api_dialect dialect, const api_item *item,
                         const lot_item_result *result, const lot_order *order);

/* `supplier` may be NULL. */
void api_write_advice_row(api_writer *out, api_dialect dialect, const api_item *item,
                          const lot_advice *advice, const api_name *supplier);

/* Shortfalls, excesses, losses, what expires, and notes. */
void api_write_warning_rows(api_writer *out, api_dialect dialect, const api_item *item,
                            const lot_item_result *result);

void api_write_error_row(api_writer *out, api_dialect dialect, const api_object *item,
                         const api_problem *problem);
