/* What a header says, on its own, about its column. */
#pragma once

#include "api/tables/table.h"

/* Whether a table of this kind can have such a column. Demand is long or wide. */
bool api_takes_role(api_table_kind kind, bool wide, api_role role);

/* API_ROLE_COUNT if the kind of table has no role of that name. */
api_role api_role_named(api_table_kind kind, const char *name);

typedef enum { API_NO_MATCH, API_WEAK_MATCH, API_STRONG_MATCH, API_EXACT_MATCH } api_match;

/* The role that suits the header best, or API_ROLE_IGNORE. */
api_role api_match_header(api_table_kind kind, bool wide, const char *header, api_match *match);

/* Whether a `column` field speaks of this header. */
bool api_rule_names(const api_column_rule *rule, api_table_kind kind, const char *header);

/* Whether the text is nothing but a word such as Total. */
bool api_is_total(const char *text);

/* Whether it begins or ends with such a word. */
bool api_mentions_total(const char *text);
