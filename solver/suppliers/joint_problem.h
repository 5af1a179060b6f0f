/* The dynamic joint replenishment problem: items that are planned together, and the suppliers'
 * terms that tie them.
 *
 * A slot is one supplier in one period. A cell is one source of an item in one period, and belongs
 * to a slot. Sources without a supplier belong to a last row of slots, which have no terms. */
#pragma once

#include "solver/rules/order_options.h"

/* Work is counted in steps, not by the clock, so that an answer is the same on every machine. Each
 * file's STEPS constants put its work into steps of about ten nanoseconds. */

/* A minimum is missed by this share before it counts, so that noise never asks for another pack. */
static const double lot_minimum_noise = 5e-14;
static const double lot_millionth = 1e-6; /* a quantity of 1, in units */

typedef struct {
    double fixed, minimum, fee;
    bool is_hard;   /* the minimum has no fee, and `fee` is more than any plan would pay */
    bool is_usable; /* something can arrive */
} lot_slot;

typedef struct {
    lot_net_requirements net;
    size_t cells, first_cell;     /* source by source; among those of all items */
    size_t rows[LOT_MAX_SOURCES]; /* each source's first slot */
    lot_quantity *largest;        /* for each cell, the most that can arrive */
    /* By period, from 0. They bound the orders so far, and are in whole packs. Below the ceiling no
     * period has more excess than the item's own best plan gives it. */
    lot_quantity *floor, *ceiling;
    /* What it costs to hold a unit from a period to the end. With that folded into each price, as
     * in the paper, a plan costs the sum of its orders and a constant. */
    double *carry;
    double constant;
    double alone_cost;
    lot_wide alone_excess;
    uint64_t alone_steps;
} lot_joint_item;

/* What arrives in a cell. */
typedef struct {
    uint32_t cell, slot;
    lot_quantity total;
    double value;
} lot_item_line;

/* What one thread needs to plan an item. The plan is left in `lines`. */
typedef struct {
    const lot_host *host;
    lot_item_line *lines;
    size_t line_count;
    lot_quantity *totals; /* a plan cell by cell, for the exact search */
    lot_adjustment *adjustments;
    char *scratch;
    uint64_t steps;
    lot_status status;
} lot_workspace;

enum { LOT_MOST_WORKSPACES = 16, LOT_LEAST_SCRATCH = 192 * 1024, LOT_SCRATCH_PER_OFFER = 512 };
enum { LOT_SCRATCH_PER_TIER = 64 };

typedef struct lot_group_block lot_group_block;

typedef struct {
    const lot_host *host;
    lot_joint_item *items;
    size_t item_count, cells;
    /* Without the periods that demand_continues adds, with its ordinary ones, and with all.
     * Terminal slots have no terms. */
    size_t given, ordinary, periods;
    lot_slot *slots;
    size_t supplier_count, slot_count;
    bool has_minimum;
    double alone_cost; /* of all items, without the suppliers' terms */
    double big_m;      /* more than any plan costs that is worth having */
    lot_workspace workspaces[LOT_MOST_WORKSPACES];
    size_t workspace_count, scratch_size;
    uint64_t steps;
    lot_status status; /* once it is not LOT_OK, all work returns at once */
    lot_group_block *blocks;
} lot_joint_problem;

/* Zeros that last until lot_close_joint_problem. NULL sets the status. */
void *lot_allocate_for_group(lot_joint_problem *joint, size_t count, size_t size);
void lot_close_joint_problem(lot_joint_problem *joint);

/* Counts the steps, with those of the first workspace. False if the work must stop. */
bool lot_count_steps(lot_joint_problem *joint, uint64_t steps);

static inline bool lot_may_go_on(const lot_joint_problem *joint, uint64_t limit) {
    return joint->status == LOT_OK && joint->steps < limit;
}

typedef void lot_item_job(void *context, size_t index, lot_workspace *workspace);

/* Runs the job for each index below `count`, on several threads if the host has them. The jobs must
 * not write to the same place. */
bool lot_for_items(lot_joint_problem *joint, size_t count, lot_item_job *job, void *context);

/* Such a group gets steps enough to prove its best plan. */
enum { LOT_TINY_ITEMS = 4, LOT_TINY_PERIODS = 6, LOT_TINY_CELLS = 256 };
static inline bool lot_is_tiny(const lot_joint_problem *joint) {
    return joint->item_count <= LOT_TINY_ITEMS && joint->given <= LOT_TINY_PERIODS &&
           joint->cells <= LOT_TINY_CELLS;
}

static inline bool lot_slot_has_terms(const lot_slot *slot) {
    return slot->fixed > 0 || slot->minimum > 0;
}

static inline size_t lot_source_at(const lot_joint_item *item, size_t cell) {
    size_t source = 0;
    while (source + 1 < item->net.source_count && cell >= (source + 1) * item->net.periods) {
        source++;
    }
    return source;
}

static inline size_t lot_period_at(const lot_joint_item *item, size_t cell) {
    return cell - lot_source_at(item, cell) * item->net.periods + 1;
}

static inline size_t lot_slot_at(const lot_joint_item *item, size_t cell) {
    return item->rows[lot_source_at(item, cell)] + lot_period_at(item, cell) - 1;
}
