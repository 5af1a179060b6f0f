#include "solver/forecast/simulation.h"

#include <math.h>

/* Four trials side by side. */
enum { LANES = 4, VECTORS = LOT_TRIALS / LANES, ARRIVALS = LOT_LONGEST_SIMULATED_LEAD + 1 };
typedef float lanes __attribute__((vector_size(LANES * sizeof(float))));
typedef int32_t lane_mask __attribute__((vector_size(LANES * sizeof(float))));

/* The draws are the whole period of a small congruential generator. So each quantile comes once,
 * and runs of draws lie on a lattice, which spreads them far more evenly than chance would. The
 * multipliers are primitive roots, chosen for that spread in two to eight dimensions. */
enum {
    ROUGH_MODULUS = 251,
    ROUGH_MULTIPLIER = 33,
    FINE_MODULUS = 2039,
    FINE_MULTIPLIER = 760,
    WARM_UP = 24
};

static lanes where_set(lane_mask mask, lanes values) { return (lanes)(mask & (lane_mask)values); }

static lanes positive_part(lanes values) { return where_set(values > 0, values); }

/* Adding 2^23 leaves a float no fraction. A larger count of packs is as good as whole already. */
static const float no_fraction = 0x1p23F * 1.5F, nearly_half = 0.4999F;
static lanes round_up(lanes counts) { return counts + nearly_half + no_fraction - no_fraction; }

typedef struct {
    lanes stock, on_order[ARRIVALS]; /* by the period of arrival */
    lanes target;                    /* the safety stock and a period's mean */
    lanes unserved, held, orders;
} trial_state;

typedef struct {
    size_t lead_time;
    float mean, pack, per_pack, least, cover;
    lane_mask backorders;
} float_rule;

static inline void run_period(const float_rule *rule, size_t t, float demand, trial_state *s) {
    lanes projected = s->stock;
    for (size_t ahead = 0; ahead < rule->lead_time; ahead++) {
        projected += s->on_order[(t + ahead) % ARRIVALS] - rule->mean;
        projected = where_set((projected > 0) | rule->backorders, projected);
    }
    const lanes need = s->target - projected;
    lanes lot = rule->least + positive_part(need + (rule->cover - rule->least));
    lot = rule->pack > 0 ? round_up(lot * rule->per_pack) * rule->pack : lot;
    s->on_order[(t + rule->lead_time) % ARRIVALS] = where_set(need > 0, lot);
    s->orders += where_set(need > 0, (lanes){0} + 1);
    const lanes available = s->stock + s->on_order[t % ARRIVALS];
    const lanes left = available - demand;
    s->unserved += positive_part(demand - positive_part(available));
    s->held += positive_part(left);
    s->stock = where_set((left > 0) | rule->backorders, left);
}

size_t lot_simulate(const lot_ordering_rule *rule, bool is_rough,
                    lot_trial trials[static LOT_TRIALS]) {
    const uint32_t count = (is_rough ? ROUGH_MODULUS : FINE_MODULUS) - 1;
    float quantiles[FINE_MODULUS];
    lot_find_quantiles(&rule->demand, count, quantiles);
    const float_rule simple = {rule->lead_time,
                               (float)rule->demand.mean,
                               (float)rule->pack,
                               rule->pack > 0 ? (float)(1 / rule->pack) : 0,
                               (float)rule->least,
                               (float)rule->cover,
                               (lane_mask){0} - (int32_t)rule->backorders};
    trial_state states[VECTORS] = {0};
    for (size_t i = 0; i < LOT_TRIALS; i++) {
        states[i / LANES].target[i % LANES] = (float)(trials[i].safety_stock + rule->demand.mean);
    }
    float total = 0;
    for (uint32_t t = 0, draw = 1; t < WARM_UP + count; t++) {
        draw = is_rough ? draw * ROUGH_MULTIPLIER % ROUGH_MODULUS
                        : draw * FINE_MULTIPLIER % FINE_MODULUS;
        for (size_t v = 0; t == WARM_UP && v < VECTORS; v++) {
            states[v].unserved = states[v].held = states[v].orders = (lanes){0};
        }
        for (size_t v = 0; v < VECTORS; v++) {
            run_period(&simple, t, quantiles[draw - 1], &states[v]);
        }
        total += t >= WARM_UP ? quantiles[draw - 1] : 0;
    }
    for (size_t i = 0; i < LOT_TRIALS; i++) {
        const trial_state *s = &states[i / LANES];
        trials[i].unserved = total > 0 ? fmin(s->unserved[i % LANES] / total, 1) : 0;
        trials[i].stock = s->held[i % LANES] / (double)count;
        trials[i].orders = s->orders[i % LANES] / (double)count;
    }
    return count;
}
