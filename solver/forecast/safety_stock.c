/* lot_safety_stock: brings an item to a rule that is quick to simulate, and searches the one
 * number. */
#include <math.h>

#include "solver/core/fault.h"
#include "solver/core/host.h"
#include "solver/forecast/simulation.h"
#include "solver/rules/item_check.h"
#include "solver/rules/steady_lot.h"

/* The search, in spreads of the demand. Rough trials span the usual safety stocks. Fine ones lie
 * around the best of those, and further down for a fill rate, whose best is one that is enough. */
static const double lowest_rough = -1.5, highest_rough = 3.5, fine_steps_a_rough = 4;
static const double fine_below = 3.5, fine_below_for_fill_rate = 5; /* in steps */
static const double least_spread = 1e-4, least_need = 1.0 / 16;     /* as shares of the mean */
/* The rule. A cycle is apart from the next if its lot outlasts so many deviations and sales. */
static const double deviations_apart = 3, sales_apart = 2;
static const double least_sale_chance = 0.01; /* gives 20 sales in a fine run */
/* A fill rate may be missed by this share of the shortage that it allows, up to a limit. */
static const double allowed_miss = 0.25, most_miss = 0.012;
/* Hadley and Whitin's lot holds where lots last this many periods, and the rules force none of
 * this many times the economic one. A quarter of a pack more is rounded up. */
static const double economic_margin = 1.5, pack_rounding = 0.75;
/* These keep divisors above 0, and levels within the range of a quantity. */
static const double least_holding = 1e-12, least_demand = 1e-6, least_orders = 1e-9;
static const double most_sd = 1e21, most_units = 1e12;

/* Quantities are in the demand's whole units, or else in its mean. */
typedef struct {
    const lot_item *item;
    const lot_uncertainty *uncertainty;
    lot_ordering_rule rule;
    double unit;       /* in the item's units */
    double periods;    /* of the item's, in one of the rule's */
    double lot, saved; /* the real lot, and what the rule's lacks of it */
    double
        added_to_lot; /* by a higher safety stock after the first period that an order can reach */
    double holding, fixed_cost;
    uint64_t steps;
} safety_search;

/* The forecast of the periods that an order must provide for. */
typedef struct {
    double mean, variance;
    size_t periods; /* those that are open */
} protection_interval;

static double forecast_at(const safety_search *s, size_t period) {
    const lot_quantity *forecast =
        s->uncertainty->forecast ? s->uncertainty->forecast : s->item->demand;
    return lot_units(lot_max(forecast[period - 1], 0));
}

static bool is_open(const lot_item *item, size_t period) {
    return !item->closed || !item->closed[period - 1];
}

/* Its sums take in a period, or with a sign of −1 give it up. */
static void add_period(const safety_search *s, size_t period, int sign, protection_interval *sums) {
    const double sd = lot_at(s->uncertainty->sd, period);
    sums->mean += sign * forecast_at(s, period);
    sums->variance += sign * sd * sd;
    sums->periods += (size_t)(sign * is_open(s->item, period));
}

static lot_steady_demand steady_demand_of(const safety_search *s, double mean) {
    return (lot_steady_demand){.demand = mean,
                               .holding = fmax(s->holding, least_holding),
                               .step = lot_max(llround(s->uncertainty->unit * LOT_UNIT), 1),
                               .least_cycle = s->uncertainty->least_cycle};
}

/* The one that steady demand would be bought from. */
static lot_source_rules usual_source(const safety_search *s) {
    protection_interval all = {0};
    for (size_t j = 1; s->item->source_count > 1 && j <= s->item->periods; j++) {
        add_period(s, j, 1, &all);
    }
    const lot_steady_demand steady =
        steady_demand_of(s, fmax(all.mean / (double)s->item->periods, least_demand));
    lot_source_rules best;
    lot_check_source(s->item, 0, &best, NULL);
    double least = INFINITY;
    for (size_t index = 0; s->item->source_count > 1 && index < s->item->source_count; index++) {
        lot_source_rules source;
        lot_check_source(s->item, index, &source, NULL);
        source.closed = NULL;
        const lot_steady_lot lot = lot_find_steady_lot(&source, s->item->periods, &steady);
        if (lot.cycle > 0 && lot.price + lot.overhead < least) {
            least = lot.price + lot.overhead;
            best = source;
        }
    }
    return best;
}

