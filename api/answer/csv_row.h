/* One row of the CSV answer. */
#pragma once

#include "api/text/writer.h"

typedef struct {
    char separator, decimal_mark;
} api_dialect;

/* A text that is NULL and a number that is 0 leave their cells empty. */
typedef struct {
    const char *action, *item, *name, *supplier;
    api_day release_date, date;
    size_t release_period, period;
    lot_quantity quantity;
    uint64_t packs;
    const double *value; /* may be NULL */
    const char *detail;
} api_csv_row;

/* With a byte-order mark, without which a spreadsheet misreads accents. */
void api_write_csv_header(api_writer *out, api_dialect dialect);

void api_write_csv_row(api_writer *out, api_dialect dialect, const api_csv_row *row);
