/* Random whole-number items with clashing rules, and an oracle that tries every order in every
 * period from every total. */
#ifndef TESTS_ITEMS_H
#define TESTS_ITEMS_H

#include "tests/solver/core/problems.h"

enum { ITEM_PERIODS = 85 };

/* `item` points into the rest. */
typedef struct {
    lot_item item;
    lot_quantity demand[ITEM_PERIODS], receipts[ITEM_PERIODS], safety[ITEM_PERIODS];
    lot_quantity capacity[ITEM_PERIODS], most[ITEM_PERIODS];
    cost_storage costs;
} item_sample;

/* What a plan is judged by, in falling priority. An infinite excess marks a broken rule. */
typedef struct {
    double excess, cost, bought;
} merit;

void roll_item(dice *d, size_t periods, item_sample *s);
merit oracle_merit(const lot_item *item, const lot_quantity *plan);
merit oracle_best_merit(const lot_item *item);

#endif
