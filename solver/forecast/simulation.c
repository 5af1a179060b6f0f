#include "solver/forecast/simulation.h"

#include <math.h>

/* Four trials side by side. */
enum { LANES = 4, VECTORS = LOT_TRIALS / LANES, ARRIVALS = 2 * LOT_MOST_SIMULATED_STEPS };
typedef float lanes __attribute__((vector_size(LANES * sizeof(float))));
typedef int32_t lane_mask __attribute__((vector_size(LANES * sizeof(float))));

/* The draws are the whole period of a small congruential generator. So each quantile comes once,
 * and runs of draws lie on a lattice, which spreads them far more evenly than chance would. The
 * multipliers are primitive roots, chosen for that spread in two to eight dimensions. A step's
 * other two draws are multiples of its first, by the factors that spread four steps best. */
typedef struct {
    uint32_t modulus, multiplier, early_factor, delay_factor;
} generator;

enum { FINE_MODULUS = 2039, WARM_UP = 24 };
static const generator rough_draws = {251, 33, 54, 48}, fine_draws = {FINE_MODULUS, 760, 924, 116};

/* A lead time that ends less than this far into a step counts as a whole number of them. */
static const double least_part_of_step = 0.02;

static lanes where_set(lane_mask mask, lanes values) { return (lanes)(mask & (lane_mask)values); }

/* Compilers make one instruction of each of these loops. */
static lanes at_least(lanes values, lanes least) {
    for (int i = 0; i < LANES; i++) {
        values[i] = values[i] > least[i] ? values[i] : least[i];
    }
    return values;
}

static lanes capped(lanes values, lanes most) {
    for (int i = 0; i < LANES; i++) {
        values[i] = values[i] < most[i] ? values[i] : most[i];
    }
    return values;
}

static lanes positive_part(lanes values) { return at_least(values, (lanes){0}); }

/* Adding 2^23 leaves a float no fraction. A larger count of packs is as good as whole already. */
static const float no_fraction = 0x1p23F * 1.5F, nearly_half = 0.4999F;

typedef struct {
    lanes stock, on_order[ARRIVALS]; /* by the step of arrival */
    lanes target, cover;             /* the first is the safety stock and a step's mean */
    lanes waited;                    /* steps since its supplier's last delivery */
    lanes lost;                      /* since its own last one */
    lanes unserved, held, orders, deliveries, prompted;
} trial_state;

/* A step begins when a run could be held, and its delivery comes after the `early` part of it. */
typedef struct {
    size_t lead_time, review;
    float mean, early_mean, pack, per_pack, least, most;
    float period, join_below, delivery_interval;
    bool is_late_at_times;
    lane_mask backorders;
    lanes least_stock;
} float_rule;

typedef struct {
    float early, rest; /* the demand before the delivery, and after it */
    float delay;       /* the demand in the time by which the delivery is late */
} step_draws;

/* Each lot waits for the one before, so as few steps as can be depend on `projected`. */
static inline lanes size_lot(const float_rule *rule, lanes up_to, lanes projected) {
    const lanes least = (lanes){0} + rule->least;
    if (rule->pack == 0) {
        return at_least(up_to - projected, least);
    }
    if (rule->pack == 1) {
        return at_least(up_to + nearly_half - projected, least + nearly_half) + no_fraction -
               no_fraction;
    }
    const lanes packs = at_least(up_to - projected, least) * rule->per_pack + nearly_half;
    return (packs + no_fraction - no_fraction) * rule->pack;
}

static lanes floored(const float_rule *rule, lanes stock) {
    return at_least(stock, rule->least_stock);
}

/* It joins a delivery if it would not last until the next one that is planned. */
static lane_mask share_deliveries(const float_rule *rule, lanes need, trial_state *s) {
    const lanes one = (lanes){0} + 1;
    s->waited += 1;
    const lane_mask comes = s->waited >= rule->delivery_interval;
    const lane_mask prompts = (need > 0) & ~comes;
    s->waited = where_set(~prompts, s->waited - where_set(comes, one * rule->delivery_interval));
    s->deliveries += where_set(comes | prompts, one);
    s->prompted += where_set(prompts, one);
    return prompts | (comes & (need > rule->join_below));
}

