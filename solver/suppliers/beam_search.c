#include "solver/suppliers/beam_search.h"

/* The most odd plans that are kept; how many floors ahead a plan may be and still order. */
enum { BEAM = 6, EARLY = 3, NO_STAGE = INT32_MAX };
enum { STEPS_A_BEAM = 4, STEPS_A_STAGE = 3, BEAM_CELLS_A_STEP = 6, BEAM_TRIES_A_STEP = 2 };
enum { TRIES_AN_ODD_PLAN = 4 };

/* A plan up to some stage. */
typedef struct {
    lot_quantity level; /* its orders so far */
    double cost;
    uint32_t stage, parent; /* of its last order; the plan before that, among the kept ones */
} partial;

/* An open cell. */
typedef struct {
    const lot_source_rules *source;
    const lot_slot *slot;
    uint32_t cell, period;
    lot_quantity floor, ceiling, largest;
    lot_quantity filling; /* the order that brings the delivery to its minimum, or 0 */
    double fixed, charge, missing;
    double price, rate; /* for a millionth: at the list price, and with carrying */
    partial exact;      /* the best so far that has just this stage's floor */
} beam_stage;

_Static_assert(sizeof(beam_stage) + (1 + BEAM + EARLY) * sizeof(partial) <= LOT_SCRATCH_PER_OFFER,
               "a stop must fit in the lanes' scratch");

typedef struct {
    const lot_joint_item *item;
    double penalty;
    beam_stage *stages;
    uint32_t count, kept_count;
    partial *kept;
    partial odd[BEAM]; /* plans whose level is no floor */
    size_t odd_count;
    uint64_t tried;
} beam;

static lot_quantity order_worth(const lot_source_rules *source, size_t period, double value) {
    const lot_cost_model *model = &source->model;
    for (size_t tier = 0; tier < model->tier_count; tier++) {
        const lot_quantity from = model->tiers[tier].from;
        const double lacking = value - (tier ? lot_purchase(model, period, from) : 0);
        const double more = lacking > 0 ? lacking / lot_price(model, tier, period) * LOT_UNIT : 0;
        const lot_quantity total =
            more < (double)LOT_MAX_QUANTITY
                ? lot_round_up(source, period, from + (lot_quantity)more + (more > 0))
                : 0;
        if (total > 0 && (tier + 1 == model->tier_count || total < model->tiers[tier + 1].from)) {
            return total;
        }
    }
    return 0;
}

static void read_load(beam_stage *stage, lot_load load, lot_quantity own, double penalty) {
    if (own > 0) {
        load = (lot_load){load.value - lot_purchase(&stage->source->model, stage->period, own),
                          load.lines - 1};
    }
    stage->missing = stage->slot->minimum * (1 - lot_minimum_noise) - load.value;
    stage->charge =
        load.lines == 0 ? stage->slot->fixed : -lot_penalty(stage->slot, penalty, stage->missing);
    if (stage->missing > 0) {
        stage->filling =
            lot_min(order_worth(stage->source, stage->period, stage->missing), stage->largest);
    }
}

/* False if the stages cannot bring what is due. */
static bool list_stages(const lot_joint_problem *joint, const lot_beam_terms *terms, beam *s) {
    const lot_joint_item *item = s->item;
    const size_t n = item->net.periods;
    for (size_t j = 1; j <= n; j++) {
        for (size_t index = 0, cell = j - 1; cell < item->cells; index++, cell += n) {
            const size_t slot = item->rows[index] + j - 1;
            if ((terms->is_open && !terms->is_open[slot]) || item->largest[cell] == 0) {
                continue;
            }
            const lot_source_rules *source = &item->net.sources[index];
            const double price = lot_price(&source->model, 0, j) * lot_millionth;
            beam_stage *stage = &s->stages[s->count++];
            *stage = (beam_stage){source,
                                  &joint->slots[slot],
                                  (uint32_t)cell,
                                  (uint32_t)j,
                                  0,
                                  item->ceiling[j],
                                  item->largest[cell],
                                  0,
                                  lot_at(source->model.fixed_cost, j),
                                  0,
                                  0,
                                  price,
                                  price + item->carry[j] * lot_millionth,
                                  {.cost = INFINITY}};
            if (terms->loads) {
                read_load(stage, terms->loads[slot], terms->own[cell], terms->penalty);
            }
        }
    }
    lot_quantity floor = item->floor[n];
    for (uint32_t at = s->count; at-- > 0;) {
        beam_stage *stage = &s->stages[at];
        stage->floor = stage->exact.level = floor;
        floor = lot_max(floor - lot_min(stage->largest, floor), item->floor[stage->period - 1]);
    }
    return floor == 0;
}

