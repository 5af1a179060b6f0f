/* Finds which items must be planned together: those whose suppliers are linked by shared items. */
#include <stdlib.h>
#include <string.h>

#include "solver/catalogue/catalogue.h"
#include "solver/core/quantity.h"

/* A listed supplier, or a source of an item. The positions count through the list and then through
 * the items: its own, and that of the first to name its supplier or its account. */
typedef struct {
    const char *supplier, *location;
    const lot_listed_supplier *listed;
    size_t item, source;
    size_t position, first_of_supplier, first_of_account;
} mention;

static int compare_accounts(const mention *a, const mention *b) {
    const int order = strcmp(a->supplier, b->supplier);
    return order                        ? order
           : a->location && b->location ? strcmp(a->location, b->location)
                                        : lot_order_of(a->location != NULL, b->location != NULL);
}

static int compare_names(const void *first, const void *second) {
    const mention *a = first;
    const mention *b = second;
    const int order = compare_accounts(a, b);
    return order ? order : lot_order_of(a->position, b->position);
}

static int compare_positions(const void *first, const void *second) {
    const mention *a = first;
    const mention *b = second;
    return a->first_of_supplier != b->first_of_supplier
               ? lot_order_of(a->first_of_supplier, b->first_of_supplier)
           : a->first_of_account != b->first_of_account
               ? lot_order_of(a->first_of_account, b->first_of_account)
               : lot_order_of(a->position, b->position);
}

/* Counts them or, once they have room, lists them. */
static size_t list_mentions(const lot_planning_terms *terms, const lot_grouping *grouping,
                            mention *mentions) {
    size_t count = terms->supplier_count;
    for (size_t s = 0; mentions && s < count; s++) {
        mentions[s] =
            (mention){terms->suppliers[s].id, NULL, &terms->suppliers[s], SIZE_MAX, .position = s};
    }
    for (size_t i = 0; i < grouping->member_count; i++) {
        const lot_catalogue_item *item = grouping->members[i].item;
        for (size_t source = 0; item && source < lot_ways_to_buy(item); source++, count++) {
            const lot_buying_terms *way = lot_way_to_buy(item, source);
            if (mentions) {
                mentions[count] = (mention){way->supplier, item->location,   way->listed, i,
                                            source,        .position = count};
            }
        }
    }
    return count;
}

/* Into the order of the accounts. Returns how many there are. */
static size_t sort_mentions(mention *mentions, size_t count) {
    size_t accounts = 0;
    qsort(mentions, count, sizeof *mentions, compare_names);
    for (mention *first = mentions, *end = mentions; first < mentions + count; first = end) {
        size_t earliest = first->position;
        for (; end < mentions + count && strcmp(end->supplier, first->supplier) == 0; end++) {
            const bool is_new = end == first || compare_accounts(end - 1, end) != 0;
            end->first_of_account = is_new ? end->position : end[-1].first_of_account;
            earliest = end->position < earliest ? end->position : earliest;
            accounts += is_new;
        }
        for (mention *m = first; m < end; m++) {
            m->first_of_supplier = earliest;
        }
    }
    qsort(mentions, count, sizeof *mentions, compare_positions);
    return accounts;
}

static bool open_accounts(const lot_planning_terms *terms, lot_arena *arena,
                          lot_grouping *grouping) {
    const size_t count = list_mentions(terms, grouping, NULL);
    mention *mentions = lot_new(arena, count, sizeof *mentions);
    if (!mentions) {
        return false;
    }
    const size_t accounts = sort_mentions(mentions, list_mentions(terms, grouping, mentions));
    grouping->accounts = lot_new(arena, accounts, sizeof(lot_account));
    for (size_t i = 0; !arena->failed && i < count; i++) {
        const mention *m = &mentions[i];
        if (m->position == m->first_of_account) {
            grouping->accounts[grouping->account_count++] = (lot_account){
                m->supplier, m->location,
                m->listed,   m->item,
                m->source,   .terms = lot_has_terms(m->listed) ? &m->listed->terms : NULL};
        }
        if (m->item != SIZE_MAX) {
            grouping->members[m->item].accounts[m->source] = (uint32_t)grouping->account_count - 1;
        }
    }
    lot_free_early(arena, mentions);
    return !arena->failed;
}

static size_t root_of(size_t *parents, size_t account) {
    while (parents[account] != account) {
        account = parents[account] = parents[parents[account]];
    }
    return account;
}

static void link_accounts(lot_member *member, lot_account *accounts, size_t *parents) {
    const size_t periods = member->item->periods;
    for (size_t source = lot_ways_to_buy(member->item); source-- > 0;) {
        const lot_account *account = &accounts[member->accounts[source]];
        member->joins |= account->terms != NULL;
        member->mismatched =
            account->periods > 0 && account->periods != periods ? account : member->mismatched;
    }
    member->joins &= !member->mismatched;
    for (size_t source = 0; !member->mismatched && source < lot_ways_to_buy(member->item);
         source++) {
        accounts[member->accounts[source]].periods = periods;
        parents[root_of(parents, member->accounts[source])] = root_of(parents, member->accounts[0]);
    }
}

