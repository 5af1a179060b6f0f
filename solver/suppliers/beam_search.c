#include "solver/suppliers/beam_search.h"

/* The most odd plans that are kept; how many floors ahead a plan may be and still order. */
enum { BEAM = 6, EARLY = 3, NO_STOP = INT32_MAX };

/* A plan up to some stop. */
typedef struct {
    lot_quantity level; /* its orders so far */
    double cost;
    uint32_t stop, parent; /* of its last order; the plan before that, among the kept ones */
} partial;

/* An open cell. */
typedef struct {
    const lot_way *way;
    const lot_slot *slot;
    uint32_t cell, period;
    lot_quantity floor, ceiling, largest;
    lot_quantity filling; /* the order that brings the delivery to its minimum, or 0 */
    double fixed, charge, missing;
    double price, rate; /* for a millionth: at the list price, and with carrying */
    partial exact;      /* the best so far that has just this stop's floor */
} sketch_stop;

_Static_assert(sizeof(sketch_stop) + (1 + BEAM + EARLY) * sizeof(partial) <= LOT_SCRATCH_PER_OFFER,
               "a stop must fit in the lanes' scratch");

typedef struct {
    const lot_member *member;
    double penalty;
    sketch_stop *stops;
    uint32_t count, kept_count;
    partial *kept;
    partial odd[BEAM]; /* plans whose level is no floor */
    size_t odd_count;
    uint64_t tried;
} sketcher;

static lot_quantity order_worth(const lot_way *way, size_t period, double value) {
    const lot_tariff *tariff = &way->tariff;
    for (size_t tier = 0; tier < tariff->tier_count; tier++) {
        const lot_quantity from = tariff->tiers[tier].from;
        const double lacking = value - (tier ? lot_purchase(tariff, period, from) : 0);
        const double more = lacking > 0 ? lacking / lot_price(tariff, tier, period) * LOT_UNIT : 0;
        const lot_quantity total =
            more < (double)LOT_MAX_QUANTITY
                ? lot_round_up(way, period, from + (lot_quantity)more + (more > 0))
                : 0;
        if (total > 0 && (tier + 1 == tariff->tier_count || total < tariff->tiers[tier + 1].from)) {
            return total;
        }
    }
    return 0;
}

static void weigh_load(sketch_stop *stop, lot_load load, lot_quantity own, double penalty) {
    if (own > 0) {
        load = (lot_load){load.value - lot_purchase(&stop->way->tariff, stop->period, own),
                          load.lines - 1};
    }
    /* A hair below the minimum, so that noise in a sum never asks for another pack. */
    stop->missing = stop->slot->minimum * (1 - 5e-14) - load.value;
    stop->charge =
        load.lines == 0 ? stop->slot->fixed : -lot_penalty(stop->slot, penalty, stop->missing);
    if (stop->missing > 0) {
        stop->filling = lot_min(order_worth(stop->way, stop->period, stop->missing), stop->largest);
    }
}

/* False if the stops cannot bring what is due. */
static bool list_stops(const lot_team *team, const lot_sketch_terms *terms, sketcher *s) {
    const lot_member *member = s->member;
    const size_t n = member->needs.periods;
    for (size_t j = 1; j <= n; j++) {
        for (size_t index = 0, cell = j - 1; cell < member->cells; index++, cell += n) {
            const size_t slot = member->rows[index] + j - 1;
            if ((terms->is_open && !terms->is_open[slot]) || member->largest[cell] == 0) {
                continue;
            }
            const lot_way *way = &member->needs.ways[index];
            const double price = lot_price(&way->tariff, 0, j) * 1e-6;
            sketch_stop *stop = &s->stops[s->count++];
            *stop = (sketch_stop){way,
                                  &team->slots[slot],
                                  (uint32_t)cell,
                                  (uint32_t)j,
                                  0,
                                  member->ceiling[j],
                                  member->largest[cell],
                                  0,
                                  lot_at(way->tariff.fixed_cost, j),
                                  0,
                                  0,
                                  price,
                                  price + member->carry[j] * 1e-6,
                                  {.cost = INFINITY}};
            if (terms->loads) {
                weigh_load(stop, terms->loads[slot], terms->own[cell], terms->penalty);
            }
        }
    }
    lot_quantity floor = member->floor[n];
    for (uint32_t at = s->count; at-- > 0;) {
        sketch_stop *stop = &s->stops[at];
        stop->floor = stop->exact.level = floor;
        floor = lot_max(floor - lot_min(stop->largest, floor), member->floor[stop->period - 1]);
    }
    return floor == 0;
}

