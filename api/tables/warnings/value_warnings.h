/* Warns of what the tables say that is legal, but unlikely to be meant. */
#pragma once

#include "api/tables/items/table_set.h"

bool api_warn_of_values(const api_import *import, const api_table_set *set);