static int compare_ids(const void *first, const void *second) {
    const lot_member *a = *(lot_member *const *)first;
    const lot_member *b = *(lot_member *const *)second;
    const int order = strcmp(a->item->id ? a->item->id : "", b->item->id ? b->item->id : "");
    return order ? order : (a > b) - (a < b);
}

/* The search depends on the order of its items and suppliers. So the items go by their ids, and the
 * accounts as those name them: neither the order of the catalogue nor the rest of it has a bearing.
 */
static void list_accounts(lot_arena *arena, const lot_grouping *grouping,
                          lot_supplier_group *group) {
    qsort(group->members, group->member_count, sizeof(lot_member *), compare_ids);
    group->account_count = 0;
    for (size_t i = 0; i < group->member_count; i++) {
        const lot_member *member = group->members[i];
        for (size_t source = 0; source < lot_ways_to_buy(member->item); source++) {
            lot_account *account = &grouping->accounts[member->accounts[source]];
            if (account->terms && account->place == 0) {
                group->accounts[group->account_count] = account;
                account->place = (uint32_t)++group->account_count;
            }
        }
    }
    group->deliveries = lot_new(arena, group->account_count * group->members[0]->item->periods,
                                sizeof *group->deliveries);
}

/* Counts each group's members or, once they have room, lists them. */
static void add_members(const lot_grouping *grouping) {
    for (lot_member *member = grouping->members;
         member < grouping->members + grouping->member_count; member++) {
        lot_supplier_group *group =
            member->joins ? grouping->accounts[member->accounts[0]].group : NULL;
        if (group && group->members) {
            group->members[group->member_count] = member;
        }
        if (group) {
            group->member_count++;
        }
    }
}

bool lot_form_groups(const lot_planning_terms *terms, lot_catalogue_item *const *items,
                     size_t count, lot_arena *arena, lot_grouping *grouping) {
    *grouping =
        (lot_grouping){.members = lot_new(arena, count, sizeof(lot_member)), .member_count = count};
    for (size_t i = 0; grouping->members && i < count; i++) {
        grouping->members[i] = (lot_member){.item = items[i]};
    }
    if (!grouping->members || !open_accounts(terms, arena, grouping)) {
        return false;
    }
    const size_t accounts = grouping->account_count;
    size_t *parents = lot_new(arena, accounts, sizeof *parents);
    lot_supplier_group *all = lot_new(arena, accounts, sizeof *all);
    grouping->groups = lot_new(arena, accounts, sizeof(lot_supplier_group *));
    if (arena->failed) {
        return false;
    }
    for (size_t s = 0; s < accounts; s++) {
        parents[s] = s;
        all[s] = (lot_supplier_group){.totals = {.each_alone.comparable = true,
                                                 .fixed_cycle = {.comparable = true, .every = 1}}};
    }
    for (size_t i = 0; i < count; i++) {
        if (items[i]) {
            link_accounts(&grouping->members[i], grouping->accounts, parents);
        }
    }
    for (size_t s = 0; s < accounts; s++) {
        grouping->accounts[s].group = &all[root_of(parents, s)];
        grouping->accounts[s].group->account_count++;
    }
    add_members(grouping);
    for (lot_supplier_group *group = all; group < all + accounts; group++) {
        if (group->member_count > 0) {
            grouping->groups[grouping->group_count++] = group;
            group->members = lot_new(arena, group->member_count, sizeof(lot_member *));
            group->accounts = lot_new(arena, group->account_count, sizeof(lot_account *));
            group->member_count = 0;
        }
    }
    add_members(grouping);
    for (size_t i = 0; !arena->failed && i < grouping->group_count; i++) {
        list_accounts(arena, grouping, grouping->groups[i]);
    }
    return !arena->failed;
}

void lot_total_groups(const double *costs, lot_grouping *grouping) {
    for (size_t i = 0; i < grouping->member_count; i++) {
        const lot_member *member = &grouping->members[i];
        if (member->item && !member->joins && !isnan(costs[i])) {
            lot_group_totals *totals = &grouping->accounts[member->accounts[0]].group->totals;
            totals->cost += costs[i];
            totals->each_alone.cost += costs[i];
            totals->fixed_cycle.cost += costs[i];
        }
    }
    lot_sum cost = {0};
    for (size_t s = 0; s < grouping->account_count; s++) {
        lot_sum_add(&cost, grouping->accounts[s].cost);
    }
    grouping->cost = lot_sum_value(cost);
    for (size_t i = 0; i < grouping->group_count; i++) {
        grouping->gap += grouping->groups[i]->totals.gap;
    }
}
