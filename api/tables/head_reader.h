/* All of the typed request but its items, from the form's fields and the suppliers table. */
#ifndef API_TABLES_HEAD_READER_H
#define API_TABLES_HEAD_READER_H

#include "api/tables/cell_values.h"
#include "api/tables/table_set.h"

bool api_fill_head(const api_filler *f, const api_table_set *set, api_object *request);

#endif
