/* lot_compare: the rules of thumb by which ERPs size a lot. */
#include <string.h>

#include "solver/rules/needs.h"

typedef struct {
    double fixed, carrying, units;
    double periods; /* covered so far, which is also how far ahead the next one lies */
    double holding; /* to carry a unit from the lot's period to the next one */
} lot;

/* The rules count a tie as a pass, and 0.1·3 must tie with 0.3. */
static bool at_most(double a, double b) { return a <= b * (1 + 1e-12); }

/* Each test is the rule's own, with its divisions multiplied out. */
static bool takes_in(lot_rule rule, const lot *l, double need) {
    const double added = l->holding * need;
    switch (rule) {
    case LOT_SILVER_MEAL:
        return at_most(added * l->periods, l->fixed + l->carrying);
    case LOT_LEAST_UNIT_COST:
        return at_most(added * l->units, (l->fixed + l->carrying) * need);
    case LOT_PART_PERIOD:
        return at_most(l->carrying + added, l->fixed);
    case LOT_GROFF:
        return at_most(added * (l->periods + 1), 2 * l->fixed);
    default:
        return false;
    }
}

static size_t last_period_of_lot(const lot_needs *needs, lot_rule rule, size_t start,
                                 lot_quantity ordered) {
    lot l = {.fixed = lot_at(needs->tariff.fixed_cost, start),
             .units = lot_units(needs->due[start] - ordered),
             .periods = 1};
    size_t last = start;
    for (; last < needs->item->periods; last++) {
        const double need = lot_units(needs->due[last + 1] - needs->due[last]);
        l.holding += lot_holding(&needs->tariff, last);
        if (!takes_in(rule, &l, need)) {
            break;
        }
        l.carrying += l.holding * need;
        l.units += need;
        l.periods++;
    }
    return last;
}

/* False if a lot breaks capacity. */
static bool size_lots(const lot_needs *needs, lot_rule rule, lot_quantity *plan) {
    memset(plan, 0, needs->item->periods * sizeof *plan);
    lot_quantity ordered = 0;
    for (size_t j = 1; j <= needs->item->periods; j++) {
        if (needs->due[j] > ordered) {
            const lot_quantity wanted =
                needs->due[last_period_of_lot(needs, rule, j, ordered)] - ordered;
            plan[j - 1] =
                lot_max(lot_divide_up(wanted, needs->pack) * needs->pack, needs->least_order);
            if (plan[j - 1] > lot_largest_order(needs, j)) {
                return false;
            }
            ordered += plan[j - 1];
        }
    }
    return true;
}

static lot_wide total_excess(const lot_needs *needs, const lot_quantity *plan) {
    lot_wide total = 0;
    lot_quantity ordered = 0;
    for (size_t j = 1; j <= needs->item->periods; j++) {
        ordered += plan[j - 1];
        total += lot_excess(needs, j, ordered);
    }
    return total;
}

lot_status lot_compare(const lot_item *item, const lot_item_plan *best, const lot_host *host,
                       lot_baseline *baselines, size_t count) {
    if (!best || !best->plan || (count > 0 && !baselines)) {
        return LOT_MISSING;
    }
    for (size_t i = 0; i < count; i++) {
        if (!baselines[i].plan || (unsigned)baselines[i].rule > LOT_GROFF) {
            return baselines[i].plan ? LOT_OUT_OF_RANGE : LOT_MISSING;
        }
    }
    lot_needs needs;
    const lot_status status = lot_find_needs(item, host, &needs, NULL);
    if (status != LOT_OK) {
        return status;
    }
    const lot_wide least_excess = total_excess(&needs, best->plan);
    for (lot_baseline *baseline = baselines; baseline < baselines + count; baseline++) {
        baseline->comparable = size_lots(&needs, baseline->rule, baseline->plan) &&
                               total_excess(&needs, baseline->plan) <= least_excess;
        baseline->cost = baseline->comparable ? lot_cost_of_plan(&needs.tariff, item->periods,
                                                                 baseline->plan, needs.net_demand)
                                              : (lot_cost){0};
    }
    lot_release_needs(&needs, host);
    return LOT_OK;
}
