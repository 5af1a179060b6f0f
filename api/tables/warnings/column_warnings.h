/* Warns of the ignored columns that look as if they bear on the plan. */
#pragma once

#include "api/tables/items/table_set.h"

bool api_warn_of_columns(const api_import *import, const api_table_set *set);
