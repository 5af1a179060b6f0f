#include "solver/rules/horizon_extension.h"

#include <math.h>
#include <string.h>

#include "solver/core/host.h"

/* A few order cycles under the item's own rules make up for errors in the terminal price. */
enum { FEWEST_ORDINARY = 16, ORDINARY_CYCLES = 2 };

lot_steady_demand lot_mean_demand(const lot_item *item) {
    const size_t n = item->periods;
    lot_steady_demand steady = {.step = LOT_UNIT, .holding = lot_holding_at(&item->costs, n)};
    lot_quantity total = 0;
    for (size_t j = 0; j < n; j++) {
        total += item->demand[j];
        while (item->demand[j] % steady.step != 0) {
            steady.step /= 10;
        }
    }
    steady.demand = lot_units(lot_max(total, 0)) / (double)n;
    return steady;
}

/* A horizon that ends on a closed day does not mean that the supplier stays closed. */
static lot_quantity last_capacity(lot_levels capacity, size_t periods) {
    while (periods > 1 && lot_limit_at(capacity, periods) == 0) {
        periods--;
    }
    return lot_limit_at(capacity, periods);
}

/* A source as it is after the last period. */
static lot_source_rules later_source(const lot_item *item, size_t index) {
    lot_source_rules source;
    lot_check_source(item, index, &source, NULL);
    const lot_quantity capacity = last_capacity(source.capacity, item->periods);
    source.capacity = (lot_levels){.every = capacity};
    source.lead_time = capacity > 0 ? 0 : SIZE_MAX;
    source.closed = NULL;
    return source;
}

static lot_steady_lot steady_lot_of(const lot_item *item, size_t index,
                                    const lot_extension *extension) {
    const lot_source_rules source = later_source(item, index);
    lot_steady_demand steady = lot_mean_demand(item);
    steady.shared_cost = extension->shared_cost;
    steady.least_cycle = extension->least_cycle;
    /* Where stock is free no lot is best, and the plan buys early in any case. */
    return steady.demand * steady.holding > 0
               ? lot_find_steady_lot(&source, item->periods, &steady)
               : (lot_steady_lot){.price = lot_price(&source.model, 0, item->periods)};
}

lot_extension lot_choose_extension(const lot_item *item, double shared_cost, double least_cycle) {
    lot_extension extension = {.shared_cost = shared_cost, .least_cycle = least_cycle};
    double cycle = 0;
    for (size_t source = 0; source < lot_source_count(item); source++) {
        cycle = fmax(cycle, fmin(steady_lot_of(item, source, &extension).cycle, LOT_LONGEST_CYCLE));
    }
    extension.ordinary =
        (size_t)fmin(fmax(ceil(ORDINARY_CYCLES * cycle), FEWEST_ORDINARY), LOT_MOST_ORDINARY);
    /* A lot from the last ordinary period must have room to run out. */
    extension.terminal = (size_t)ceil(cycle) + 2;
    return extension;
}

/* Hands out the block's room. Without a block it only measures. */
typedef struct {
    char *block;
    size_t used, periods, added;
    const lot_extension *extension;
} copier;

static void *take(copier *c, size_t bytes) {
    void *room = c->block ? c->block + c->used : NULL;
    c->used += (bytes + 7) / 8 * 8;
    return room;
}

/* `values` may be NULL. The added periods get `filler`. */
static void *lengthen(copier *c, const void *values, size_t size, const void *filler) {
    char *copy = values ? take(c, (c->periods + c->added) * size) : NULL;
    if (copy) {
        memcpy(copy, values, c->periods * size);
        for (size_t j = c->periods; j < c->periods + c->added; j++) {
            memcpy(copy + j * size, filler, size);
        }
    }
    return copy;
}

static double discount_at(const copier *c, size_t period) {
    const size_t after = period > c->periods ? period - c->periods : 0;
    return lot_discount(after < c->extension->ordinary ? after : c->extension->ordinary);
}

/* Goes on at the last value, and then at `terminal`. */
static lot_series with_terminal_value(copier *c, lot_series series, bool discounts,
                                      double terminal) {
    const size_t count = c->periods + c->added;
    double *values = take(c, count * sizeof *values);
    for (size_t j = 1; values && j <= count; j++) {
        values[j - 1] = j + c->extension->terminal > count
                            ? terminal
                            : lot_at(series, j < c->periods ? j : c->periods) *
                                  (discounts ? discount_at(c, j) : 1);
    }
    return (lot_series){.each = values};
}

/* Few digits keep the solver's fixed-point costs exact. */
static double round_price(double price) {
    const double scale = price > 1e-100 ? pow(10, 7 - floor(log10(price))) : 0;
    return scale > 0 ? fmin(round(price * scale) / scale, LOT_MAX_COST) : 0;
}

