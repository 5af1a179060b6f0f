#include "solver/forecast/trials.h"

#include <math.h>

/* A cycle is apart from the next if its lot outlasts so many deviations and sales. */
static const double deviations_apart = 3, sales_apart = 2;
static const double least_sale_chance = 0.01; /* gives 20 sales in a fine run */
/* The least that a run provides, as a share of its demand. Among a supplier's items it is more:
 * below that, following groups of 3 to 100 items left the fast ones short of their fill rate. */
static const double least_need = 1.0 / 16, least_joint_need = 0.5;
/* These keep divisors above 0. */
static const double least_holding = 1e-12, least_orders = 1e-9;

lot_steady_demand lot_steady_demand_of(const lot_item *item, const lot_uncertainty *u,
                                       double mean) {
    const size_t period = item->periods > 1 ? 2 : 1; /* the first may be a short one */
    return (lot_steady_demand){.demand = mean,
                               .holding = fmax(lot_holding_at(&item->costs, period), least_holding),
                               .step = lot_max(llround(u->unit * LOT_UNIT), 1),
                               .least_cycle = u->least_cycle};
}

double lot_open_period_spacing(const lot_item *item) {
    size_t open = item->periods;
    for (size_t j = 0; item->closed && j < item->periods; j++) {
        open -= item->closed[j];
    }
    return open > 0 ? (double)item->periods / (double)open : 1;
}

/* What all sources can bring in a period, on average from `first` on. */
static double mean_capacity(const lot_item *item, size_t first) {
    double total = 0;
    for (size_t index = 0; index < lot_source_count(item); index++) {
        if (!lot_limit_is_set(lot_source_of(item, index).capacity)) {
            return INFINITY;
        }
        lot_source_rules source;
        lot_check_source(item, index, &source, NULL);
        source.lead_time = 0;
        for (size_t j = first; j <= item->periods; j++) {
            total += lot_units(lot_largest_total(&source, j));
        }
    }
    return total / (double)(item->periods + 1 - first);
}

/* A long protection interval is simulated in longer steps, and so are sales too rare to be drawn.
 * The lead time is then set so that a need is seen as long ahead as it really is, on average. */
static void set_steps(const lot_item *item, const lot_rhythm *rhythm, lot_demand_moments demand,
                      lot_steady_item *s) {
    const double spacing = lot_open_period_spacing(item);
    const double review = fmax(rhythm->review, item->closed ? spacing : 0);
    const double protection = fmax(rhythm->protection, review);
    const double grain = fmin(review, spacing);
    const double sale_chance = fmin(demand.mean * demand.mean / (demand.variance + LOT_TINY),
                                    demand.is_whole ? demand.mean : 1);
    const double wanted =
        fmax(fmax(grain, protection / LOT_MOST_SIMULATED_STEPS), least_sale_chance / sale_chance);
    const double steps_a_run = fmax(round(review / wanted), 1);
    s->step = wanted < review ? review / steps_a_run : wanted;
    s->shift = demand.mean * (s->step - grain) / 2;
    s->lowest = -demand.mean * review *
                (1 - (rhythm->delivery_interval > 0 ? least_joint_need : least_need));
    s->rule = (lot_ordering_rule){
        .demand = lot_demand_over(demand, s->step),
        .lead_time = fmax((protection - review / 2) / s->step - steps_a_run / 2, 0),
        .lead_time_sd = rhythm->lead_time_sd / s->step,
        .review = (size_t)steps_a_run,
        .period = fmax(1 / s->step, 1),
        .planned_interval = fmax(rhythm->planned_interval / s->step, 1),
        .delivery_interval =
            rhythm->delivery_interval > 0 ? fmax(rhythm->delivery_interval / s->step, 1) : 0};
}

/* A longer lot is simulated as one of this size, since only the ends of its cycles can be short. */
static double longest_simulated_lot(const lot_ordering_rule *rule) {
    const double steps = rule->lead_time + (double)rule->review;
    return ceil((steps + rule->period + rule->planned_interval - 1 +
                 deviations_apart * rule->lead_time_sd) *
                    rule->demand.mean +
                deviations_apart * sqrt(steps * rule->demand.variance) +
                sales_apart * rule->demand.sale_size);
}

