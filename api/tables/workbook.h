/* An XLSX file: its sheets, and what their cells refer to. */
#pragma once

#include "api/tables/xml_part.h"

enum { API_MAX_SHARED_TEXT = 128 << 20, API_MAX_SHEETS = 256 };

/* How a style shows a number. */
typedef struct {
    bool is_date, is_percent;
    char digits[22]; /* a format such as 00000 or 00-000; otherwise empty */
} api_number_format;

typedef struct {
    const char *name, *relation, *path; /* the path is NULL unless it is a sheet of cells */
    bool is_hidden;
} api_sheet;

typedef struct {
    api_package package;
    api_sheet sheets[API_MAX_SHEETS];
    size_t sheet_count;
    bool is_from_1904;
    api_writer styles; /* an api_number_format for each */
    api_writer shared; /* the texts, each with a NUL, after an empty one */
    api_writer starts; /* a uint32_t for each of them */
} api_workbook;

/* NULL if it fails. */
api_workbook *api_open_workbook(const api_reader *reader, const lot_host *host, api_text file);

/* Adds a cell's text to `out`, trimmed, without its escapes, and with a NUL. False if it is too
 * long. */
bool api_keep_cell_text(api_writer *cell, api_writer *out, api_problem *problem);

static inline size_t api_bytes_in(const api_writer *out) { return (size_t)(out->end - out->start); }

static inline void api_append_offset(api_writer *out, size_t offset) {
    api_write(out, (api_text){(const char *)&(uint32_t){(uint32_t)offset}, sizeof(uint32_t)});
}
