/* What a replay gives. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

/* Each is a sum over the items and the days, but the closing stock is one over the periods. */
typedef struct {
    double sales, served, closing_stock, stock, stock_value, orders, deliveries, cost;
} lot_replay_totals;

typedef struct {
    size_t periods; /* set by the caller */
    size_t skipped; /* the last periods before the start, which no item knows */
    size_t days, runs;
    atomic_size_t planned; /* items, over all runs so far, for any thread to read */
    lot_replay_totals lotsize, reorder_point;
    double z;
    bool has_prices;
} lot_replay;