static inline double cost_of_order(const sketcher *s, const sketch_stop *stop, lot_quantity total) {
    double value = stop->price * (double)total;
    double cost = stop->fixed + stop->charge + stop->rate * (double)total;
    if (stop->way->tariff.tier_count > 1 || total > stop->way->most) {
        cost -= value + stop->fixed;
        value = lot_purchase(&stop->way->tariff, stop->period, total);
        cost += value + lot_fixed_cost(stop->way, stop->period, total);
    }
    return cost + lot_penalty(stop->slot, s->penalty, stop->missing - value);
}

/* When the beam is full, stock counts at what the next stop would pay for it, as far as it is
 * needed. */
static void keep_odd(sketcher *s, partial plan) {
    const double rate = plan.stop + 1 < s->count ? s->stops[plan.stop + 1].rate : 0;
    const lot_quantity top = s->stops[s->count - 1].floor;
    partial *worst = NULL;
    double worst_score = plan.cost - rate * (double)lot_min(plan.level, top);
    for (partial *other = s->odd; other < s->odd + s->odd_count; other++) {
        if (other->level == plan.level) {
            *other = plan.cost < other->cost ? plan : *other;
            return;
        }
        const double score = other->cost - rate * (double)lot_min(other->level, top);
        worst = score > worst_score ? other : worst;
        worst_score = score > worst_score ? score : worst_score;
    }
    worst = s->odd_count < BEAM ? &s->odd[s->odd_count++] : worst;
    if (worst) {
        *worst = plan;
    }
    s->tried += 4;
}

static void try_odd(sketcher *s, uint32_t at, uint32_t parent, lot_quantity total) {
    const sketch_stop *stop = &s->stops[at];
    const partial *from = &s->kept[parent];
    if (total <= stop->largest && total <= stop->ceiling - from->level &&
        from->level + total >= stop->floor) {
        keep_odd(s, (partial){from->level + total, from->cost + cost_of_order(s, stop, total), at,
                              parent});
    }
}

/* The last floor worth buying up to: beyond it, a second order halfway would be cheaper. */
static uint32_t find_reach(const sketcher *s, uint32_t at) {
    const sketch_stop *stop = &s->stops[at];
    const lot_tariff *tariff = &stop->way->tariff;
    const lot_quantity held =
        lot_max(lot_max(lot_least_order(stop->way, stop->period), stop->filling),
                tariff->tiers[tariff->tier_count - 1].from);
    const lot_quantity start = at > 0 ? stop[-1].floor : 0;
    uint32_t k = at + 1;
    for (; k < s->count; k++) {
        const sketch_stop *middle = &s->stops[(at + k + 1) / 2];
        const lot_quantity second = s->stops[k].floor - middle[-1].floor;
        if (s->stops[k - 1].floor - start >= 2 * lot_min(held, LOT_MAX_QUANTITY) &&
            second <= middle->largest &&
            (stop->rate - middle->rate) * (double)second >
                middle->fixed + middle->charge +
                    lot_penalty(middle->slot, s->penalty, middle->missing)) {
            break;
        }
    }
    return k - 1;
}

