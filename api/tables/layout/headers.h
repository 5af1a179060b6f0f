/* What a header and the cells below it say about their column. */
#pragma once

#include "api/tables/layout/table.h"

/* Whether a table of this kind can have such a column. Demand is long or wide. */
bool api_takes_role(api_table_kind kind, bool wide, api_role role);

/* API_ROLE_COUNT if the kind of table has no role of that name. */
api_role api_role_named(api_table_kind kind, const char *name);

/* Whether it is an item's key with one value. */
bool api_is_item_key(api_role role);

/* Sets each column's `cells`. */
void api_count_cells(api_table *table);

/* The role may be one that the table cannot have. Without `cells`, only common names count. */
api_meaning api_read_header(api_table_kind kind, bool wide, const char *header,
                            const api_cell_counts *cells);

/* Whether some name for the role fits the header, even if it says something else first. */
bool api_could_be(api_table_kind kind, api_role role, const char *header);

/* Whether a `column` field speaks of this header. */
bool api_rule_names(const api_rule *rule, api_table_kind kind, const char *header);

/* Whether the text is nothing but a word such as Total. */
bool api_is_total(const char *text);

/* Whether it begins or ends with such a word. */
bool api_mentions_total(const char *text);