/* A long lead time is simulated in longer periods, and so are sales too rare to be drawn. A long
 * lot is simulated as one just long enough to keep its cycles apart, since only their ends can be
 * short. */
static void set_rule(safety_search *s, lot_source_rules source, const protection_interval *sums,
                     size_t period) {
    const lot_uncertainty *u = s->uncertainty;
    const double periods = fmax((double)sums->periods, 1);
    const double mean = sums->mean / periods;
    const double variance = fmax(sums->variance, 0) / periods;
    const lot_steady_demand steady = steady_demand_of(s, mean);
    source.lead_time = 0;
    source.closed = NULL;
    source.capacity = (lot_levels){0};
    const double lot = lot_find_steady_lot(&source, period, &steady).cycle * mean;
    const double steps = fmin(periods, LOT_LONGEST_SIMULATED_LEAD + 1);
    const double sale_chance =
        fmin(mean * mean / (variance + LOT_TINY), u->unit > 0 ? mean / u->unit : 1);
    s->unit = u->unit > 0 ? u->unit : mean;
    s->periods = fmax(periods / steps, least_sale_chance / sale_chance);
    lot_ordering_rule *rule = &s->rule;
    *rule = (lot_ordering_rule){.demand = {mean * s->periods / s->unit,
                                           variance * s->periods / (s->unit * s->unit), u->unit > 0,
                                           u->sale_size / s->unit},
                                .lead_time = (size_t)steps - 1,
                                .backorders = u->backorders};
    const double long_enough = ceil((steps + 1) * rule->demand.mean +
                                    deviations_apart * sqrt(steps * rule->demand.variance) +
                                    sales_apart * rule->demand.sale_size);
    s->lot = fmax(lot / s->unit, rule->demand.mean);
    s->saved = fmax(s->lot - long_enough, 0);
    rule->pack = source.pack > 1 && s->saved == 0 ? lot_units(source.pack) / s->unit
                 : source.pack > 1 ? fmin(lot_units(source.pack) / s->unit, long_enough)
                                   : 0;
    rule->least = fmax(lot_units(source.least) / s->unit - s->saved, 0);
    rule->cover = fmax(s->lot - s->saved - fmax(rule->demand.mean, rule->pack), 0);
    s->fixed_cost = lot_at(source.model.fixed_cost, period);
    s->added_to_lot = 0;
}

/* Runs trials from `low` on, and gives their results for the real lot. */
static void run_trials(safety_search *s, bool is_rough, double low, double step,
                       lot_trial trials[static LOT_TRIALS]) {
    for (size_t i = 0; i < LOT_TRIALS; i++) {
        trials[i].safety_stock = low + (double)i * step;
    }
    s->steps += lot_simulate(&s->rule, is_rough, trials);
    for (lot_trial *t = trials; s->saved > 0 && t < trials + LOT_TRIALS; t++) {
        const double lot =
            t->orders > 0
                ? s->rule.demand.mean * (s->rule.backorders ? 1 : 1 - t->unserved) / t->orders
                : s->lot;
        const double cycle = 1 / fmax(t->orders, least_orders);
        const double added =
            s->saved / s->rule.demand.mean; /* periods of each cycle, all with stock */
        const double share = cycle / (cycle + added);
        t->stock = share * t->stock + (1 - share) * (t->stock + (lot + s->saved) / 2);
        t->unserved *= share;
        t->orders *= share;
    }
}