static inline double cost_of_order(const beam *s, const beam_stage *stage, lot_quantity total) {
    double value = stage->price * (double)total;
    double cost = stage->fixed + stage->charge + stage->rate * (double)total;
    if (stage->source->model.tier_count > 1 || total > stage->source->most) {
        cost -= value + stage->fixed;
        value = lot_purchase(&stage->source->model, stage->period, total);
        cost += value + lot_fixed_cost(stage->source, stage->period, total);
    }
    return cost + lot_penalty(stage->slot, s->penalty, stage->missing - value);
}

/* When the beam is full, stock counts at what the next stage would pay for it, as far as it is
 * needed. */
static void keep_odd(beam *s, partial plan) {
    const double rate = plan.stage + 1 < s->count ? s->stages[plan.stage + 1].rate : 0;
    const lot_quantity top = s->stages[s->count - 1].floor;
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
    s->tried += TRIES_AN_ODD_PLAN;
}

static void try_odd(beam *s, uint32_t at, uint32_t parent, lot_quantity total) {
    const beam_stage *stage = &s->stages[at];
    const partial *from = &s->kept[parent];
    if (total <= stage->largest && total <= stage->ceiling - from->level &&
        from->level + total >= stage->floor) {
        keep_odd(s, (partial){from->level + total, from->cost + cost_of_order(s, stage, total), at,
                              parent});
    }
}

/* The last floor worth buying up to: beyond it, a second order halfway would be cheaper. */
static uint32_t find_reach(const beam *s, uint32_t at) {
    const beam_stage *stage = &s->stages[at];
    const lot_cost_model *model = &stage->source->model;
    const lot_quantity held =
        lot_max(lot_max(lot_least_order(stage->source, stage->period), stage->filling),
                model->tiers[model->tier_count - 1].from);
    const lot_quantity start = at > 0 ? stage[-1].floor : 0;
    uint32_t k = at + 1;
    for (; k < s->count; k++) {
        const beam_stage *middle = &s->stages[(at + k + 1) / 2];
        const lot_quantity second = s->stages[k].floor - middle[-1].floor;
        if (s->stages[k - 1].floor - start >= 2 * lot_min(held, LOT_MAX_QUANTITY) &&
            second <= middle->largest &&
            (stage->rate - middle->rate) * (double)second >
                middle->fixed + middle->charge +
                    lot_penalty(middle->slot, s->penalty, middle->missing)) {
            break;
        }
    }
    return k - 1;
}

