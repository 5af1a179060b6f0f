#include "solver/rules/order_options.h"

static lot_quantity join_grid(lot_quantity grid, lot_quantity quantity) {
    return quantity == LOT_NO_LIMIT || (grid > 0 && quantity % grid == 0)
               ? grid
               : lot_gcd(grid, quantity < 0 ? -quantity : quantity);
}

/* Once it is fixed which ranges a plan uses, and how many packs of each packed source, what is left
 * is a flow in a network. Some best flow is a whole multiple of whatever divides all its bounds. So
 * a source without packs can be counted in that, however fine the unit is. */
static lot_quantity grid_of_bounds(const lot_net_requirements *net, const lot_source_rules *source,
                                   lot_quantity grid) {
    grid = join_grid(join_grid(grid, source->least > 1 ? source->least : 0), source->most);
    for (size_t tier = 0; tier < source->model.tier_count; tier++) {
        grid = join_grid(grid, source->model.tiers[tier].from);
    }
    for (size_t j = 1; grid != 1 && j <= net->periods; j++) {
        const lot_quantity most = lot_limit_at(net->item->max_inventory, j);
        grid = join_grid(join_grid(grid, net->due[j]), lot_limit_at(source->capacity, j));
        grid = join_grid(grid, most == LOT_NO_LIMIT ? 0 : most + net->net_demand[j]);
    }
    return grid;
}

void lot_open_options(lot_order_options *options, const lot_net_requirements *net,
                      const lot_adjustment *adjustments) {
    options->net = net;
    options->adjustments = adjustments;
    lot_quantity grid = 0;
    for (size_t index = 0; index < net->source_count; index++) {
        const lot_source_rules *source = &net->sources[index];
        grid = source->pack > 1 ? lot_gcd(grid, source->pack) : grid_of_bounds(net, source, grid);
        for (size_t j = 1; adjustments && source->pack == 1 && j <= net->periods; j++) {
            const lot_adjustment *adjustment = lot_adjustment_at(options, index, j);
            grid = lot_rewards(adjustment)
                       ? 1
                       : join_grid(join_grid(grid, adjustment->total.low), adjustment->total.high);
        }
    }
    options->grid = lot_max(grid, 1);
}

void lot_price_options(lot_order_options *options, int64_t top, lot_caps caps) {
    const lot_net_requirements *net = options->net;
    lot_fixed_point_range range = {.periods = net->periods,
                                   .most = top * options->grid,
                                   .whole = options->grid % LOT_UNIT == 0,
                                   .caps = caps};
    options->scalings[0].model = &net->model;
    for (size_t index = 0; index < net->source_count; index++) {
        const lot_source_rules *source = &net->sources[index];
        options->scalings[1 + index].model = &source->model;
        for (size_t tier = 0; tier < source->model.tier_count; tier++) {
            range.whole &= source->model.tiers[tier].from % LOT_UNIT == 0;
        }
        range.most_orders = lot_max(range.most_orders, lot_orders_in(source, range.most) - 1);
        for (size_t j = 1; options->adjustments && j <= net->periods; j++) {
            const lot_adjustment *adjustment = lot_adjustment_at(options, index, j);
            range.other_money +=
                adjustment->charge + adjustment->bonus +
                adjustment->reward * (adjustment->enough + lot_price(&source->model, 0, j) *
                                                               (lot_units(range.most) + 1));
        }
    }
    lot_open_fixed_points(options->scalings, 1 + net->item->source_count, range);
}

static const lot_fixed_point *scaling_of(const lot_order_options *options, size_t source) {
    return &options->scalings[options->net->item->source_count ? 1 + source : 0];
}

int64_t lot_most_packs(const lot_order_options *options, size_t source, size_t period) {
    const lot_adjustment *adjustment = lot_adjustment_at(options, source, period);
    const lot_quantity most = lot_largest_total(&options->net->sources[source], period);
    return (adjustment ? lot_min(most, adjustment->total.high) : most) / options->grid;
}

/* Totals count in the source's own packs here, each of which is `stride` of the search's. */
typedef struct {
    const lot_source_rules *source;
    const lot_fixed_point *scaling;
    lot_quantity pack;
    int64_t stride, least, most_each;
    lot_wide fixed;
    bool runs_on;
    lot_family_visitor *visit;
    void *context;
} option_list;

static bool list_family(const option_list *l, lot_span totals, lot_offer price,
                        int64_t more_orders) {
    lot_family family = {
        .first = {{totals.low * l->stride, totals.high * l->stride}, price, l->runs_on}};
    if (l->stride > 1) {
        family.first.packs.high = family.first.packs.low;
        family.pack_steps[0] =
            (lot_pack_step){l->stride, totals.high - totals.low, price.rate * l->stride};
    }
    if (more_orders > 0) {
        const int64_t packs = l->most_each * l->stride;
        family.pack_steps[1] = (lot_pack_step){packs, more_orders, l->fixed + price.rate * packs};
    }
    return totals.low > totals.high || l->visit(l->context, &family);
}

/* Totals at one price, which includes one fixed cost. A total of m orders lies from m·least to
 * m·most. Once such a range is as wide as it can get, the later ones are copies of it. */
static bool list_totals(const option_list *l, lot_span totals, lot_offer price) {
    const int64_t each = l->most_each;
    if (totals.high <= each) {
        return list_family(l, totals, price, 0);
    }
    for (int64_t m = lot_max(lot_divide_up(totals.low, each), 1);
         m * l->least <= totals.high && (m - 1) * each < totals.high; m++) {
        const lot_span whole = {lot_max(m * l->least, (m - 1) * each), m * each};
        const lot_span part = {lot_max(whole.low, totals.low), lot_min(whole.high, totals.high)};
        const bool repeats =
            (whole.low == (m - 1) * each || l->least == each) && part.low == whole.low;
        const int64_t copies = repeats ? lot_max(totals.high / each - m, 0) : 0;
        if (!list_family(l, part, (lot_offer){price.charge + l->fixed * (m - 1), price.rate},
                         copies)) {
            return false;
        }
        m += copies;
    }
    return true;
}