static lot_costs source_costs(copier *c, lot_costs costs, lot_steady_lot steady) {
    const double terminal_price =
        round_price(steady.price + steady.overhead * lot_discount(c->extension->ordinary));
    lot_tier *tiers = take(c, costs.tier_count * sizeof *tiers);
    for (size_t i = 0; i < costs.tier_count; i++) {
        const lot_tier tier = {costs.tiers[i].from, with_terminal_value(c, costs.tiers[i].unit_cost,
                                                                        false, terminal_price)};
        if (tiers) {
            tiers[i] = tier;
        }
    }
    return (lot_costs){.fixed_cost = with_terminal_value(c, costs.fixed_cost, true, 0),
                       .unit_cost = with_terminal_value(c, costs.unit_cost, false, terminal_price),
                       .break_kind = costs.break_kind,
                       .tier_count = costs.tier_count,
                       .tiers = tiers};
}

/* As money, since a carrying rate must not apply to the terminal price. */
static lot_costs carrying_costs(copier *c, const lot_costs *costs) {
    const lot_cost_model model = {.carrying_rate = costs->carrying_rate,
                                  .holding_cost = costs->holding_cost,
                                  .tiers = {{.unit_cost = costs->unit_cost}}};
    double *values = take(c, (c->periods + c->added) * sizeof *values);
    for (size_t j = 1; values && j <= c->periods + c->added; j++) {
        values[j - 1] = fmin(
            lot_holding(&model, j < c->periods ? j : c->periods) * discount_at(c, j), LOT_MAX_COST);
    }
    return (lot_costs){.holding_cost.each = values};
}

/* No added period needs more than can arrive in it, or the given ones would have to build stock for
 * a guess. The running total is rounded as coarsely as the demand is, so whole pieces stay
 * whole. */
static void continue_demand(const lot_item *given, const lot_item *copy, lot_quantity *demand) {
    const lot_steady_demand steady = lot_mean_demand(given);
    const lot_quantity step = steady.step;
    const double mean = steady.demand * LOT_UNIT;
    lot_quantity supply = 0;
    for (size_t index = 0; index < lot_source_count(given); index++) {
        const lot_source_rules source = later_source(given, index);
        supply = lot_add_limits(supply, lot_largest_total(&source, given->periods));
    }
    lot_quantity added = 0;
    for (size_t j = given->periods; j < copy->periods; j++) {
        const double wanted =
            fmin(mean * (double)(j + 1 - given->periods),
                 fmax((double)LOT_MAX_QUANTITY - mean * (double)given->periods, 0));
        demand[j] = lot_min(llround(wanted / (double)step) * step - added, supply);
        added += demand[j];
    }
}

static lot_item *copy_item(copier *c, const lot_item *item) {
    const size_t n = item->periods;
    const lot_quantity zero = 0;
    lot_item *kept = take(c, sizeof *kept);
    lot_item copy = *item;
    copy.periods += c->added;
    lot_quantity *demand = lengthen(c, item->demand, sizeof zero, &zero);
    copy.demand = demand;
    copy.scheduled_receipts = lengthen(c, item->scheduled_receipts, sizeof zero, &zero);
    copy.closed = lengthen(c, item->closed, sizeof(bool), &(bool){false});
    copy.safety_stock.each = lengthen(c, item->safety_stock.each, sizeof zero,
                                      &(lot_quantity){lot_level_at(item->safety_stock, n)});
    copy.computed_safety_stock =
        lengthen(c, item->computed_safety_stock, sizeof zero,
                 item->computed_safety_stock ? &item->computed_safety_stock[n - 1] : NULL);
    copy.order_limit = lengthen(c, item->order_limit, sizeof zero,
                                item->order_limit ? &item->order_limit[n - 1] : NULL);
    copy.firm_demand = lengthen(c, item->firm_demand, sizeof zero, &zero);
    copy.within = lengthen(c, item->within, sizeof *item->within, &(lot_within_period){0});
    copy.costs = carrying_costs(c, &item->costs);
    lot_source *sources = take(c, lot_source_count(item) * sizeof *sources);
    for (size_t k = 0; k < lot_source_count(item); k++) {
        lot_source source = lot_source_of(item, k);
        source.costs = source_costs(
            c, source.costs, c->block ? steady_lot_of(item, k, c->extension) : (lot_steady_lot){0});
        source.capacity.each = lengthen(c, source.capacity.each, sizeof zero,
                                        &(lot_quantity){last_capacity(source.capacity, n)});
        if (sources) {
            sources[k] = source;
        }
    }
    copy.sources = sources;
    copy.source_count = lot_source_count(item);
    /* Excess in the added periods must not be traded against real excess, so they have no
     * maximum. */
    lot_quantity *most = take(c, copy.periods * sizeof *most);
    if (!kept || !most || !demand) {
        return NULL;
    }
    for (size_t j = 1; j <= copy.periods; j++) {
        most[j - 1] = j <= n ? lot_limit_at(item->max_inventory, j) : LOT_NO_LIMIT;
    }
    copy.max_inventory.each = lot_limit_is_set(item->max_inventory) ? most : NULL;
    continue_demand(item, &copy, demand);
    *kept = copy;
    return kept;
}

lot_item *lot_extend_horizon(const lot_item *item, const lot_extension *extension,
                             const lot_host *host) {
    copier c = {.periods = item->periods,
                .added = extension->ordinary + extension->terminal,
                .extension = extension};
    copy_item(&c, item);
    c.block = lot_allocate(host, c.used, 1);
    c.used = 0;
    if (c.block) {
        copy_item(&c, item);
    }
    return (lot_item *)(void *)c.block;
}
