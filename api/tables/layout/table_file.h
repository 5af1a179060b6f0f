/* Brings each table's file or sheet into a grid, and finds its row of headers. */
#pragma once

#include "api/tables/layout/table.h"

/* The caller sets the tables' kinds. Those that were sent get an `encoding`. */
bool api_load_tables(const api_import *import, api_table tables[static API_TABLE_COUNT]);