static lot_wide in_ticks(const lot_fixed_point *scaling, double money) {
    return lot_to_ticks(scaling, money, INFINITY) * lot_count(scaling, LOT_UNIT);
}

/* Within a tier the value is linear in the total, so a reward splits the tier in two. */
static bool list_rewarded(const option_list *l, const lot_adjustment *adjustment, size_t tier,
                          size_t period, lot_span totals, lot_offer price) {
    const lot_cost_model *model = &l->source->model;
    const double unit_price = lot_price(model, tier, period);
    const double intercept = fmax(lot_tier_intercept(model, tier, period), 0);
    int64_t low = totals.low;
    for (int64_t high = totals.high + 1; low < high;) {
        const int64_t middle = low + (high - low) / 2;
        if (lot_is_enough(intercept + unit_price * lot_units(middle * l->pack),
                          adjustment->enough)) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    const lot_offer below = {
        price.charge - in_ticks(l->scaling, adjustment->reward * intercept),
        price.rate - lot_to_ticks(l->scaling, adjustment->reward * unit_price, INFINITY) *
                         lot_count(l->scaling, l->pack / l->stride)};
    price.charge -=
        in_ticks(l->scaling, adjustment->reward * adjustment->enough + adjustment->bonus);
    return list_totals(l, (lot_span){totals.low, low - 1}, below) &&
           list_totals(l, (lot_span){low, totals.high}, price);
}

/* A tier's price may also be offered beyond its own totals, where it is merely too high. That makes
 * fewer pieces, but more work for a pack step, and a reward would be too high as well. */
static lot_span totals_of_tier(const option_list *l, size_t tier, lot_span all, bool exactly) {
    const lot_cost_model *model = &l->source->model;
    if (exactly || model->break_kind == LOT_ALL_UNITS) {
        all.low = lot_max(all.low, lot_divide_up(model->tiers[tier].from, l->pack));
    }
    if (exactly && tier + 1 < model->tier_count) {
        all.high = lot_min(all.high, lot_divide_up(model->tiers[tier + 1].from, l->pack) - 1);
    }
    return all;
}

bool lot_list_orders(const lot_order_options *options, size_t source, size_t period, int64_t most,
                     lot_family_visitor *visit, void *context) {
    option_list l = {.source = &options->net->sources[source],
                     .scaling = scaling_of(options, source),
                     .visit = visit,
                     .context = context};
    const lot_cost_model *model = &l.source->model;
    const lot_adjustment *adjustment = lot_adjustment_at(options, source, period);
    l.pack = lot_max(l.source->pack, options->grid);
    l.stride = l.pack == options->grid ? 1 : l.pack / options->grid;
    lot_span all = {0, lot_min(lot_most_packs(options, source, period), most) / l.stride};
    if (all.high <= 0) {
        return true;
    }
    const lot_quantity least = lot_least_order(l.source, period);
    l.least = least == l.source->pack && l.source->most > least ? 0 : lot_divide_up(least, l.pack);
    l.most_each = l.source->most == LOT_NO_LIMIT ? INT64_MAX : l.source->most / l.pack;
    all.low = adjustment ? lot_max(lot_max(l.least, lot_rewards(adjustment)),
                                   lot_divide_up(adjustment->total.low, l.pack))
                         : l.least;
    lot_offer offers[LOT_MAX_TIERS + 1];
    lot_offers(l.scaling, period, offers);
    l.fixed = offers[0].charge;
    const lot_wide charge = adjustment ? in_ticks(l.scaling, adjustment->charge) : 0;
    const bool exactly = lot_rewards(adjustment) || l.stride > 1 || all.high > l.most_each;
    size_t tiers = 1;
    while (tiers < model->tier_count && model->tiers[tiers].from <= all.high * l.pack) {
        tiers++;
    }
    /* The cheapest tier comes first, so that most of what the others offer is sifted out. */
    for (size_t tier = tiers; tier-- > 0;) {
        l.runs_on = !exactly && tier + 1 < tiers;
        const lot_span totals = totals_of_tier(&l, tier, all, exactly);
        const lot_offer price = {offers[tier].charge + charge,
                                 offers[tier].rate * lot_count(l.scaling, options->grid)};
        if (totals.low <= totals.high &&
            !(lot_rewards(adjustment) ? list_rewarded(&l, adjustment, tier, period, totals, price)
                                      : list_totals(&l, totals, price))) {
            return false;
        }
    }
    return true;
}

lot_wide lot_least_rate(const lot_order_options *options, size_t source, size_t period) {
    const lot_fixed_point *scaling = scaling_of(options, source);
    const lot_source_rules *terms = &options->net->sources[source];
    const int64_t most =
        lot_min(lot_most_packs(options, source, period), scaling->range.most / options->grid);
    lot_offer offers[LOT_MAX_TIERS + 1];
    lot_offers(scaling, period, offers);
    size_t tier = terms->model.tier_count - 1;
    while (terms->model.tiers[tier].from > most * options->grid) {
        tier--;
    }
    return offers[tier].rate * lot_count(scaling, options->grid) +
           (offers[tier].charge - offers[0].charge) / lot_max(most, 1) +
           offers[0].charge / lot_max(lot_min(most, terms->most / options->grid), 1);
}
