/* A workbook as plain text: its list of sheets, its styles, its shared text and its one sheet, with
 * a form feed between them. */
#pragma once

#include "api/text/text.h"
#include "tests/support/random.h"

/* A small table of demand, with a cell of each type. */
extern const char sample_parts[];

/* The XLSX file. */
api_text pack_parts(lot_arena *arena, api_text parts);

/* Changes an element, an attribute or a text, and keeps the XML well formed. Returns the size. */
size_t mutate_parts(rng *d, char *parts, size_t size, size_t room);

/* These plan it, and return whether something was ordered. */
bool try_workbook(api_text file);
bool try_parts(api_text parts);