static double cost_of_trial(const safety_search *s, const lot_trial *t) {
    return s->unit * (s->holding * s->periods * t->stock +
                      s->uncertainty->shortage_cost * t->unserved * s->rule.demand.mean) +
           s->fixed_cost * t->orders;
}

static bool is_worth_raising(const safety_search *s, const lot_trial *from, const lot_trial *to) {
    const lot_uncertainty *u = s->uncertainty;
    return from->unserved > 1 - u->fill_rate &&
           (u->longest_wait == 0 ||
            (to->stock - from->stock) * s->periods <=
                u->longest_wait * (from->unserved - to->unserved) * s->rule.demand.mean);
}

/* The cheapest, or the first that reaches the fill rate, or failing that the last. */
static size_t choose_trial(const safety_search *s, const lot_trial trials[static LOT_TRIALS]) {
    size_t best = 0;
    for (size_t i = 1; i < LOT_TRIALS; i++) {
        const bool is_better = s->uncertainty->aim == LOT_AIM_AT_FILL_RATE
                                   ? is_worth_raising(s, &trials[best], &trials[i])
                                   : cost_of_trial(s, &trials[i]) < cost_of_trial(s, &trials[best]);
        best = is_better ? i : best;
    }
    return best;
}

/* Where whole units leave nothing between two trials, it is the nearer, unless that falls well
 * short. */
static lot_trial meet_fill_rate(const safety_search *s, lot_trial short_of, lot_trial enough) {
    const double wanted = 1 - s->uncertainty->fill_rate;
    if (short_of.unserved <= wanted || enough.unserved > wanted) {
        return enough;
    }
    const double share = (short_of.unserved - wanted) / (short_of.unserved - enough.unserved);
    if (s->rule.demand.is_whole && enough.safety_stock - short_of.safety_stock < 1) {
        return share < 0.5 && short_of.unserved < wanted + fmin(wanted * allowed_miss, most_miss)
                   ? short_of
                   : enough;
    }
    return (lot_trial){.safety_stock = short_of.safety_stock +
                                       share * (enough.safety_stock - short_of.safety_stock),
                       .unserved = wanted};
}

/* Each order also risks a shortage, so the best lot is larger than for known demand (Hadley and
 * Whitin 1963). */
static void enlarge_lot(safety_search *s, const lot_trial *trial) {
    const double mean = s->rule.demand.mean;
    const double holding = s->holding * s->periods * s->unit;
    const double shortage = trial->orders > 0 ? s->uncertainty->shortage_cost * s->unit *
                                                    trial->unserved * mean / trial->orders
                                              : 0;
    const double economic = holding > 0 ? lot_economic_lot(s->fixed_cost, mean, holding) : 0;
    if (economic >= economic_margin * mean && s->lot < economic_margin * economic) {
        const double more = economic * (sqrt(1 + shortage / s->fixed_cost) - 1);
        s->added_to_lot =
            s->rule.pack > 0 ? floor(more / s->rule.pack + pack_rounding) * s->rule.pack : more;
        s->rule.cover += s->added_to_lot;
    }
}

