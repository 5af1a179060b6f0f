/* What planning would have done in the past, beside a reorder-point rule. */
#pragma once

#include "api/text/writer.h"

/* Each is a sum over the items and the periods. */
typedef struct {
    double sales, served, stock, stock_value, orders, deliveries, cost;
} api_replay_totals;

typedef struct {
    size_t periods; /* 0 without a replay */
    api_replay_totals lotsize, reorder_point;
    double z;
    bool has_prices;
} api_replay_result;

/* The member `replay`, after a comma. */
void api_write_replay(api_writer *out, const api_replay_result *replay);

/* For people. */
void api_summarise_replay(api_writer *out, const api_replay_result *replay);
