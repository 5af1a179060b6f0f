/* Dynamic programming over value functions, forwards.
 *
 * A stage is one source in one period. Its value function gives the best (excess, cost) so
 * far for each number of packs ordered. It is the minimum of the value function before, which is to
 * order nothing, and of each family of orders; a period's last stage adds carrying and excess. What
 * all plans pay alike is left out.
 *
 * A value function is exact only up to a width above the lower state bound, or it would grow with
 * the horizon. Beyond that it is one line, the tail, that is nowhere above the true value function.
 * Each step keeps that order, so the last value function's least point is a lower bound for all
 * plans. If backtracking from there never enters a tail, it is a real plan at that very cost, and
 * so a best one. */
#pragma once

#include <assert.h>

#include "solver/rules/state_bounds.h"

/* A long horizon keeps only one value function in each block of stages. The others are worked out
 * again on backtracking, which is quick because by then their upper end is known. */
typedef struct {
    lot_order_options options;
    const lot_host *host;
    lot_span *state_bounds;
    int64_t *reorder_bounds; /* they hold if `has_reorder_bounds` */
    bool has_reorder_bounds;
    int64_t width;
    bool weighs_excess;
    size_t count, block;
    lot_value_function *functions; /* one for each place in a block, then the first of each block */
    size_t kept_room;              /* in all of them */
    lot_value_function best, option, stepped, spare[2];
    uint64_t steps, most_steps;
} lot_stages;

/* Stages count from 1; stage 0 has ordered nothing. */
static inline size_t lot_period_of(const lot_stages *s, size_t stage) {
    return s->options.net->source_count == 1
               ? stage
               : (stage + s->options.net->source_count - 1) / s->options.net->source_count;
}

static inline size_t lot_stage_source(const lot_stages *s, size_t stage) {
    return stage - 1 - (lot_period_of(s, stage) - 1) * s->options.net->source_count;
}

static inline lot_value_function *lot_values_of(const lot_stages *s, size_t stage) {
    assert(s->block > 0);
    return &s->functions[stage < s->block   ? stage
                         : stage % s->block ? stage % s->block
                                            : s->block + stage / s->block];
}

/* The last point of the stage's value function that is not in its tail. */
static inline int64_t lot_last_exact(const lot_stages *s, size_t stage) {
    const lot_span bounds = s->state_bounds[lot_period_of(s, stage)];
    return bounds.high - bounds.low > s->width ? bounds.low + s->width : bounds.high;
}

/* The caller sets the order options and the host, and ends with lot_close_stages even if this is
 * false. */
bool lot_open_stages(lot_stages *s);
void lot_close_stages(const lot_stages *s);

/* Works out a stage's value function from the one before. */
lot_status lot_advance(lot_stages *s, size_t stage);
