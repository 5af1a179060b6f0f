/* Says how each table was read: as the answer's `tables`, or in lines for people. */
#ifndef API_TABLES_IMPORT_REPORT_H
#define API_TABLES_IMPORT_REPORT_H

#include "api/tables/table_set.h"

void api_write_readings(api_writer *out, const api_book *book);
void api_tell_readings(api_writer *out, const api_book *book);

#endif