static lot_trial search_safety_stock(safety_search *s) {
    enum { MOST_MOVES = 6 };
    const lot_demand_moments *demand = &s->rule.demand;
    const double spread = sqrt((double)(s->rule.lead_time + 1) * demand->variance) +
                          demand->variance / demand->mean / 2 + least_spread * demand->mean;
    /* Any lower, and it would never order. With backorders it may wait for a part of a lot. */
    const double lowest =
        -demand->mean * (1 - least_need) - (s->rule.backorders ? (s->lot - s->saved) / 2 : 0);
    double low = fmax(lowest, lowest_rough * spread);
    double step = (highest_rough * spread - low) / (LOT_TRIALS - 1);
    lot_trial trials[LOT_TRIALS];
    run_trials(s, true, low, step, trials);
    size_t best = choose_trial(s, trials);
    if (s->uncertainty->aim == LOT_AIM_AT_LEAST_COST) {
        enlarge_lot(s, &trials[best]);
    }
    const double below =
        s->uncertainty->aim == LOT_AIM_AT_FILL_RATE ? fine_below_for_fill_rate : fine_below;
    double centre = trials[best].safety_stock;
    step /= fine_steps_a_rough;
    for (size_t move = 0; move < MOST_MOVES; move++) {
        low = fmax(centre - below * step, lowest);
        run_trials(s, false, low, step, trials);
        best = choose_trial(s, trials);
        if ((best > 0 || low == lowest) && best + 1 < LOT_TRIALS) {
            break;
        }
        step *= move > 0 ? 2 : 1;
        centre = trials[best].safety_stock + (best > 0 ? below - 1 : below + 2 - LOT_TRIALS) * step;
    }
    if (s->uncertainty->aim == LOT_AIM_AT_FILL_RATE) {
        return meet_fill_rate(s, trials[best - (best > 0)], trials[best]);
    }
    const lot_trial no_stock = {.safety_stock = -INFINITY, .unserved = 1};
    return !s->rule.backorders && cost_of_trial(s, &no_stock) < cost_of_trial(s, &trials[best])
               ? no_stock
               : trials[best];
}

/* What was found for one interval, in the item's units. */
typedef struct {
    protection_interval sums;
    double safety_stock, fill_rate;
} reference_level;

static reference_level find_reference(safety_search *s, const lot_source_rules *source,
                                      const protection_interval *sums, size_t period) {
    const lot_uncertainty *u = s->uncertainty;
    const double own = lot_units(lot_level_at(s->item->safety_stock, period));
    if (sums->variance <= 0) {
        return (reference_level){*sums, 0, 1};
    }
    set_rule(s, *source, sums, period);
    lot_trial trials[LOT_TRIALS] = {u->aim == LOT_KEEP_SAFETY_STOCK ? (lot_trial){0}
                                                                    : search_safety_stock(s)};
    /* The rule's period may be longer than the item's, and has that much more demand to wait for.
     */
    const double found = trials->safety_stock * s->unit /
                         (trials->safety_stock < 0 && !u->backorders ? s->periods : 1);
    if (u->aim == LOT_KEEP_SAFETY_STOCK || (u->has_floor && own > found)) {
        run_trials(s, false, own / s->unit, 0, trials);
    }
    return (reference_level){*sums, found, 1 - trials->unserved};
}

static lot_status check_uncertainty(const lot_item *item, const lot_uncertainty *u,
                                    lot_fault *fault) {
    for (size_t j = 1; j <= item->periods; j++) {
        if (!(lot_at(u->sd, j) >= 0 && lot_at(u->sd, j) <= most_sd) ||
            (u->forecast && !lot_in_range(u->forecast[j - 1]))) {
            return lot_refuse_at(fault, LOT_OUT_OF_RANGE, LOT_FIELD_DEMAND_SD, u->sd.each ? j : 0);
        }
    }
    const lot_field field =
        u->aim == LOT_AIM_AT_FILL_RATE &&
                !(u->fill_rate >= LOT_LEAST_FILL_RATE && u->fill_rate <= LOT_MOST_FILL_RATE)
            ? LOT_FIELD_FILL_RATE
        : !(u->shortage_cost >= 0 && u->shortage_cost <= LOT_MAX_COST) ? LOT_FIELD_SHORTAGE_COST
        : !(u->unit >= 0 && u->unit <= most_units && u->sale_size >= 0 && u->least_cycle >= 0)
            ? LOT_FIELD_DEMAND_SD
            : LOT_FIELD_NONE;
    return lot_refuse_at(fault, field ? LOT_OUT_OF_RANGE : LOT_OK, field, 0);
}