/* `rest_of_period` is the demand of the delivery's period, after the step of the delivery. */
static inline __attribute__((always_inline)) void
place_orders(const float_rule *rule, size_t t, float rest_of_period, trial_state *s) {
    lanes projected = floored(rule, s->stock - rule->early_mean);
    for (size_t ahead = 0; ahead < rule->lead_time; ahead++) {
        projected = floored(rule, projected - rule->mean + s->on_order[(t + ahead) % ARRIVALS]);
    }
    for (size_t ahead = rule->lead_time; ahead < rule->lead_time + rule->review; ahead++) {
        const lanes need = s->target - projected;
        const lane_mask orders =
            rule->delivery_interval > 0 ? share_deliveries(rule, need, s) : need > 0;
        lanes lot = size_lot(rule, s->target + s->cover + rest_of_period, projected);
        lot = where_set(orders, rule->most < INFINITY ? capped(lot, (lanes){0} + rule->most) : lot);
        s->on_order[(t + ahead) % ARRIVALS] = lot;
        s->orders += where_set(orders, (lanes){0} + 1);
        projected += lot - rule->mean;
    }
}

static inline void sell(const float_rule *rule, float demand, trial_state *s) {
    const lanes unserved = positive_part(demand - positive_part(s->stock));
    s->unserved += unserved;
    s->lost += unserved;
    s->stock = floored(rule, s->stock - demand);
}

/* A late lot misses the sales that the stock cannot serve meanwhile, and an early one saves some.
 */
static void receive_off_time(const float_rule *rule, lanes lot, float delay, trial_state *s) {
    const lanes lacking = where_set(~rule->backorders, s->lost) - s->stock;
    const lanes more =
        capped(positive_part(lacking + delay), lot) - capped(positive_part(lacking), lot);
    s->unserved += more;
    s->stock += where_set(~rule->backorders, more);
    s->lost = where_set(lot <= 0, s->lost);
}

static inline __attribute__((always_inline)) void pass_step(const float_rule *rule, size_t t,
                                                            step_draws draws, trial_state *s) {
    if (rule->early_mean > 0) {
        sell(rule, draws.early, s);
    }
    if (rule->is_late_at_times) {
        receive_off_time(rule, s->on_order[t % ARRIVALS], draws.delay, s);
    }
    s->stock += s->on_order[t % ARRIVALS];
    sell(rule, draws.rest, s);
    s->held += positive_part(s->stock);
}

typedef struct {
    float early[FINE_MODULUS], rest[FINE_MODULUS], delay[FINE_MODULUS], mean_delay;
} quantile_tables;

static float_rule prepare_rule(const lot_ordering_rule *rule, size_t count, quantile_tables *q) {
    const double whole = floor(rule->lead_time + least_part_of_step);
    const double early = rule->lead_time - whole > least_part_of_step ? rule->lead_time - whole : 0;
    const double mean = rule->demand.mean;
    lot_find_quantiles(lot_demand_over(rule->demand, 1 - early), count, q->rest);
    if (early > 0) {
        lot_find_quantiles(lot_demand_over(rule->demand, early), count, q->early);
    }
    if (rule->lead_time_sd > 0) {
        const double sd = rule->lead_time_sd * mean;
        q->mean_delay = (float)fmax(rule->lead_time * mean, sd);
        lot_find_quantiles((lot_demand_moments){.mean = q->mean_delay, .variance = sd * sd}, count,
                           q->delay);
    }
    return (float_rule){.lead_time = (size_t)whole,
                        .review = rule->review,
                        .mean = (float)mean,
                        .early_mean = (float)(early * mean),
                        .pack = (float)rule->pack,
                        .per_pack = rule->pack > 0 ? (float)(1 / rule->pack) : 0,
                        .least = (float)rule->least,
                        .most = (float)rule->most,
                        .period = (float)rule->period,
                        .join_below = (float)((1 - rule->planned_interval) * mean),
                        .delivery_interval = (float)rule->delivery_interval,
                        .is_late_at_times = rule->lead_time_sd > 0,
                        .backorders = (lane_mask){0} - (int32_t)rule->backorders,
                        .least_stock = (lanes){0} - (rule->backorders ? INFINITY : 0)};
}

