/* Says how each table was read: as the answer's `tables`, or in lines for people. */
#ifndef API_TABLES_IMPORT_REPORT_H
#define API_TABLES_IMPORT_REPORT_H

#include "api/tables/table_set.h"

void api_write_import_report(api_writer *out, const api_table_set *set);
void api_summarise_import(api_writer *out, const api_table_set *set);

#endif
