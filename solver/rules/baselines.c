/* lot_compare: the rules of thumb by which ERPs size a lot. */
#include <string.h>

#include "solver/core/host.h"
#include "solver/rules/item_check.h"
#include "solver/rules/report.h"

typedef struct {
    double fixed, carrying, units;
    double periods; /* covered so far, which is also how far ahead the next one lies */
    double holding; /* to carry a unit from the lot's period to the next one */
} growing_lot;

/* The rules count a tie as a pass, and 0.1·3 must tie with 0.3. */
static const double tie_noise = 1e-12;
static bool at_most(double a, double b) { return a <= b * (1 + tie_noise); }

/* Each test is the rule's own, with its divisions multiplied out. */
static bool takes_in(lot_rule rule, const growing_lot *l, double need) {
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

static size_t last_period_of_lot(const lot_net_requirements *net, lot_rule rule, size_t start,
                                 lot_quantity ordered) {
    growing_lot l = {.fixed = lot_at(net->sources->model.fixed_cost, start),
                     .units = lot_units(net->due[start] - ordered),
                     .periods = 1};
    size_t last = start;
    for (; last < net->periods; last++) {
        const double need = lot_units(net->due[last + 1] - net->due[last]);
        l.holding += lot_holding(&net->model, last);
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
static bool size_lots(const lot_net_requirements *net, lot_rule rule, lot_quantity *plan) {
    const lot_source_rules *source = net->sources;
    memset(plan, 0, net->periods * sizeof *plan);
    lot_quantity ordered = 0;
    size_t open = 1;
    for (size_t j = 1; j <= net->periods; j++) {
        open = source->closed && source->closed[j - 1] ? open : j;
        if (net->due[j] > ordered) {
            const lot_quantity total = lot_round_up(
                source, j, net->due[last_period_of_lot(net, rule, j, ordered)] - ordered);
            plan[open - 1] += total;
            ordered += total;
            if (plan[open - 1] > lot_largest_total(source, open)) {
                return false;
            }
        }
    }
    return true;
}

typedef struct {
    lot_wide excess, missing;
} violations;

/* `plan` has one total a period. */
static violations violations_of(const lot_net_requirements *net, const lot_quantity *plan) {
    violations total = {0};
    lot_quantity ordered = 0;
    for (size_t j = 1; j <= net->periods; j++) {
        ordered += plan[j - 1];
        total.excess += lot_excess(net, j, ordered);
        total.missing +=
            net->lost[j] +
            lot_max(lot_level_at(net->item->safety_stock, j) + net->net_demand[j] - ordered, 0);
    }
    return total;
}

/* `allowed` is what the best plan has. */
static lot_status cost_baselines(const lot_net_requirements *net, violations allowed,
                                 const lot_host *host, lot_baseline *baselines, size_t count) {
    lot_item_plan report = {.inventory = lot_allocate(host, net->periods, sizeof(lot_quantity))};
    lot_status status = report.inventory ? LOT_OK : LOT_NO_MEMORY;
    for (lot_baseline *baseline = baselines; status == LOT_OK && baseline < baselines + count;
         baseline++) {
        baseline->comparable = size_lots(net, baseline->rule, baseline->plan);
        const violations own = violations_of(net, baseline->plan);
        baseline->comparable &= own.excess <= allowed.excess &&
                                (net->item->source_count == 0 || own.missing <= allowed.missing);
        report.plan = baseline->plan;
        status = baseline->comparable ? lot_report(net, baseline->plan, host, &report) : LOT_OK;
        baseline->comparable &= status == LOT_OK;
        baseline->cost = baseline->comparable ? report.cost : (lot_cost){0};
        status = status == LOT_TOO_MANY ? LOT_OK : status;
    }
    lot_release(host, report.inventory);
    return status;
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
    lot_net_requirements net;
    lot_status status = lot_check_item(item, NULL);
    status = status == LOT_OK ? lot_find_requirements(item, NULL, host, &net) : status;
    if (status != LOT_OK) {
        return status;
    }
    const violations allowed = violations_of(&net, best->plan);
    lot_item from_first = *item;
    if (item->source_count > 1) {
        from_first.source_count = 1;
        lot_release_requirements(&net, host);
        status = lot_find_requirements(&from_first, NULL, host, &net);
    }
    if (status == LOT_OK) {
        status = cost_baselines(&net, allowed, host, baselines, count);
        lot_release_requirements(&net, host);
    }
    return status;
}
