#include "solver/core/fixed_point.h"

/* Leaves room in 127 bits for the sums and differences of a few of the largest values. */
static const double most_ticks = 0x1p122;
static const double largest_scale = 1e290;

/* The costs come in columns: the fixed cost, the holding cost, then each tier's price. */
enum { FIXED, HOLDING, FIRST_PRICE };

static size_t column_count(const lot_ledger *ledger) {
    return FIRST_PRICE + ledger->tariff->tier_count;
}

static size_t distinct_rows(const lot_ledger *ledger, size_t column) {
    const lot_tariff *tariff = ledger->tariff;
    const bool varies = column == FIXED ? tariff->fixed_cost.each != NULL
                        : column == HOLDING
                            ? lot_holding_varies(tariff)
                            : tariff->tiers[column - FIRST_PRICE].unit_cost.each != NULL;
    return varies ? ledger->range.periods : 1;
}

static inline double cost_at(const lot_ledger *ledger, size_t column, size_t period) {
    const lot_tariff *tariff = ledger->tariff;
    const double cost = column == FIXED     ? lot_at(tariff->fixed_cost, period)
                        : column == HOLDING ? lot_holding(tariff, period)
                                            : lot_price(tariff, column - FIRST_PRICE, period);
    const lot_caps *caps = &ledger->range.caps;
    const double cap = column == FIXED     ? caps->fixed
                       : column == HOLDING ? caps->holding
                                           : caps->price;
    return cost < cap ? cost : cap;
}

static double distance_to_whole(double value) {
    return value < 0x1p52 ? fabs(value - (double)(int64_t)(value + 0.5)) : 0;
}

/* A double has no more digits than these, so 32.2 stays 32.2 however far another cost has raised
 * the scale. Rounding the product to a whole number would keep its noise, and break ties. */
lot_wide lot_round_long(double scaled) {
    lot_wide power = 10;
    double divisor = 10;
    while (scaled >= divisor * 1e15) {
        power *= 10;
        divisor *= 10;
    }
    return (int64_t)(scaled / divisor + 0.5) * power;
}

/* Raises the scale until each cost is whole but for a double's own noise, and returns a bound on
 * every amount of money that can arise. */
static double fit_scale(lot_ledger *ledger) {
    const double units = lot_units(ledger->range.most) + 1;
    double bound = 0;
    for (size_t column = 0; column < column_count(ledger); column++) {
        const size_t rows = distinct_rows(ledger, column);
        double sum = 0;
        double largest = 0;
        for (size_t j = 1; j <= rows; j++) {
            const double cost = cost_at(ledger, column, j);
            sum += cost;
            largest = cost > largest ? cost : largest;
            while (ledger->scale <= largest_scale &&
                   distance_to_whole(cost * ledger->scale) > cost * ledger->scale * 0x1p-51) {
                ledger->scale *= 10;
                ledger->has_long_costs |= cost * ledger->scale > 1e13;
            }
        }
        sum *= rows == 1 ? (double)ledger->range.periods : 1;
        bound += column == FIXED ? sum + largest * (double)ledger->range.most_orders
                                 : (column == HOLDING ? sum : largest) * units;
    }
    return bound;
}

static double measure_slack(const lot_ledger *ledger) {
    double slack = 0;
    for (size_t column = 0; column < column_count(ledger); column++) {
        for (size_t j = 1; j <= ledger->range.periods; j++) {
            const double cost = cost_at(ledger, column, j);
            const double error = cost * ledger->scale < 0.5
                                     ? cost
                                     : distance_to_whole(cost * ledger->scale) / ledger->scale;
            if (error > 1e-10 * cost) {
                slack += error * (column == FIXED ? 1 + (double)ledger->range.most_orders
                                                  : lot_units(ledger->range.most) + 1);
            }
        }
    }
    return slack;
}

void lot_open_ledgers(lot_ledger *ledgers, size_t count, lot_ledger_range range) {
    lot_ledger shared = {.range = range, .scale = range.other_money > 0 ? 1e14 : 1, .exact = true};
    double bound = range.other_money;
    for (size_t i = 0; i < count; i++) {
        shared.tariff = ledgers[i].tariff;
        bound += fit_scale(&shared);
    }
    bound *= (double)lot_count(&shared, LOT_UNIT);
    while (shared.scale > largest_scale || bound * shared.scale > most_ticks) {
        shared.scale /= 10;
        shared.exact = false;
    }
    for (size_t i = count; i-- > 0;) {
        shared.tariff = ledgers[i].tariff;
        shared.slack += shared.exact ? 0 : measure_slack(&shared);
        ledgers[i] = shared;
    }
}

lot_ledger lot_open_ledger(const lot_tariff *tariff, lot_ledger_range range) {
    lot_ledger ledger = {.tariff = tariff};
    lot_open_ledgers(&ledger, 1, range);
    return ledger;
}

void lot_offers(const lot_ledger *ledger, size_t period, lot_offer *offers) {
    const lot_tariff *tariff = ledger->tariff;
    lot_wide charge =
        lot_to_ticks(ledger, lot_at(tariff->fixed_cost, period), ledger->range.caps.fixed) *
        lot_count(ledger, LOT_UNIT);
    for (size_t tier = 0; tier < tariff->tier_count; tier++) {
        const lot_quantity from = tariff->tiers[tier].from;
        if (from > ledger->range.most) {
            /* No order reaches this tier, and its charge might not fit. */
            offers[tier] = offers[tier - 1];
            continue;
        }
        const lot_wide rate =
            lot_to_ticks(ledger, lot_price(tariff, tier, period), ledger->range.caps.price);
        if (tier > 0 && tariff->break_kind == LOT_INCREMENTAL) {
            charge += (offers[tier - 1].rate - rate) * lot_count(ledger, from);
        }
        offers[tier] = (lot_offer){charge, rate};
    }
}

bool lot_offers_vary(const lot_tariff *tariff) {
    bool varies = tariff->fixed_cost.each != NULL;
    for (size_t tier = 0; tier < tariff->tier_count; tier++) {
        varies |= tariff->tiers[tier].unit_cost.each != NULL;
    }
    return varies;
}

lot_wide lot_total_holding_rate(const lot_ledger *ledger) {
    if (!lot_holding_varies(ledger->tariff)) {
        return lot_holding_rate(ledger, 1) * (int64_t)ledger->range.periods;
    }
    lot_wide total = 0;
    for (size_t j = 1; j <= ledger->range.periods; j++) {
        total += lot_holding_rate(ledger, j);
    }
    return total;
}