/* Above 0 it follows the error, and below 0 the demand that it waits for. */
static double level_from(const safety_search *s, const reference_level *reference,
                         const protection_interval *sums, size_t period) {
    const double level = reference->safety_stock;
    return level >= 0
               ? (level > 0 ? level * sqrt(fmax(sums->variance, 0) / reference->sums.variance) : 0)
               : level * forecast_at(s, period) * fmax((double)reference->sums.periods, 1) /
                     reference->sums.mean;
}

static lot_quantity as_level(const safety_search *s, double level, size_t period) {
    const lot_quantity own = lot_level_at(s->item->safety_stock, period);
    /* Three digits or more are kept, which is all that a simulation can mean. */
    const double digit = fabs(level) >= 10 ? 1e-2 : fabs(level) >= 0.1 ? 1e-3 : 1e-6;
    const lot_quantity found =
        llround(ceil(fmax(fmin(level, most_units), -most_units) / digit) * digit * LOT_UNIT);
    const lot_quantity allowed = lot_min(found, lot_limit_at(s->item->max_inventory, period));
    return s->uncertainty->aim == LOT_KEEP_SAFETY_STOCK ? own
           : s->uncertainty->has_floor                  ? lot_max(allowed, own)
                                                        : allowed;
}

/* The search is run again only where the forecast has moved far. */
static bool find_levels(safety_search *s, const lot_host *host, lot_safety_levels *result) {
    enum { MOST_SEARCHES = 4, FAR = 4 };
    const size_t n = s->item->periods;
    const lot_source_rules source = usual_source(s);
    size_t first = source.lead_time < n ? source.lead_time + 1 : n;
    while (first < n && !is_open(s->item, first)) {
        first++;
    }
    protection_interval sums = {0};
    for (size_t j = 1; j <= first; j++) {
        add_period(s, j, 1, &sums);
    }
    result->mean = sums.mean / fmax((double)sums.periods, 1);
    result->sd = sqrt(sums.variance / fmax((double)sums.periods, 1));
    result->fill_rate = 1;
    reference_level reference = {0};
    double unserved = 0; /* by an item that is not worth stocking */
    for (size_t j = 1, searches = 0; j <= n; j++) {
        if (j > first) {
            add_period(s, j, 1, &sums);
            add_period(s, j - first, -1, &sums);
        }
        const bool has_demand = sums.mean >= least_demand;
        if (has_demand && searches < MOST_SEARCHES &&
            (sums.mean > FAR * reference.sums.mean || FAR * sums.mean < reference.sums.mean ||
             (reference.sums.variance <= 0 && sums.variance > 0))) {
            reference = find_reference(s, &source, &sums, j > first ? j : first);
            result->fill_rate = searches++ == 0 ? reference.fill_rate : result->fill_rate;
        }
        unserved += forecast_at(s, j);
        /* A quicker source is for real shortages, and not for a dip. */
        const bool is_kept = has_demand && (j >= first || s->item->source_count < 2);
        result->levels[j - 1] = as_level(s,
                                         isinf(reference.safety_stock) ? -unserved - 1
                                         : is_kept ? level_from(s, &reference, &sums, j) +
                                                         (j > first ? s->added_to_lot * s->unit : 0)
                                                   : 0,
                                         j);
    }
    return lot_keep_going(host, s->steps + n);
}

lot_status lot_safety_stock(const lot_item *item, const lot_uncertainty *uncertainty,
                            const lot_host *host, lot_safety_levels *result, lot_fault *fault) {
    lot_refuse_at(fault, LOT_OK, LOT_FIELD_NONE, 0);
    lot_status status =
        uncertainty && result && result->levels ? lot_check_item(item, fault) : LOT_MISSING;
    status = status == LOT_OK ? check_uncertainty(item, uncertainty, fault) : status;
    if (status != LOT_OK) {
        return status;
    }
    const size_t period = item->periods > 1 ? 2 : 1; /* the first may be a short one */
    safety_search s = {
        .item = item, .uncertainty = uncertainty, .holding = lot_holding_at(&item->costs, period)};
    return find_levels(&s, host, result) ? LOT_OK : LOT_STOPPED;
}
