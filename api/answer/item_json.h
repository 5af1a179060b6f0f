/* Writes an item's part of the JSON answer, with a comma after it. */
#pragma once

#include "api/request/item.h"
#include "api/text/writer.h"

void api_write_item(api_writer *out, const api_item *item, const lot_item_result *result);

void api_write_failed_item(api_writer *out, const api_object *item, const api_problem *problem);