static void try_orders(beam *s, uint32_t at, uint32_t reach, uint32_t parent) {
    const beam_stage *stage = &s->stages[at];
    const lot_source_rules *source = stage->source;
    const partial from = s->kept[parent];
    const lot_quantity most = lot_min(stage->largest, stage->ceiling - from.level);
    const lot_quantity least = lot_least_order(source, stage->period);
    uint32_t k = at;
    while (k <= reach && s->stages[k].floor - from.level < least) {
        k++;
    }
    if (k > at && (s->stages[k - 1].floor > from.level || stage->missing > 0)) {
        try_odd(s, at, parent, least);
    }
    for (; k <= reach && s->stages[k].floor - from.level <= most; k++) {
        const lot_quantity total = s->stages[k].floor - from.level;
        const lot_quantity allowed = s->item->net.source_count == 1 && total <= source->most
                                         ? total
                                         : lot_round_up(source, stage->period, total);
        if (allowed > total) {
            try_odd(s, at, parent, allowed);
            continue;
        }
        const double cost = from.cost + cost_of_order(s, stage, total);
        if (cost < s->stages[k].exact.cost) {
            s->stages[k].exact = (partial){s->stages[k].floor, cost, at, parent};
        }
    }
    s->tried += 2 + k - at;
    if (stage->filling > least) {
        try_odd(s, at, parent, stage->filling);
    }
    if ((k <= reach || stage->filling > most) && most >= least &&
        /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a pack is at least 1. */
        lot_round_up(source, stage->period, most - most % source->pack) <= most) {
        try_odd(s, at, parent, most - most % source->pack);
    }
    for (size_t tier = 1;
         source->model.break_kind == LOT_ALL_UNITS && tier < source->model.tier_count; tier++) {
        try_odd(s, at, parent,
                lot_round_up(source, stage->period, lot_max(source->model.tiers[tier].from, 1)));
    }
}

/* Plans that have stock to spare order again only where that helps a delivery or beats a limit. */
static void visit_stage(beam *s, uint32_t at) {
    const beam_stage *stage = &s->stages[at];
    const bool is_eager = stage->missing > 0 || stage->largest < LOT_NO_LIMIT;
    const uint32_t first = at == 0 ? 0 : s->kept_count;
    for (uint32_t k = at > 0 ? at - 1 : 0;
         at > 0 && k < s->count && k < at + (is_eager ? EARLY : 0); k++) {
        if (isfinite(s->stages[k].exact.cost)) {
            s->kept[s->kept_count++] = s->stages[k].exact;
        }
    }
    size_t alive = 0;
    for (size_t i = 0; i < s->odd_count; i++) {
        if (s->odd[i].level < stage->floor || is_eager) {
            s->kept[s->kept_count++] = s->odd[i];
        }
        if (s->odd[i].level >= stage->floor) {
            s->odd[alive++] = s->odd[i];
        }
    }
    s->odd_count = alive;
    const uint32_t reach = find_reach(s, at);
    for (uint32_t parent = first; parent < s->kept_count; parent++) {
        try_orders(s, at, reach, parent);
    }
}

bool lot_beam_search(const lot_joint_problem *joint, const lot_joint_item *item,
                     const lot_beam_terms *terms, lot_workspace *workspace) {
    beam s = {.item = item,
              .penalty = terms->penalty,
              .stages = (beam_stage *)(void *)workspace->scratch,
              .kept_count = 1};
    workspace->steps += STEPS_A_BEAM + item->cells / BEAM_CELLS_A_STEP;
    if (!list_stages(joint, terms, &s)) {
        return false;
    }
    s.kept = (partial *)(s.stages + s.count);
    partial best = s.kept[0] = (partial){.stage = NO_STAGE};
    for (uint32_t at = 0; at < s.count; at++) {
        if (best.level == s.stages[at].floor && best.cost < s.stages[at].exact.cost) {
            s.stages[at].exact = best;
        }
        visit_stage(&s, at);
        best = s.stages[at].exact;
    }
    for (size_t i = 0; i < s.odd_count; i++) {
        best = s.odd[i].cost < best.cost ? s.odd[i] : best;
    }
    workspace->steps += STEPS_A_STAGE * (uint64_t)s.count + s.tried / BEAM_TRIES_A_STEP;
    workspace->line_count = 0;
    for (partial plan = best; isfinite(best.cost) && plan.stage != NO_STAGE;
         plan = s.kept[plan.parent]) {
        const beam_stage *stage = &s.stages[plan.stage];
        const lot_quantity total = plan.level - s.kept[plan.parent].level;
        workspace->lines[workspace->line_count++] =
            (lot_item_line){stage->cell, (uint32_t)(stage->slot - joint->slots), total,
                            lot_purchase(&stage->source->model, stage->period, total)};
    }
    return isfinite(best.cost);
}
