/* An XLSX file: its sheets, and what their cells refer to. */
#pragma once

#include "api/tables/files/xml_part.h"

enum { API_MAX_SHARED_TEXT = 128 << 20, API_MAX_SHEETS = 256 };

/* How a style shows a number. */
typedef struct {
    bool is_date, is_percent;
    char digits[22]; /* a format such as 00000 or 00-000; otherwise empty */
} api_number_format;

typedef struct {
    const char *name, *relation;
    const api_entry *part;     /* NULL if the archive lacks it */
    bool has_cells, is_hidden; /* a chart has none */
} api_sheet;

typedef struct {
    api_package package;
    api_sheet sheets[API_MAX_SHEETS];
    size_t sheet_count;
    bool is_from_1904;
    api_writer styles; /* an api_number_format for each */
    api_writer shared; /* the texts, each with a NUL, after an empty one */
    api_writer starts; /* a uint32_t for each of them, and for the end */
} api_workbook;

/* NULL if it fails. */
api_workbook *api_open_workbook(const api_reader *reader, const lot_host *host, api_text file);

/* Adds a cell's text to `out`, trimmed, without its escapes, and with a NUL. False if it is too
 * long. */
bool api_keep_cell_text(api_writer *cell, api_writer *out, api_problem *problem);
