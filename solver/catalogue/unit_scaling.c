#include "solver/catalogue/unit_scaling.h"

#include <math.h>
#include <string.h>

#include "solver/catalogue/catalogue.h"
#include "solver/catalogue/common_unit.h"
#include "solver/core/quantity.h"

/* The restated totals must be exact in a double. */
static const double largest_count = 0x1p52;
/* In millionths. A larger limit stands for none, and a larger value has no digits to tell a unit.
 */
static const double largest_sample = 1e13;
/* The relative error of a value that has been through a few sums of doubles. */
static const double noise_of_sums = 5e-15;

/* Packs decide most, so they are the first to choose the unit. Limits rank with the rules. */
typedef enum { PACK, RULE, FLOW, LIMIT } amount_kind;

enum { MOST_LISTED = (LOT_MAX_SOURCES + 1) * (LOT_MAX_TIERS + 4) + 6 };

typedef struct {
    lot_amounts *amounts;
    amount_kind kind;
} listed_amounts;

typedef struct {
    lot_arena *arena;
    listed_amounts amounts[MOST_LISTED];
    lot_figures *prices[MOST_LISTED];
    size_t amount_count, price_count, value_count;
    bool has_rests;
    lot_common_unit unit;
    lot_unit_scaling scaling;
} unit_search;

static void list(unit_search *s, lot_amounts *amounts, amount_kind kind) {
    if (amounts->values) {
        s->amounts[s->amount_count++] = (listed_amounts){amounts, kind};
        s->value_count += amounts->count;
        s->has_rests |= amounts->rests != NULL;
    }
}

/* The breaks become a copy, as they may be another item's too. */
static void list_prices(unit_search *s, lot_buying_terms *terms) {
    lot_price_break *breaks =
        terms->breaks.tiers ? lot_new(s->arena, terms->breaks.count, sizeof *breaks) : NULL;
    for (size_t i = 0; breaks && i < terms->breaks.count; i++) {
        breaks[i] = terms->breaks.tiers[i];
        list(s, &breaks[i].from, RULE);
        s->prices[s->price_count++] = &breaks[i].unit_cost;
    }
    terms->breaks.tiers = breaks;
    s->prices[s->price_count++] = &terms->unit_cost;
}

static void list_order_rules(unit_search *s, lot_buying_terms *terms) {
    list(s, &terms->min_order, RULE);
    list(s, &terms->order_multiple, PACK);
    list(s, &terms->capacity, LIMIT);
}

static void list_item(unit_search *s, lot_catalogue_item *item, lot_buying_terms *sources) {
    s->prices[s->price_count++] = &item->holding_cost;
    s->prices[s->price_count++] = &item->shortage_cost;
    list(s, &item->demand, FLOW);
    list(s, &item->initial_inventory, FLOW);
    list(s, &item->open_orders, FLOW);
    list(s, &item->expiring_stock, FLOW);
    list_prices(s, &item->terms);
    list(s, &item->safety_stock, RULE);
    list_order_rules(s, &item->terms);
    list(s, &item->max_inventory, LIMIT);
    list(s, &item->terms.max_order, RULE);
    for (size_t i = 0; i < item->source_count; i++) {
        list_prices(s, &sources[i]);
        list_order_rules(s, &sources[i]);
        list(s, &sources[i].max_order, RULE);
    }
}

static double value_at(const lot_amounts *amounts, size_t i) {
    return (double)amounts->values[i] +
           (amounts->rests ? (double)amounts->rests[i] / LOT_RESTS_PER_MILLIONTH : 0);
}

/* A long value may be off by one in its last digit. */
static lot_sample sample_of(const listed_amounts *listed, size_t i) {
    const int64_t rest = listed->amounts->rests ? listed->amounts->rests[i] : 0;
    int64_t last_digit = rest != 0;
    while (rest != 0 && rest % (last_digit * 10) == 0) {
        last_digit *= 10;
    }
    const double size = fabs(value_at(listed->amounts, i));
    return (lot_sample){size,
                        fmax((double)last_digit / LOT_RESTS_PER_MILLIONTH, size * noise_of_sums),
                        rest != 0, listed->kind != FLOW};
}

/* Returns their number, and adds up what a plan could come to. */
static size_t take_samples(const unit_search *s, lot_sample *samples, double *total) {
    size_t count = 0;
    for (amount_kind rank = PACK; rank <= FLOW; rank++) {
        for (const listed_amounts *at = s->amounts; at < s->amounts + s->amount_count; at++) {
            const size_t values =
                (at->kind == LIMIT ? RULE : at->kind) == rank ? at->amounts->count : 0;
            for (size_t i = 0; i < values; i++) {
                const lot_sample sample = samples[count] = sample_of(at, i);
                count += sample.size > 0 && sample.size < largest_sample;
                *total += at->kind == LIMIT ? 0 : sample.size / (rank == FLOW ? 1 : (double)values);
            }
        }
    }
    return count;
}

static lot_quantity count_of_multiple(const unit_search *s, double size) {
    return llround(size / s->unit.unit) * llround(s->unit.unit * s->unit.factor);
}

