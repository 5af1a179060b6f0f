/* Random groups of items with suppliers, and an oracle that tries every combination of plans. */
#pragma once

#include "tests/solver/rules/items.h"

enum { GROUP_ITEMS = 12, GROUP_SUPPLIERS = 3, TINY_CELLS = 6 };

/* `group` and `result` point into the rest. */
typedef struct {
    lot_group group;
    lot_group_plan result;
    item_sample samples[GROUP_ITEMS];
    lot_item items[GROUP_ITEMS];
    lot_supplier suppliers[GROUP_SUPPLIERS];
    double fixed[GROUP_SUPPLIERS][ITEM_PERIODS];
    lot_item_plan plans[GROUP_ITEMS];
    lot_quantity room[GROUP_ITEMS][2 + ITEM_SOURCES][ITEM_PERIODS];
    lot_delivery deliveries[GROUP_SUPPLIERS * ITEM_PERIODS];
} group_sample;

typedef struct {
    size_t breaches;
    double cost; /* infinite if an item breaks a rule, or has more excess than it must */
} group_merit;

/* Every pack is whole units. */
void roll_group(rng *d, size_t items, size_t periods, group_sample *s);

/* Leaves each item TINY_CELLS ways and periods at most, and a capacity for each. */
void make_tiny(rng *d, group_sample *s);

/* Of the plans in the sample's result. */
group_merit oracle_group_merit(const group_sample *s);

/* Of a tiny group. */
group_merit oracle_best_group_merit(const group_sample *s);
