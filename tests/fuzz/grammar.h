/* Builds a request's tables, as sheets and as CSV files, with ragged rows, gaps, merged and empty
 * cells, and cells of every type. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Each byte makes one choice, and 0 is the tidy one. Returns whether something was ordered. */
bool try_generated_tables(const uint8_t *bytes, size_t size);
