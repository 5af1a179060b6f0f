/* Dynamic programming over curves, forwards.
 *
 * A stage is one way to buy in one period. Its curve gives the best (excess, cost) so far for each
 * number of packs ordered. It is the minimum of the curve before, which is to order nothing, and of
 * each family of orders; a period's last stage adds carrying and excess. What all plans pay alike
 * is left out.
 *
 * A curve is exact only up to a width above the corridor's floor, or it would grow with the
 * horizon. Beyond that it is one line, the tail, that is nowhere above the true curve. Each step
 * keeps that order, so the last curve's least point is a lower bound for all plans. If the way back
 * from there never enters a tail, it is a real plan at that very cost, and so a best one. */
#ifndef SOLVER_RULES_STAGES_H
#define SOLVER_RULES_STAGES_H

#include <assert.h>

#include "solver/rules/state_bounds.h"

/* A long horizon keeps only one curve in each block of stages. The others are worked out again on
 * the way back, which is quick because by then their upper end is known. */
typedef struct {
    lot_menu menu;
    const lot_host *host;
    lot_span *corridor;
    int64_t width;
    bool weighs_excess;
    size_t count, block;
    lot_curve *curves; /* one for each place in a block, then the first of each block */
    size_t kept_room;  /* in all of them */
    lot_curve best, option, combed, spare[2];
    uint64_t steps, most_steps;
} lot_stages;

/* Stages count from 1; stage 0 has ordered nothing. */
static inline size_t lot_period_of(const lot_stages *s, size_t stage) {
    return s->menu.needs->way_count == 1
               ? stage
               : (stage + s->menu.needs->way_count - 1) / s->menu.needs->way_count;
}

static inline size_t lot_way_of(const lot_stages *s, size_t stage) {
    return stage - 1 - (lot_period_of(s, stage) - 1) * s->menu.needs->way_count;
}

static inline lot_curve *lot_curve_of(const lot_stages *s, size_t stage) {
    assert(s->block > 0);
    return &s->curves[stage < s->block   ? stage
                      : stage % s->block ? stage % s->block
                                         : s->block + stage / s->block];
}

/* The last point of the stage's curve that is not in its tail. */
static inline int64_t lot_last_exact(const lot_stages *s, size_t stage) {
    const lot_span bounds = s->corridor[lot_period_of(s, stage)];
    return bounds.high - bounds.low > s->width ? bounds.low + s->width : bounds.high;
}

/* The caller sets the menu and the host, and ends with lot_close_stages even if this is false. */
bool lot_open_stages(lot_stages *s);
void lot_close_stages(const lot_stages *s);

/* Works out a stage's curve from the one before. */
lot_status lot_advance(lot_stages *s, size_t stage);

#endif
