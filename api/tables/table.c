#include "api/tables/table.h"

#include <stdio.h>
#include <string.h>

const char *api_role_name(api_role role) {
    static const char *const names[] = {"item", "expires", "ignore"};
    return role < API_KEY_COUNT ? api_keys[role].name : names[role - API_KEY_COUNT];
}

bool api_locate_in_table(api_problem *problem, const api_table *table, size_t row,
                         const api_column *column) {
    api_locate(problem,
               (api_origin){api_table_names[table->kind], column ? column->header : NULL, row + 1});
    return false;
}

void api_offer_column(api_problem *problem, const api_table *table, api_role role,
                      const api_column *column) {
    char prefix[64];
    snprintf(prefix, sizeof prefix, "%s.%s=", api_table_names[table->kind], api_role_name(role));
    problem->field = "column";
    api_offer(problem, prefix, column->header);
}
