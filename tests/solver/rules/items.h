/* Random whole-number items with clashing rules, and an oracle that tries every order in every
 * period from every total. */
#pragma once

#include "tests/solver/core/problems.h"

enum { ITEM_PERIODS = 85, ITEM_SOURCES = 3, ITEM_PARCELS = 5 };

/* `item` points into the rest. */
typedef struct {
    lot_item item;
    lot_quantity demand[ITEM_PERIODS], receipts[ITEM_PERIODS], safety[ITEM_PERIODS];
    lot_quantity capacity[ITEM_PERIODS], most[ITEM_PERIODS];
    cost_storage costs;
    lot_source sources[ITEM_SOURCES];
    cost_storage source_costs[ITEM_SOURCES];
    lot_quantity source_capacity[ITEM_SOURCES][ITEM_PERIODS];
    lot_parcel open_orders[ITEM_PARCELS], expiring[ITEM_PARCELS];
    bool closed[ITEM_PERIODS];
} item_sample;

/* What a plan is judged by, in falling priority. An infinite excess marks a broken rule. */
typedef struct {
    double excess, cost, bought;
} merit;

/* Stock without new orders, if open orders come as early as they can, and what follows from it. */
typedef struct {
    lot_quantity bare[ITEM_PERIODS], due[ITEM_PERIODS], lost[ITEM_PERIODS], expired[ITEM_PERIODS];
} netting;

void roll_item(rng *d, size_t periods, item_sample *s);

/* Adds sources, maximum orders, closed periods, open orders, expiry and lost sales. */
void roll_more_rules(rng *d, item_sample *s);

size_t oracle_source_count(const lot_item *item);
lot_source oracle_source(const lot_item *item, size_t index);

/* What a total from one source costs in period j + 1, or −1 if no orders add up to it. */
double oracle_total(const lot_item *item, size_t source, size_t j, int64_t units);

size_t oracle_earliest(const lot_item *item, size_t due);
void oracle_net(const lot_item *item, netting *out);

/* `plan` has a total for each source and period. */
merit oracle_merit(const lot_item *item, const lot_quantity *plan);
merit oracle_best_merit(const lot_item *item);
