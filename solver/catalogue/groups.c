#include "solver/catalogue/groups.h"

#include <math.h>
#include <stdlib.h>

#include "api/request/bind.h"
#include "solver/core/quantity.h"

/* A source of an item, or with no item a supplier that is listed. */
typedef struct {
    size_t supplier, position, source;
    api_kept_item *kept;
} mention;

static int compare_mentions(const void *first, const void *second) {
    const mention *a = first;
    const mention *b = second;
    return a->supplier != b->supplier ? (a->supplier < b->supplier ? -1 : 1)
                                      : (a->position > b->position) - (a->position < b->position);
}

/* Counts them or, once they have room, lists them. */
static size_t list_mentions(const api_batch_request *request, const api_groups *groups,
                            api_index *names, mention *mentions) {
    size_t count = request->suppliers.ids.count;
    for (size_t s = 0; mentions && s < count; s++) {
        mentions[s] = (mention){api_number_of(names, request->suppliers.ids.names[s]), s, 0, NULL};
    }
    for (size_t i = 0; i < request->item_count; i++) {
        api_kept_item *kept = groups->kept[i];
        for (size_t source = 0; kept && source < kept->item.source_count; source++, count++) {
            if (mentions) {
                mentions[count] =
                    (mention){api_number_of(names, kept->item.sources[source].supplier->plain),
                              count, source, kept};
            }
        }
    }
    return count;
}

/* Numbers each supplier at each of its locations: the listed ones first, and the others as items
 * name them. */
static bool number_suppliers(lot_arena *arena, const api_batch_request *request,
                             api_groups *groups) {
    api_supplier_results *all = &groups->supplier_results;
    api_index names = all->ids = (api_index){.arena = arena};
    const size_t count = list_mentions(request, groups, &names, NULL);
    mention *mentions = lot_new(arena, count, sizeof *mentions);
    all->suppliers = lot_new_zeros(arena, count, sizeof *all->suppliers);
    if (!mentions || !all->suppliers) {
        return false;
    }
    qsort(mentions, list_mentions(request, groups, &names, mentions), sizeof *mentions,
          compare_mentions);
    for (const mention *m = mentions; !arena->failed && m < mentions + count; m++) {
        const api_source *source = m->kept ? &m->kept->item.sources[m->source] : NULL;
        const api_supplier *listed =
            source ? source->listed : &request->suppliers.listed[m->supplier];
        const size_t known = all->ids.count;
        const size_t number =
            api_number_of(&all->ids, source ? source->account->plain : names.names[m->supplier]);
        if (number == known) {
            all->suppliers[number] = (api_supplier_result){
                .id =
                    source && !listed ? source->supplier : api_name_of(&listed->object, API_KEY_ID),
                .location = source ? api_name_of(&m->kept->item.object, API_KEY_LOCATION) : NULL,
                .terms = api_has_terms(listed) ? &listed->terms : NULL};
        }
        if (source) {
            m->kept->numbers[m->source] = (uint32_t)number;
        }
    }
    return !arena->failed;
}

static size_t root_of(size_t *parents, size_t supplier) {
    while (parents[supplier] != supplier) {
        supplier = parents[supplier] = parents[parents[supplier]];
    }
    return supplier;
}

static void link_suppliers(api_kept_item *kept, api_supplier_result *suppliers, size_t *parents) {
    const api_item *item = &kept->item;
    kept->mismatched = NULL;
    kept->joins = false;
    for (size_t source = item->source_count; source-- > 0;) {
        api_supplier_result *supplier = &suppliers[kept->numbers[source]];
        kept->joins |= supplier->terms != NULL;
        kept->mismatched = supplier->periods > 0 && supplier->periods != item->rules.periods
                               ? supplier
                               : kept->mismatched;
    }
    kept->joins &= !kept->mismatched;
    for (size_t source = 0; !kept->mismatched && source < item->source_count; source++) {
        suppliers[kept->numbers[source]].periods = item->rules.periods;
        parents[root_of(parents, kept->numbers[source])] = root_of(parents, kept->numbers[0]);
    }
}

static int compare_ids(const void *first, const void *second) {
    const api_object *a = &(*(api_kept_item *const *)first)->item.object;
    const api_object *b = &(*(api_kept_item *const *)second)->item.object;
    const api_name *names[] = {api_name_of(a, API_KEY_ID), api_name_of(b, API_KEY_ID)};
    const int order = strcmp(names[0] ? names[0]->plain : "", names[1] ? names[1]->plain : "");
    return order ? order : (a->place.index > b->place.index) - (a->place.index < b->place.index);
}