lot_steady_item lot_make_steady_item(const lot_item *item, const lot_uncertainty *u,
                                     const lot_rhythm *rhythm, lot_demand_moments demand,
                                     size_t period) {
    const lot_steady_demand steady = lot_steady_demand_of(item, u, demand.mean);
    lot_source_rules source;
    lot_check_source(item, rhythm->source, &source, NULL);
    source.lead_time = 0;
    source.closed = NULL;
    source.capacity = (lot_levels){0};
    const double unit = u->unit > 0 ? u->unit : demand.mean;
    lot_steady_item s = {.unit = unit,
                         .holding = steady.holding,
                         .fixed_cost = lot_at(source.model.fixed_cost, period)};
    demand = (lot_demand_moments){demand.mean / unit, demand.variance / (unit * unit), u->unit > 0,
                                  u->sale_size / unit};
    set_steps(item, rhythm, demand, &s);
    const lot_quantity shelf = lot_limit_at(item->max_inventory, period);
    s.highest = shelf == LOT_NO_LIMIT ? INFINITY : lot_units(shelf) / unit;
    s.room = s.highest - rhythm->past_period * demand.mean;
    s.lot = lot_find_steady_lot(&source, period, &steady).cycle * demand.mean;
    const double longest = longest_simulated_lot(&s.rule);
    s.rule.pack = source.pack > 1 ? fmin(lot_units(source.pack) / unit, longest) : 0;
    s.rule.least = lot_units(source.least) / unit;
    s.rule.most = mean_capacity(item, period) * fmax(s.step, 1) / unit;
    s.rule.backorders = u->backorders;
    return s;
}

/* A maximum stock takes whole periods from the usual lot, and a capacity any part. */
static double lot_above(const lot_steady_item *s, double safety_stock) {
    const double a_period = s->rule.demand.mean * s->rule.period;
    const double fitting = a_period * (1 + floor(fmax(s->room - safety_stock, 0) / a_period));
    const double lot = fmin(s->lot + s->added_to_lot, fmin(fitting, s->rule.most));
    return fmax(fmax(lot, s->rule.least), a_period);
}

/* Adds `saved` to each lot, all of whose steps have stock. */
static void lengthen_cycles(const lot_steady_item *s, double saved, lot_trial *t) {
    const double mean = s->rule.demand.mean;
    const double lot =
        t->orders > 0 ? mean * (s->rule.backorders ? 1 : 1 - t->unserved) / t->orders : s->lot;
    const double cycle = 1 / fmax(t->orders, least_orders);
    const double share = cycle / (cycle + saved / mean);
    t->stock += (1 - share) * (lot + saved) / 2;
    t->unserved *= share;
    t->orders *= share;
    t->prompted *= share;
}

void lot_run_trials(lot_steady_item *s, bool is_rough, double low, double step,
                    lot_trial trials[static LOT_TRIALS]) {
    lot_ordering_rule rule = s->rule;
    const double longest = longest_simulated_lot(&rule);
    const double a_period = rule.demand.mean * rule.period;
    double saved[LOT_TRIALS];
    for (size_t i = 0; i < LOT_TRIALS; i++) {
        const double safety_stock = fmin(low + (double)i * step, s->highest);
        const double lot = lot_above(s, safety_stock);
        saved[i] = floor(fmax(lot - longest, 0) / a_period) * a_period;
        rule.least = fmax(s->rule.least - saved[i], 0);
        trials[i] = (lot_trial){safety_stock - s->shift,
                                .cover = fmax(lot - saved[i] - fmax(a_period, rule.pack), 0)};
    }
    s->steps += lot_simulate(&rule, is_rough, trials);
    for (size_t i = 0; i < LOT_TRIALS; i++) {
        trials[i].safety_stock += s->shift;
        if (saved[i] > 0) {
            lengthen_cycles(s, saved[i], &trials[i]);
        }
    }
}
