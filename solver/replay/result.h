/* What a replay gives. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

/* Each is a sum over the items and the periods. */
typedef struct {
    double sales, served, stock, stock_value, orders, deliveries, cost;
} lot_replay_totals;

typedef struct {
    size_t periods;        /* set by the caller */
    size_t skipped;        /* the last periods before the start, which no item knows */
    atomic_size_t planned; /* items, over all periods so far, for any thread to read */
    lot_replay_totals lotsize, reorder_point;
    double z;
    bool has_prices;
} lot_replay;