static void try_orders(sketcher *s, uint32_t at, uint32_t reach, uint32_t parent) {
    const sketch_stop *stop = &s->stops[at];
    const lot_way *way = stop->way;
    const partial from = s->kept[parent];
    const lot_quantity most = lot_min(stop->largest, stop->ceiling - from.level);
    const lot_quantity least = lot_least_order(way, stop->period);
    uint32_t k = at;
    while (k <= reach && s->stops[k].floor - from.level < least) {
        k++;
    }
    if (k > at && (s->stops[k - 1].floor > from.level || stop->missing > 0)) {
        try_odd(s, at, parent, least);
    }
    for (; k <= reach && s->stops[k].floor - from.level <= most; k++) {
        const lot_quantity total = s->stops[k].floor - from.level;
        const lot_quantity allowed = s->member->needs.way_count == 1 && total <= way->most
                                         ? total
                                         : lot_round_up(way, stop->period, total);
        if (allowed > total) {
            try_odd(s, at, parent, allowed);
            continue;
        }
        const double cost = from.cost + cost_of_order(s, stop, total);
        if (cost < s->stops[k].exact.cost) {
            s->stops[k].exact = (partial){s->stops[k].floor, cost, at, parent};
        }
    }
    s->tried += 2 + k - at;
    if (stop->filling > least) {
        try_odd(s, at, parent, stop->filling);
    }
    if ((k <= reach || stop->filling > most) && most >= least &&
        lot_round_up(way, stop->period, most - most % way->pack) <= most) {
        try_odd(s, at, parent, most - most % way->pack);
    }
    for (size_t tier = 1; way->tariff.break_kind == LOT_ALL_UNITS && tier < way->tariff.tier_count;
         tier++) {
        try_odd(s, at, parent,
                lot_round_up(way, stop->period, lot_max(way->tariff.tiers[tier].from, 1)));
    }
}

/* Plans that have stock to spare order again only where that helps a delivery or beats a limit. */
static void visit_stop(sketcher *s, uint32_t at) {
    const sketch_stop *stop = &s->stops[at];
    const bool is_eager = stop->missing > 0 || stop->largest < LOT_NO_LIMIT;
    const uint32_t first = at == 0 ? 0 : s->kept_count;
    for (uint32_t k = at > 0 ? at - 1 : 0;
         at > 0 && k < s->count && k < at + (is_eager ? EARLY : 0); k++) {
        if (isfinite(s->stops[k].exact.cost)) {
            s->kept[s->kept_count++] = s->stops[k].exact;
        }
    }
    size_t alive = 0;
    for (size_t i = 0; i < s->odd_count; i++) {
        if (s->odd[i].level < stop->floor || is_eager) {
            s->kept[s->kept_count++] = s->odd[i];
        }
        if (s->odd[i].level >= stop->floor) {
            s->odd[alive++] = s->odd[i];
        }
    }
    s->odd_count = alive;
    const uint32_t reach = find_reach(s, at);
    for (uint32_t parent = first; parent < s->kept_count; parent++) {
        try_orders(s, at, reach, parent);
    }
}

bool lot_sketch(const lot_team *team, const lot_member *member, const lot_sketch_terms *terms,
                lot_lane *lane) {
    sketcher s = {.member = member,
                  .penalty = terms->penalty,
                  .stops = (sketch_stop *)(void *)lane->scratch,
                  .kept_count = 1};
    lane->steps += 4 + member->cells / 6;
    if (!list_stops(team, terms, &s)) {
        return false;
    }
    s.kept = (partial *)(s.stops + s.count);
    partial best = s.kept[0] = (partial){.stop = NO_STOP};
    for (uint32_t at = 0; at < s.count; at++) {
        if (best.level == s.stops[at].floor && best.cost < s.stops[at].exact.cost) {
            s.stops[at].exact = best;
        }
        visit_stop(&s, at);
        best = s.stops[at].exact;
    }
    for (size_t i = 0; i < s.odd_count; i++) {
        best = s.odd[i].cost < best.cost ? s.odd[i] : best;
    }
    lane->steps += 3 * (uint64_t)s.count + s.tried / 2;
    lane->line_count = 0;
    for (partial plan = best; isfinite(best.cost) && plan.stop != NO_STOP;
         plan = s.kept[plan.parent]) {
        const sketch_stop *stop = &s.stops[plan.stop];
        const lot_quantity total = plan.level - s.kept[plan.parent].level;
        lane->lines[lane->line_count++] =
            (lot_item_line){stop->cell, (uint32_t)(stop->slot - team->slots), total,
                            lot_purchase(&stop->way->tariff, stop->period, total)};
    }
    return isfinite(best.cost);
}