/* Returns the total demand. */
static inline __attribute__((always_inline)) float run_steps(const float_rule *rule,
                                                             const quantile_tables *q, generator by,
                                                             trial_state states[static VECTORS]) {
    float total = 0;
    float period_left = rule->period;
    for (uint32_t t = 0, draw = 1, to_run = 0; t < WARM_UP + by.modulus - 1; t++, to_run--) {
        draw = draw * by.multiplier % by.modulus;
        const step_draws draws = {
            rule->early_mean > 0 ? q->early[draw * by.early_factor % by.modulus - 1] : 0,
            q->rest[draw - 1],
            rule->is_late_at_times
                ? q->delay[draw * by.delay_factor % by.modulus - 1] - q->mean_delay
                : 0};
        period_left += (period_left < 1 ? rule->period : 0) - 1;
        for (trial_state *s = states; s < states + VECTORS; s++) {
            if (t == WARM_UP) {
                s->unserved = s->held = s->orders = s->deliveries = s->prompted = (lanes){0};
            }
            if (to_run == 0) {
                place_orders(rule, t, (float)(int32_t)period_left * rule->mean, s);
            }
            pass_step(rule, t, draws, s);
        }
        to_run = to_run == 0 ? (uint32_t)rule->review : to_run;
        total += t >= WARM_UP ? draws.early + draws.rest : 0;
    }
    return total;
}

/* Most items have a run and a delivery at the start of each step, and get code of their own. */
static inline __attribute__((always_inline)) float run_rule(float_rule rule,
                                                            const quantile_tables *q, generator by,
                                                            trial_state states[static VECTORS]) {
    if (rule.review == 1 && rule.early_mean == 0 && !rule.is_late_at_times &&
        rule.delivery_interval == 0 && rule.period == 1) {
        rule.review = 1;
        rule.early_mean = rule.delivery_interval = 0;
        rule.period = 1;
        return run_steps(&rule, q, by, states);
    }
    return run_steps(&rule, q, by, states);
}

size_t lot_simulate(const lot_ordering_rule *rule, bool is_rough,
                    lot_trial trials[static LOT_TRIALS]) {
    const uint32_t count = (is_rough ? rough_draws : fine_draws).modulus - 1;
    quantile_tables quantiles;
    const float_rule simple = prepare_rule(rule, count, &quantiles);
    trial_state states[VECTORS] = {0};
    for (size_t i = 0; i < LOT_TRIALS; i++) {
        states[i / LANES].target[i % LANES] = (float)(trials[i].safety_stock + rule->demand.mean);
        states[i / LANES].cover[i % LANES] = (float)trials[i].cover;
    }
    const float total = is_rough ? run_rule(simple, &quantiles, rough_draws, states)
                                 : run_rule(simple, &quantiles, fine_draws, states);
    for (size_t i = 0; i < LOT_TRIALS; i++) {
        const trial_state *s = &states[i / LANES];
        trials[i].unserved = total > 0 ? fmin(fmax(s->unserved[i % LANES] / total, 0), 1) : 0;
        trials[i].stock = s->held[i % LANES] / (double)count;
        trials[i].orders = s->orders[i % LANES] / (double)count;
        trials[i].prompted = s->prompted[i % LANES] / fmax(s->deliveries[i % LANES], 1);
    }
    return count;
}
