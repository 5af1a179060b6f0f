#include "api/routes/groups.h"

#include <stdlib.h>

#include "api/request/terms.h"
#include "solver/core/sum.h"

api_tie *api_keep_tie(api_pile *pile, const api_outcome *outcome) {
    const api_item *item = &outcome->item;
    const api_name *name = api_name_of(&item->object, API_KEY_ID);
    const char *id = name ? name->plain : "";
    size_t size = sizeof(api_tie) + strlen(id) + 1;
    for (const api_way *way = item->ways; way < item->ways + item->way_count; way++) {
        size += sizeof(api_name) + api_name_size(way->supplier);
    }
    api_tie *tie = api_allocate_in_pile(pile, size);
    if (tie) {
        *tie = (api_tie){.periods = item->rules.periods,
                         .way_count = item->way_count,
                         .joins = outcome->shares_a_cost};
        char *text = (char *)(tie->names + item->way_count);
        for (size_t way = 0; way < item->way_count; way++) {
            tie->names[way] = api_copy_name(item->ways[way].supplier, &text);
        }
        tie->id = memcpy(text, id, strlen(id) + 1);
    }
    return tie;
}

static bool number_suppliers(api_arena *arena, const api_intake *intake, api_groups *groups) {
    api_supplier_outcomes *outcomes = &groups->outcomes;
    const api_suppliers *suppliers = &intake->suppliers;
    outcomes->ids = (api_index){.arena = arena};
    for (size_t s = 0; s < suppliers->ids.count; s++) {
        api_number_of(&outcomes->ids, suppliers->ids.names[s]);
    }
    for (api_tie **tie = groups->ties; tie < groups->ties + intake->pile.count; tie++) {
        for (size_t way = 0; *tie && way < (*tie)->way_count; way++) {
            (*tie)->numbers[way] = api_number_of(&outcomes->ids, (*tie)->names[way].plain);
        }
    }
    outcomes->suppliers =
        api_allocate_zeros(arena, outcomes->ids.count, sizeof *outcomes->suppliers);
    for (size_t s = 0; !arena->failed && s < suppliers->ids.count; s++) {
        const api_supplier *supplier = &suppliers->listed[s];
        outcomes->suppliers[s].id = api_name_of(&supplier->object, API_KEY_ID);
        outcomes->suppliers[s].terms = api_has_terms(supplier) ? &supplier->terms : NULL;
    }
    return !arena->failed;
}

static size_t root_of(size_t *parents, size_t supplier) {
    while (parents[supplier] != supplier) {
        supplier = parents[supplier] = parents[parents[supplier]];
    }
    return supplier;
}

static void link_suppliers(api_tie *tie, api_supplier_outcome *suppliers, size_t *parents) {
    for (size_t way = tie->way_count; way-- > 0;) {
        api_supplier_outcome *supplier = &suppliers[tie->numbers[way]];
        supplier->id = supplier->id ? supplier->id : &tie->names[way];
        if (supplier->periods > 0 && supplier->periods != tie->periods) {
            tie->odd_one = supplier;
        }
    }
    tie->joins &= !tie->odd_one;
    for (size_t way = 0; !tie->odd_one && way < tie->way_count; way++) {
        suppliers[tie->numbers[way]].periods = tie->periods;
        parents[root_of(parents, tie->numbers[way])] = root_of(parents, tie->numbers[0]);
    }
}

static int compare_ids(const void *first, const void *second, void *ties) {
    const uint32_t a = *(const uint32_t *)first;
    const uint32_t b = *(const uint32_t *)second;
    const int order = strcmp(((api_tie **)ties)[a]->id, ((api_tie **)ties)[b]->id);
    return order ? order : (a > b) - (a < b);
}

/* The search depends on the order of its items, so that must not be the request's. */
static size_t sort_by_id(const api_groups *groups, size_t item_count, uint32_t *order) {
    size_t count = 0;
    for (size_t i = 0; i < item_count; i++) {
        if (groups->ties[i] && groups->ties[i]->joins) {
            order[count++] = (uint32_t)i;
        }
    }
    qsort_r(order, count, sizeof *order, compare_ids, groups->ties);
    return count;
}

