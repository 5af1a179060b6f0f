/* Takes the tables of a request through each step of reading, and checks them against each other.
 */
#pragma once

#include "api/tables/items/table_set.h"

/* The caller sets the form, and zeros for the rest. */
bool api_read_tables(const api_import *import, api_table_set *set);