/* Moves a quantity to a multiple of the grain, if it is within half a stated millionth of one. */
static lot_quantity snap(lot_unit_scaling scaling, lot_quantity quantity) {
    if (scaling.grain == 0) {
        return quantity;
    }
    const lot_quantity nearest =
        lot_divide_down(quantity + scaling.grain / 2, scaling.grain) * scaling.grain;
    return fabs((double)(nearest - quantity)) < scaling.factor / 2 ? nearest : quantity;
}

static lot_quantity restate_quantity(const unit_search *s, const listed_amounts *listed, size_t i,
                                     int64_t *rest) {
    const lot_sample sample = sample_of(listed, i);
    const double value = value_at(listed->amounts, i);
    const double count = value * s->unit.factor;
    if (fabs(count) > largest_count) {
        return listed->amounts->values[i] == LOT_NO_LIMIT
                   ? LOT_NO_LIMIT
                   : llround(fmin(count, (double)LOT_MAX_QUANTITY));
    }
    const bool is_multiple = lot_is_multiple(&sample, s->unit.unit);
    const lot_quantity quantity = is_multiple ? count_of_multiple(s, value) : llround(count);
    *rest = is_multiple ? 0 : llround((count - round(count)) * LOT_RESTS_PER_MILLIONTH);
    /* Flows are snapped as a running balance. */
    return listed->kind == FLOW ? quantity : snap(s->scaling, quantity);
}

static void restate_all(const unit_search *s) {
    for (const listed_amounts *at = s->amounts; at < s->amounts + s->amount_count; at++) {
        lot_quantity *values = lot_new(s->arena, at->amounts->count, sizeof *values);
        int64_t *rests = lot_new_zeros(s->arena, at->amounts->count, sizeof *rests);
        for (size_t i = 0; values && rests && i < at->amounts->count; i++) {
            values[i] = restate_quantity(s, at, i, &rests[i]);
        }
        at->amounts->values = values;
        at->amounts->rests = rests;
    }
    for (lot_figures *const *at = s->prices; at < s->prices + s->price_count; at++) {
        double *values = (*at)->values ? lot_new(s->arena, (*at)->count, sizeof *values) : NULL;
        for (size_t i = 0; values && i < (*at)->count; i++) {
            values[i] = (*at)->values[i] / s->unit.factor;
        }
        (*at)->values = values;
    }
}

bool lot_restate(lot_arena *arena, lot_catalogue_item *item, lot_buying_terms *sources,
                 lot_unit_scaling *scaling) {
    *scaling = (lot_unit_scaling){.factor = 1};
    unit_search s; /* its lists are long, and seldom used */
    s.arena = arena;
    s.amount_count = s.price_count = s.value_count = 0;
    s.has_rests = false;
    list_item(&s, item, sources);
    lot_sample *samples = s.has_rests ? lot_new(arena, s.value_count, sizeof *samples) : NULL;
    if (!samples) {
        return !arena->failed;
    }
    double total = 0;
    const size_t count = take_samples(&s, samples, &total);
    s.unit = lot_find_common_unit(samples, count);
    if (s.unit.factor != 1 && total * s.unit.factor <= largest_count) {
        scaling->factor = s.unit.factor;
        for (const lot_sample *sample = samples; sample < samples + count; sample++) {
            if (sample->is_long && lot_is_multiple(sample, s.unit.unit)) {
                scaling->grain = lot_gcd(scaling->grain, count_of_multiple(&s, sample->size));
            }
        }
        s.scaling = *scaling;
        restate_all(&s);
    }
    return !arena->failed;
}

void lot_round_balance(lot_quantity *demand, size_t periods, bool cumulative, int64_t opening_rest,
                       const int64_t *demand_rests, const int64_t *receipt_rests) {
    if (!demand_rests && !receipt_rests) {
        return;
    }
    /* The stock's halves round up, as a safety stock's do, so the two agree where they are
     * equal. */
    const int64_t half = LOT_RESTS_PER_MILLIONTH / 2;
    int64_t owed = -opening_rest;
    for (size_t j = 0; j < periods; j++) {
        owed = (cumulative ? -opening_rest : owed) + (demand_rests ? demand_rests[j] : 0) -
               (receipt_rests ? receipt_rests[j] : 0);
        const int64_t carry = lot_divide_up(owed - half, LOT_RESTS_PER_MILLIONTH);
        demand[j] += carry;
        owed -= carry * LOT_RESTS_PER_MILLIONTH;
    }
}

const lot_quantity *lot_settle_balance(lot_arena *arena, lot_unit_scaling scaling,
                                       lot_amounts stock, lot_amounts demand,
                                       lot_amounts receipts) {
    lot_quantity *settled =
        demand.rests || receipts.rests ? lot_new(arena, demand.count, sizeof *settled) : NULL;
    if (!settled) {
        return demand.values;
    }
    memcpy(settled, demand.values, demand.count * sizeof *settled);
    lot_round_balance(settled, demand.count, false, stock.rests ? stock.rests[0] : 0, demand.rests,
                      receipts.rests);
    /* No sum overflows: a restated item's total is small. */
    lot_quantity owed = -lot_levels_of(stock).every;
    lot_quantity moved = 0;
    for (size_t j = 0; scaling.grain > 0 && j < demand.count; j++) {
        owed += settled[j] - (receipts.values ? receipts.values[j] : 0);
        const lot_quantity move = snap(scaling, owed) - owed;
        settled[j] += move - moved;
        moved = move;
    }
    return settled;
}