/* The search depends on the order of its items and suppliers. So the items go by their ids, and the
 * suppliers as those name them: neither the order of the request nor the rest of it has a bearing.
 * `places` has a 0 for each supplier of the group. */
static void list_suppliers(const api_groups *groups, api_group *group, uint32_t *places) {
    qsort(group->items, group->item_count, sizeof(api_kept_item *), compare_ids);
    group->supplier_count = 0;
    for (size_t i = 0; i < group->item_count; i++) {
        api_item *item = &group->items[i]->item;
        for (size_t source = 0; source < item->source_count; source++) {
            const uint32_t s = group->items[i]->numbers[source];
            if (groups->supplier_results.suppliers[s].terms && places[s] == 0) {
                group->suppliers[group->supplier_count] = s;
                places[s] = (uint32_t)++group->supplier_count;
            }
            item->source_rules[source].supplier = places[s];
        }
        item->rules.supplier = item->source_rules->supplier;
    }
}

/* Counts each group's items or, once they have room, lists them. */
static void add_items(const api_groups *groups, size_t count) {
    for (size_t i = 0; i < count; i++) {
        api_kept_item *kept = groups->kept[i];
        api_group *group = kept && kept->joins ? groups->group_of[kept->numbers[0]] : NULL;
        if (group && group->items) {
            group->items[group->item_count] = kept;
        }
        if (group) {
            group->item_count++;
        }
    }
}

bool api_form_groups(lot_arena *arena, const api_batch_request *request, api_kept_item *const *kept,
                     api_groups *groups) {
    *groups = (api_groups){.kept = kept, .effort = request->suppliers.effort};
    if (!number_suppliers(arena, request, groups)) {
        return false;
    }
    const size_t count = groups->supplier_results.ids.count;
    size_t *parents = lot_new(arena, count, sizeof *parents);
    uint32_t *places = lot_new_zeros(arena, count, sizeof *places);
    api_group *all = lot_new(arena, count, sizeof *all);
    groups->group_of = lot_new(arena, count, sizeof(api_group *));
    groups->jobs = lot_new(arena, count, sizeof(api_group *));
    if (arena->failed) {
        return false;
    }
    for (size_t s = 0; s < count; s++) {
        parents[s] = s;
        all[s] = (api_group){.result = {.each_alone.comparable = true,
                                        .fixed_cycle = {.comparable = true, .every = 1}}};
    }
    for (size_t i = 0; i < request->item_count; i++) {
        if (kept[i]) {
            link_suppliers(kept[i], groups->supplier_results.suppliers, parents);
        }
    }
    for (size_t s = 0; s < count; s++) {
        groups->group_of[s] = &all[root_of(parents, s)];
        groups->group_of[s]->supplier_count++;
        groups->supplier_results.suppliers[s].group = &groups->group_of[s]->result;
    }
    add_items(groups, request->item_count);
    for (api_group *group = all; group < all + count; group++) {
        if (group->item_count > 0) {
            groups->jobs[groups->job_count++] = group;
            group->items = lot_new(arena, group->item_count, sizeof(api_kept_item *));
            group->suppliers = lot_new(arena, group->supplier_count, sizeof *group->suppliers);
            group->item_count = 0;
        }
    }
    add_items(groups, request->item_count);
    for (size_t i = 0; !arena->failed && i < groups->job_count; i++) {
        list_suppliers(groups, groups->jobs[i], places);
    }
    return !arena->failed;
}

void api_total_groups(const api_results *results, api_groups *groups) {
    api_supplier_results *supplier_results = &groups->supplier_results;
    for (size_t i = 0; i < results->count; i++) {
        const api_kept_item *kept = groups->kept[i];
        if (kept && !kept->joins && !isnan(results->costs[i])) {
            api_group_result *group = &groups->group_of[kept->numbers[0]]->result;
            group->cost += results->costs[i];
            group->each_alone.cost += results->costs[i];
            group->fixed_cycle.cost += results->costs[i];
        }
    }
    lot_sum cost = {0};
    for (size_t s = 0; s < supplier_results->ids.count; s++) {
        lot_sum_add(&cost, api_supplier_cost(&supplier_results->suppliers[s]));
    }
    supplier_results->cost = lot_sum_value(cost);
    for (size_t i = 0; i < groups->job_count; i++) {
        supplier_results->gap += groups->jobs[i]->result.gap;
    }
}