/* Counts each group's items and suppliers or, once they have room, lists them. Suppliers are listed
 * as the group's own items name them, so that the rest of the request has no bearing on its plan.
 */
static void call_roll(const api_groups *groups, const uint32_t *order, size_t item_count,
                      bool lists) {
    memset(groups->places, 0, groups->outcomes.ids.count * sizeof *groups->places);
    for (size_t k = 0; k < item_count; k++) {
        const uint32_t i = order[k];
        const api_tie *tie = groups->ties[i];
        api_group *group = groups->group_of[tie->numbers[0]];
        if (lists) {
            group->items[group->item_count] = i;
        }
        group->item_count++;
        for (const size_t *s = tie->numbers; s < tie->numbers + tie->way_count; s++) {
            if (groups->outcomes.suppliers[*s].terms && groups->places[*s] == 0) {
                groups->places[*s] = (uint32_t)++group->supplier_count;
            }
            if (lists && groups->places[*s] > 0) {
                group->suppliers[groups->places[*s] - 1] = (uint32_t)*s;
            }
        }
    }
}

bool api_form_groups(api_arena *arena, const api_intake *intake, api_groups *groups) {
    if (!number_suppliers(arena, intake, groups)) {
        return false;
    }
    const size_t count = groups->outcomes.ids.count;
    size_t *parents = api_allocate(arena, count, sizeof *parents);
    uint32_t *order = api_allocate(arena, intake->pile.count, sizeof *order);
    api_group *all = api_allocate(arena, count, sizeof *all);
    groups->group_of = api_allocate(arena, count, sizeof(api_group *));
    groups->jobs = api_allocate(arena, count, sizeof(api_group *));
    groups->places = api_allocate(arena, count, sizeof *groups->places);
    if (arena->failed) {
        return false;
    }
    for (size_t s = 0; s < count; s++) {
        parents[s] = s;
        all[s] = (api_group){.outcome = {.each_alone.comparable = true,
                                         .fixed_cycle = {.comparable = true, .every = 1}}};
    }
    for (size_t i = 0; i < intake->pile.count; i++) {
        if (groups->ties[i]) {
            link_suppliers(groups->ties[i], groups->outcomes.suppliers, parents);
        }
    }
    for (size_t s = 0; s < count; s++) {
        groups->group_of[s] = &all[root_of(parents, s)];
        groups->outcomes.suppliers[s].group = &groups->group_of[s]->outcome;
    }
    const size_t joining = sort_by_id(groups, intake->pile.count, order);
    call_roll(groups, order, joining, false);
    for (api_group *group = all; group < all + count; group++) {
        if (group->item_count > 0) {
            groups->jobs[groups->job_count++] = group;
            group->items = api_allocate(arena, group->item_count, sizeof *group->items);
            group->suppliers = api_allocate(arena, group->supplier_count, sizeof *group->suppliers);
            group->item_count = group->supplier_count = 0;
        }
    }
    if (!arena->failed) {
        call_roll(groups, order, joining, true);
    }
    return !arena->failed;
}

void api_total_groups(const api_pile *pile, api_groups *groups) {
    api_supplier_outcomes *outcomes = &groups->outcomes;
    for (size_t i = 0; i < pile->count; i++) {
        const api_tie *tie = groups->ties[i];
        if (tie && !tie->joins && !tie->odd_one) {
            api_group_outcome *group = &groups->group_of[tie->numbers[0]]->outcome;
            group->cost += pile->costs[i];
            group->each_alone.cost += pile->costs[i];
            group->fixed_cycle.cost += pile->costs[i];
        }
    }
    lot_sum cost = {0};
    for (size_t s = 0; s < outcomes->ids.count; s++) {
        lot_sum_add(&cost, api_supplier_cost(&outcomes->suppliers[s]));
    }
    outcomes->cost = lot_sum_value(cost);
    for (size_t i = 0; i < groups->job_count; i++) {
        outcomes->gap += groups->jobs[i]->outcome.gap;
    }
}
