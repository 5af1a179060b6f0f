/* Reads a file as far as its header, and gives each column its role. */
#pragma once

#include "api/tables/table.h"

/* The caller sets the table's kind, and zeros for the rest. */
bool api_open_table(const api_reader *reader, const lot_host *host, const api_form *form,
                    api_table *table);
