/* The planner of catalogues: from plain items, a calendar and suppliers to orders, advice and
 * notes.
 *
 * Histories are forecast first, all at once. Then each item is planned alone or, if a supplier of
 * its has terms, with that supplier's group. Any threads may plan different items and groups at
 * once. Results lie in the arena that is passed, and `host` may be NULL. In a list of items, any
 * may be NULL. False means that memory ran out, or that the host said to stop. */
#pragma once

#include "solver/catalogue/result.h"

/* Gives each item with a history its `forecast`, and counts the lines that were left out because
 * they are dated from the calendar's start on. */
bool lot_forecast_items(const lot_calendar *calendar, lot_catalogue_item *const *items,
                        size_t count, lot_arena *arena, const lot_host *host, size_t *later_lines);

/* As if no supplier had terms. Returns the result's status. */
lot_status lot_plan_item(const lot_planning_terms *terms, const lot_catalogue_item *item,
                         lot_arena *arena, const lot_host *host, lot_item_result *result);

/* Finds the faults that planning would find in the item itself, and whether its demand continues.
 */
lot_status lot_check_catalogue_item(const lot_planning_terms *terms, const lot_catalogue_item *item,
                                    lot_arena *arena, lot_item_result *result);

/* Takes checked items that have a supplier. */
bool lot_form_groups(const lot_planning_terms *terms, lot_catalogue_item *const *items,
                     size_t count, lot_arena *arena, lot_grouping *grouping);

/* Sets the group's totals and its accounts' deliveries. Returns a result for each member, or NULL.
 * A member that has no plan even alone fails, and the others go on without it. */
lot_item_result *lot_plan_group(const lot_planning_terms *terms, const lot_grouping *grouping,
                                lot_supplier_group *group, lot_arena *arena, const lot_host *host);

/* Once all is planned. `costs` has each item's, or NaN if it has no plan. */
void lot_total_groups(const double *costs, lot_grouping *grouping);

/* Corrects rounded demands so that it is the running balance that is rounded, not each value. Each
 * of the arrays of rests may be NULL. */
void lot_round_balance(lot_quantity *demand, size_t periods, bool cumulative, int64_t opening_rest,
                       const int64_t *demand_rests, const int64_t *receipt_rests);
