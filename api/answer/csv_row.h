/* One row of the CSV answer, or of the same answer as a workbook. */
#pragma once

#include "api/text/writer.h"

typedef struct {
    char separator, decimal_mark;
    bool has_location, is_workbook;
} api_dialect;

/* A text that is NULL and a number that is 0 leave their cells empty. */
typedef struct {
    const char *action, *item, *name, *supplier;
    lot_day release_date, date;
    size_t release_period, period;
    lot_quantity quantity;
    uint64_t packs;
    const double *value; /* may be NULL */
    const char *detail, *location;
} api_csv_row;

#define API_COLUMN_NAMES                                                                           \
    "action,item,name,supplier,release_date,date,release_period,period,quantity,packs,value,"      \
    "detail"

/* With a byte-order mark, without which a spreadsheet misreads accents. */
void api_write_csv_header(api_writer *out, api_dialect dialect);

void api_write_csv_row(api_writer *out, api_dialect dialect, const api_csv_row *row);
