#include "solver/rules/outlook.h"

#include <math.h>
#include <string.h>

#include "solver/core/host.h"
#include "solver/rules/way.h"

enum { FEWEST_ADDED = 26, CYCLES = 4 };

static double mean_demand(const lot_item *item) {
    lot_quantity total = 0;
    for (size_t j = 0; j < item->periods; j++) {
        total += item->demand[j];
    }
    return (double)lot_max(total, 0) / (double)item->periods;
}

/* A few order cycles, so that the copy's own end is too far away to matter. */
size_t lot_periods_ahead(const lot_item *item, double shared_cost) {
    const size_t n = item->periods;
    const double demand = mean_demand(item) / LOT_UNIT;
    const double holding = lot_at(item->costs.holding_cost, n) +
                           lot_at(item->costs.carrying_rate, n) * lot_at(item->costs.unit_cost, n);
    double cycle = 0;
    for (size_t way = 0; demand * holding > 0 && way < lot_way_count(item); way++) {
        const lot_source source = lot_source_of(item, way);
        cycle = fmax(cycle, sqrt(2 * (lot_at(source.costs.fixed_cost, n) + shared_cost) /
                                 (demand * holding)));
        cycle = fmax(cycle, lot_units(lot_max(source.min_order, source.order_multiple)) / demand);
    }
    return (size_t)fmin(fmax(ceil(CYCLES * cycle), FEWEST_ADDED), LOT_MOST_ADDED);
}

/* Hands out the block's room. Without a block it only measures. */
typedef struct {
    char *block;
    size_t used, periods, added;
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

static void lengthen_series(copier *c, lot_series *series) {
    series->each =
        lengthen(c, series->each, sizeof(double), &(double){lot_at(*series, c->periods)});
}

static void lengthen_costs(copier *c, lot_costs *costs) {
    lengthen_series(c, &costs->fixed_cost);
    lengthen_series(c, &costs->unit_cost);
    lengthen_series(c, &costs->carrying_rate);
    lengthen_series(c, &costs->holding_cost);
    lot_tier *tiers = take(c, costs->tier_count * sizeof *tiers);
    for (size_t i = 0; i < costs->tier_count; i++) {
        lot_tier tier = costs->tiers[i];
        lengthen_series(c, &tier.unit_cost);
        if (tiers) {
            tiers[i] = tier;
        }
    }
    costs->tiers = tiers;
}

/* A horizon that ends on a closed day does not mean that the supplier stays closed. */
static lot_quantity last_capacity(lot_levels capacity, size_t periods) {
    while (periods > 1 && lot_limit_at(capacity, periods) == 0) {
        periods--;
    }
    return lot_limit_at(capacity, periods);
}

/* No added period needs more than can arrive in it, or the given ones would have to build stock for
 * a guess. The running total is rounded as coarsely as the demand is, so whole pieces stay
 * whole. */
static void continue_demand(const lot_item *given, const lot_item *copy, lot_quantity *demand) {
    lot_quantity step = LOT_UNIT;
    lot_quantity total = 0;
    for (size_t j = 0; j < given->periods; j++) {
        total += demand[j];
        while (demand[j] % step != 0) {
            step /= 10;
        }
    }
    lot_quantity supply = 0;
    for (size_t index = 0; index < lot_way_count(copy); index++) {
        lot_way way;
        lot_find_way(copy, index, &way, NULL);
        supply = lot_add_limits(supply, lot_largest_total(&way, copy->periods));
    }
    const double mean = mean_demand(given);
    lot_quantity added = 0;
    for (size_t j = given->periods; j < copy->periods; j++) {
        const double wanted = fmin(mean * (double)(j + 1 - given->periods),
                                   (double)(LOT_MAX_QUANTITY - lot_max(total, 0)));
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
    lengthen_costs(c, &copy.costs);
    lot_source *sources = take(c, lot_way_count(item) * sizeof *sources);
    for (size_t way = 0; way < lot_way_count(item); way++) {
        lot_source source = lot_source_of(item, way);
        lengthen_costs(c, &source.costs);
        source.capacity.each = lengthen(c, source.capacity.each, sizeof zero,
                                        &(lot_quantity){last_capacity(source.capacity, n)});
        if (sources) {
            sources[way] = source;
        }
    }
    copy.sources = sources;
    copy.source_count = lot_way_count(item);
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

lot_item *lot_look_ahead(const lot_item *item, size_t added, const lot_host *host) {
    copier c = {.periods = item->periods, .added = added};
    copy_item(&c, item);
    c.block = lot_allocate(host, c.used, 1);
    c.used = 0;
    if (c.block) {
        copy_item(&c, item);
    }
    return (lot_item *)(void *)c.block;
}
