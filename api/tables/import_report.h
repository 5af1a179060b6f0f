/* Says how each table was read: as the answer's `tables`, or in lines for people. */
#pragma once

#include "api/tables/items/table_set.h"
#include "api/text/writer.h"

void api_write_import_report(api_writer *out, const api_table_set *set);
void api_summarise_import(api_writer *out, const api_table_set *set);
