/* Gives each column its role. */
#pragma once

#include "api/tables/layout/table.h"

bool api_assign_roles(const api_import *import, api_table *table);

/* Takes a role away again. */
void api_drop_role(api_table *table, api_role role);
