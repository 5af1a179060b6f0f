/* Finds which items must be planned together: those whose suppliers are linked by shared items. */
#ifndef API_ROUTES_GROUPS_H
#define API_ROUTES_GROUPS_H

#include "api/routes/batch_reader.h"

/* What is kept of an item that has suppliers, from its first reading. */
typedef struct {
    const char *id; /* empty if it has none */
    size_t periods, way_count;
    bool joins;                          /* a supplier of its has terms */
    const api_supplier_outcome *odd_one; /* one whose first item has another number of periods */
    size_t numbers[LOT_MAX_SOURCES];     /* of its suppliers */
    api_name names[];
} api_tie;

typedef struct {
    api_group_outcome outcome;
    uint32_t *items, *suppliers; /* those that join, and those with terms */
    size_t item_count, supplier_count;
} api_group;

typedef struct {
    api_tie **ties; /* for each item; NULL if it has no supplier, or is an error */
    api_supplier_outcomes outcomes;
    api_group **group_of; /* for each supplier */
    uint32_t *places;     /* for each supplier, 1 + its place in its group's list, or 0 */
    api_group **jobs;     /* the groups that have items to plan together */
    size_t job_count;
} api_groups;

/* These return false or NULL if memory ran out. */

/* For any thread. */
api_tie *api_keep_tie(api_pile *pile, const api_outcome *outcome);

/* Once every item has been read. */
bool api_form_groups(api_arena *arena, const api_intake *intake, api_groups *groups);

/* Once every item has its answer. */
void api_total_groups(const api_pile *pile, api_groups *groups);

#endif
