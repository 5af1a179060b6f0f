/* The items' parts of an answer, as threads finish them in any order. */
#pragma once

#include <pthread.h>

#include "api/answer/fragment.h"

typedef struct {
    const api_supplier_line *lines;
    size_t count;
} api_item_lines;

typedef struct {
    api_style style;
    lot_arena *arena;
    pthread_mutex_t lock; /* of the arena and the totals */
    size_t count;
    api_text *texts;       /* one for each item, with room for another before and after them */
    double *costs;         /* NaN for an error */
    api_item_lines *lines; /* NULL unless the style is by supplier */
    size_t orders, warnings;
    bool has_cost;
    atomic_size_t answered;
    /* A line's account is one of the grouping's or, without that, the number of its supplier's
     * name. */
    const lot_grouping *grouping;
    api_index suppliers;
} api_results;

/* These return false if memory ran out. */
bool api_open_results(api_results *results, lot_arena *arena, api_style style, size_t count);
bool api_add_result(api_results *results, size_t index, api_fragment fragment);
