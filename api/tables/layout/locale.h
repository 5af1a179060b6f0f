/* Settles each column's decimal mark or order of dates, or says that the file does not.
 *
 * A column's own cells speak first, then the form, and then the table's other columns. */
#pragma once

#include "api/tables/layout/table.h"

/* Also reads the dates, of the rows or of a wide table's headers. `offset` may be NULL. */
bool api_find_locale(const api_import *import, const int *offset, api_table *table);

/* Custom does not hold beside a table with decimal commas. This asks about such a table. */
bool api_check_custom(const api_table tables[static API_TABLE_COUNT], api_problem *problem);

/* How to read a field's value. API_SAYS_NOTHING, with the problem set, if that is open. */
api_evidence api_settle_field(const api_form *form, api_key key, const char *value,
                              api_problem *problem);

/* 0 if the text is no date under that reading. */
lot_day api_day_in(const char *text, api_evidence reading, const int *offset);
