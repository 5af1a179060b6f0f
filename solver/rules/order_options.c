#include "solver/rules/order_options.h"

static lot_quantity join_grid(lot_quantity grid, lot_quantity quantity) {
    return quantity == LOT_NO_LIMIT || (grid > 0 && quantity % grid == 0)
               ? grid
               : lot_gcd(grid, quantity < 0 ? -quantity : quantity);
}

/* Once it is fixed which ranges a plan uses, and how many packs of each packed way, what is left is
 * a flow in a network. Some best flow is a whole multiple of whatever divides all its bounds. So a
 * way without packs can be counted in that, however fine the unit is. */
static lot_quantity grid_of_bounds(const lot_needs *needs, const lot_way *way, lot_quantity grid) {
    grid = join_grid(join_grid(grid, way->least > 1 ? way->least : 0), way->most);
    for (size_t tier = 0; tier < way->tariff.tier_count; tier++) {
        grid = join_grid(grid, way->tariff.tiers[tier].from);
    }
    for (size_t j = 1; grid != 1 && j <= needs->periods; j++) {
        const lot_quantity most = lot_limit_at(needs->item->max_inventory, j);
        grid = join_grid(join_grid(grid, needs->due[j]), lot_limit_at(way->capacity, j));
        grid = join_grid(grid, most == LOT_NO_LIMIT ? 0 : most + needs->net_demand[j]);
    }
    return grid;
}

void lot_open_menu(lot_menu *menu, const lot_needs *needs, const lot_nudge *nudges) {
    menu->needs = needs;
    menu->nudges = nudges;
    lot_quantity grid = 0;
    for (size_t index = 0; index < needs->way_count; index++) {
        const lot_way *way = &needs->ways[index];
        grid = way->pack > 1 ? lot_gcd(grid, way->pack) : grid_of_bounds(needs, way, grid);
        for (size_t j = 1; nudges && way->pack == 1 && j <= needs->periods; j++) {
            const lot_nudge *nudge = lot_nudge_at(menu, index, j);
            grid = lot_rewards(nudge)
                       ? 1
                       : join_grid(join_grid(grid, nudge->total.low), nudge->total.high);
        }
    }
    menu->grid = lot_max(grid, 1);
}

void lot_price_menu(lot_menu *menu, int64_t top, lot_caps caps) {
    const lot_needs *needs = menu->needs;
    lot_ledger_range range = {.periods = needs->periods,
                              .most = top * menu->grid,
                              .whole = menu->grid % LOT_UNIT == 0,
                              .caps = caps};
    menu->ledgers[0].tariff = &needs->tariff;
    for (size_t index = 0; index < needs->way_count; index++) {
        const lot_way *way = &needs->ways[index];
        menu->ledgers[1 + index].tariff = &way->tariff;
        for (size_t tier = 0; tier < way->tariff.tier_count; tier++) {
            range.whole &= way->tariff.tiers[tier].from % LOT_UNIT == 0;
        }
        range.most_orders = lot_max(range.most_orders, lot_orders_in(way, range.most) - 1);
        for (size_t j = 1; menu->nudges && j <= needs->periods; j++) {
            const lot_nudge *nudge = lot_nudge_at(menu, index, j);
            range.other_money += nudge->charge + nudge->bonus +
                                 nudge->reward * (nudge->enough + lot_price(&way->tariff, 0, j) *
                                                                      (lot_units(range.most) + 1));
        }
    }
    lot_open_ledgers(menu->ledgers, 1 + needs->item->source_count, range);
}

static const lot_ledger *ledger_of(const lot_menu *menu, size_t way) {
    return &menu->ledgers[menu->needs->item->source_count ? 1 + way : 0];
}

int64_t lot_most_packs(const lot_menu *menu, size_t way, size_t period) {
    const lot_nudge *nudge = lot_nudge_at(menu, way, period);
    const lot_quantity most = lot_largest_total(&menu->needs->ways[way], period);
    return (nudge ? lot_min(most, nudge->total.high) : most) / menu->grid;
}

/* Totals count in the way's own packs here, each of which is `stride` of the search's. */
typedef struct {
    const lot_way *way;
    const lot_ledger *ledger;
    lot_quantity pack;
    int64_t stride, least, most_each;
    lot_wide fixed;
    bool runs_on;
    lot_family_visitor *visit;
    void *context;
} lister;

static bool list_family(const lister *l, lot_span totals, lot_offer price, int64_t more_orders) {
    lot_family family = {
        .first = {{totals.low * l->stride, totals.high * l->stride}, price, l->runs_on}};
    if (l->stride > 1) {
        family.first.packs.high = family.first.packs.low;
        family.combs[0] = (lot_comb){l->stride, totals.high - totals.low, price.rate * l->stride};
    }
    if (more_orders > 0) {
        const int64_t packs = l->most_each * l->stride;
        family.combs[1] = (lot_comb){packs, more_orders, l->fixed + price.rate * packs};
    }
    return totals.low > totals.high || l->visit(l->context, &family);
}

/* Totals at one price, which includes one fixed cost. A total of m orders lies from m·least to
 * m·most. Once such a range is as wide as it can get, the later ones are copies of it. */
