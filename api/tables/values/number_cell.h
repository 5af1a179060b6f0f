/* Numbers as people and spreadsheets write them. */
#pragma once

#include <stdbool.h>

enum { API_CELL_NUMBER_SIZE = 64 };

/* Writes the number as JSON, given the decimal mark: '.' or ','. False if the cell is no number
 * under that mark. `*is_percent` says whether the header has a % sign, and is set if the cell has
 * one. */
bool api_read_number_cell(const char *cell, char mark, bool *is_percent,
                          char out[static API_CELL_NUMBER_SIZE]);

/* Whether the cell says that its value is not known, as NA does. */
bool api_is_missing(const char *cell);

/* The sign or the code of a currency in a cell that is a number; otherwise empty. */
const char *api_currency_in(const char *cell);

/* Of the two ways to read a column, which a cell allows. */
typedef enum {
    API_SAYS_NOTHING, /* both give the same, or neither works */
    API_SAYS_FIRST,   /* a point; the day first */
    API_SAYS_SECOND,  /* a comma; the month first */
    API_SAYS_EITHER,  /* both work, and differ */
    API_EVIDENCE_COUNT,
} api_evidence;

api_evidence api_weigh_number(const char *cell);