static bool list_totals(const lister *l, lot_span totals, lot_offer price) {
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

static lot_wide in_ticks(const lot_ledger *ledger, double money) {
    return lot_to_ticks(ledger, money, INFINITY) * lot_count(ledger, LOT_UNIT);
}

/* Within a tier the value is linear in the total, so a reward splits the tier in two. */
static bool list_rewarded(const lister *l, const lot_nudge *nudge, size_t tier, size_t period,
                          lot_span totals, lot_offer price) {
    const lot_tariff *tariff = &l->way->tariff;
    const double unit_price = lot_price(tariff, tier, period);
    const double lump = fmax(lot_lump(tariff, tier, period), 0);
    int64_t low = totals.low;
    for (int64_t high = totals.high + 1; low < high;) {
        const int64_t middle = low + (high - low) / 2;
        if (lot_is_enough(lump + unit_price * lot_units(middle * l->pack), nudge->enough)) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    const lot_offer below = {price.charge - in_ticks(l->ledger, nudge->reward * lump),
                             price.rate -
                                 lot_to_ticks(l->ledger, nudge->reward * unit_price, INFINITY) *
                                     lot_count(l->ledger, l->pack / l->stride)};
    price.charge -= in_ticks(l->ledger, nudge->reward * nudge->enough + nudge->bonus);
    return list_totals(l, (lot_span){totals.low, low - 1}, below) &&
           list_totals(l, (lot_span){low, totals.high}, price);
}

/* A tier's price may also be offered beyond its own totals, where it is merely too high. That makes
 * fewer pieces, but more work for a comb, and a reward would be too high as well. */
static lot_span totals_of_tier(const lister *l, size_t tier, lot_span all, bool exactly) {
    const lot_tariff *tariff = &l->way->tariff;
    if (exactly || tariff->break_kind == LOT_ALL_UNITS) {
        all.low = lot_max(all.low, lot_divide_up(tariff->tiers[tier].from, l->pack));
    }
    if (exactly && tier + 1 < tariff->tier_count) {
        all.high = lot_min(all.high, lot_divide_up(tariff->tiers[tier + 1].from, l->pack) - 1);
    }
    return all;
}

bool lot_list_orders(const lot_menu *menu, size_t way, size_t period, int64_t most,
                     lot_family_visitor *visit, void *context) {
    lister l = {.way = &menu->needs->ways[way],
                .ledger = ledger_of(menu, way),
                .visit = visit,
                .context = context};
    const lot_tariff *tariff = &l.way->tariff;
    const lot_nudge *nudge = lot_nudge_at(menu, way, period);
    l.pack = lot_max(l.way->pack, menu->grid);
    l.stride = l.pack == menu->grid ? 1 : l.pack / menu->grid;
    lot_span all = {0, lot_min(lot_most_packs(menu, way, period), most) / l.stride};
    if (all.high <= 0) {
        return true;
    }
    const lot_quantity least = lot_least_order(l.way, period);
    l.least = least == l.way->pack && l.way->most > least ? 0 : lot_divide_up(least, l.pack);
    l.most_each = l.way->most == LOT_NO_LIMIT ? INT64_MAX : l.way->most / l.pack;
    all.low = nudge ? lot_max(lot_max(l.least, lot_rewards(nudge)),
                              lot_divide_up(nudge->total.low, l.pack))
                    : l.least;
    lot_offer offers[LOT_MAX_TIERS + 1];
    lot_offers(l.ledger, period, offers);
    l.fixed = offers[0].charge;
    const lot_wide charge = nudge ? in_ticks(l.ledger, nudge->charge) : 0;
    const bool exactly = lot_rewards(nudge) || l.stride > 1 || all.high > l.most_each;
    size_t tiers = 1;
    while (tiers < tariff->tier_count && tariff->tiers[tiers].from <= all.high * l.pack) {
        tiers++;
    }
    /* The cheapest tier comes first, so that most of what the others offer is sifted out. */
    for (size_t tier = tiers; tier-- > 0;) {
        l.runs_on = !exactly && tier + 1 < tiers;
        const lot_span totals = totals_of_tier(&l, tier, all, exactly);
        const lot_offer price = {offers[tier].charge + charge,
                                 offers[tier].rate * lot_count(l.ledger, menu->grid)};
        if (totals.low <= totals.high &&
            !(lot_rewards(nudge) ? list_rewarded(&l, nudge, tier, period, totals, price)
                                 : list_totals(&l, totals, price))) {
            return false;
        }
    }
    return true;
}

lot_wide lot_least_rate(const lot_menu *menu, size_t way, size_t period) {
    const lot_ledger *ledger = ledger_of(menu, way);
    const lot_way *terms = &menu->needs->ways[way];
    const int64_t most =
        lot_min(lot_most_packs(menu, way, period), ledger->range.most / menu->grid);
    lot_offer offers[LOT_MAX_TIERS + 1];
    lot_offers(ledger, period, offers);
    size_t tier = terms->tariff.tier_count - 1;
    while (terms->tariff.tiers[tier].from > most * menu->grid) {
        tier--;
    }
    return offers[tier].rate * lot_count(ledger, menu->grid) +
           (offers[tier].charge - offers[0].charge) / lot_max(most, 1) +
           offers[0].charge / lot_max(lot_min(most, terms->most / menu->grid), 1);
}
