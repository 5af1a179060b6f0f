/* Searches the one number by simulation, and then lets it follow the forecast. */
#include "solver/forecast/safety_stock.h"

#include <math.h>

#include "solver/core/fault.h"
#include "solver/core/host.h"
#include "solver/forecast/trials.h"
#include "solver/rules/item_check.h"

/* The search, in spreads of the demand. Rough trials span the usual safety stocks. Fine ones lie
 * around the best of those, and further down for a fill rate, whose best is one that is enough. */
static const double lowest_rough = -1.5, highest_rough = 3.5, fine_steps_a_rough = 4;
static const double fine_below = 3.5, fine_below_for_fill_rate = 5; /* in steps */
static const double least_spread = 1e-4;                            /* as a share of the mean */
/* A fill rate may be missed by this share of the shortage that it allows, up to a limit. */
static const double allowed_miss = 0.25, most_miss = 0.012;
/* Under a capacity, more stock must take away this share of the shortage to be worth planning. */
static const double least_gain = 0.01;
/* Hadley and Whitin's lot holds where lots last this many periods, and the rules force none of
 * this many times the economic one. A quarter of a pack more is rounded up. */
static const double economic_margin = 1.5, pack_rounding = 0.75;
/* These keep divisors above 0, and levels within the range of a quantity. */
static const double least_demand = 1e-6, most_sd = 1e21, most_units = 1e12;

typedef struct {
    const lot_item *item;
    const lot_uncertainty *uncertainty;
    const lot_rhythm *rhythm;
    lot_steady_item steady; /* of the last search */
    uint64_t steps;
} safety_search;

/* The forecast of the periods that a run must provide for. */
typedef struct {
    double mean, variance;
    double length, selling; /* in whole periods: all of them, and those that are open or sell */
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
    const double length = sign * (period == 1 ? s->rhythm->first_length : 1);
    sums->mean += sign * forecast_at(s, period);
    sums->variance += sign * sd * sd;
    sums->length += length;
    sums->selling += is_open(s->item, period) || forecast_at(s, period) > 0 ? length : 0;
}

/* The one that steady demand would be bought from. */
static size_t usual_source(const safety_search *s) {
    double total = 0;
    for (size_t j = 1; j <= s->item->periods; j++) {
        total += forecast_at(s, j);
    }
    const lot_steady_demand steady = lot_steady_demand_of(
        s->item, s->uncertainty, fmax(total / (double)s->item->periods, least_demand));
    size_t best = 0;
    double least = INFINITY;
    for (size_t index = 0; index < s->item->source_count; index++) {
        lot_source_rules source;
        lot_check_source(s->item, index, &source, NULL);
        source.closed = NULL;
        const lot_steady_lot lot = lot_find_steady_lot(&source, s->item->periods, &steady);
        if (lot.cycle > 0 && lot.price + lot.overhead < least) {
            least = lot.price + lot.overhead;
            best = index;
        }
    }
    return best;
}

/* The first period that an order from the source can reach, or else the last. */
static size_t first_reached(const lot_item *item, size_t source) {
    const size_t lead_time = lot_source_of(item, source).lead_time;
    size_t first = lead_time < item->periods ? lead_time + 1 : item->periods;
    while (first < item->periods && !is_open(item, first)) {
        first++;
    }
    return first;
}

lot_rhythm lot_plain_rhythm(const lot_item *item, const lot_uncertainty *uncertainty) {
    const size_t source = item->source_count > 1
                              ? usual_source(&(safety_search){item, .uncertainty = uncertainty})
                              : 0;
    size_t last = first_reached(item, source);
    while (last < item->periods && !is_open(item, last + 1)) {
        last++;
    }
    return (lot_rhythm){.source = source,
                        .protection = (double)last,
                        .review = 1,
                        .first_length = 1,
                        .last_due = last,
                        .window = last,
                        .planned_interval = uncertainty->least_cycle};
}

static double cost_of_trial(const safety_search *s, const lot_trial *t) {
    const lot_steady_item *item = &s->steady;
    return item->unit * (item->holding * item->step * t->stock +
                         s->uncertainty->shortage_cost * t->unserved * item->rule.demand.mean) +
           item->fixed_cost * t->orders;
}

static bool is_worth_raising(const safety_search *s, const lot_trial *from, const lot_trial *to) {
    const lot_uncertainty *u = s->uncertainty;
    const double gain = from->unserved - to->unserved;
    return from->unserved > 1 - u->fill_rate && to->safety_stock > from->safety_stock &&
           (isinf(s->steady.rule.most) || gain >= least_gain * from->unserved) &&
           (u->longest_wait == 0 || (to->stock - from->stock) * s->steady.step <=
                                        u->longest_wait * gain * s->steady.rule.demand.mean);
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
    if (enough.unserved > wanted && !isinf(s->steady.rule.most)) {
        enough.safety_stock = fmax(enough.safety_stock, 0); /* no scarce capacity is left unused */
    }
    if (short_of.unserved <= wanted || enough.unserved > wanted) {
        return enough;
    }
    const double share = (short_of.unserved - wanted) / (short_of.unserved - enough.unserved);
    if (s->steady.rule.demand.is_whole && enough.safety_stock - short_of.safety_stock < 1) {
        return share < 0.5 && short_of.unserved < wanted + fmin(wanted * allowed_miss, most_miss)
                   ? short_of
                   : enough;
    }
    return (lot_trial){.safety_stock = short_of.safety_stock +
                                       share * (enough.safety_stock - short_of.safety_stock),
                       .unserved = wanted,
                       .prompted =
                           short_of.prompted + share * (enough.prompted - short_of.prompted)};
}

/* Each order also risks a shortage, so the best lot is larger than for known demand (Hadley and
 * Whitin 1963). */
static void enlarge_lot(lot_steady_item *s, double shortage_cost, const lot_trial *trial) {
    const double mean = s->rule.demand.mean;
    const double holding = s->holding * s->step * s->unit;
    const double shortage =
        trial->orders > 0 ? shortage_cost * s->unit * trial->unserved * mean / trial->orders : 0;
    const double economic = lot_economic_lot(s->fixed_cost, mean, holding);
    if (economic >= economic_margin * mean * s->rule.period &&
        s->lot < economic_margin * economic) {
        const double more = economic * (sqrt(1 + shortage / s->fixed_cost) - 1);
        s->added_to_lot =
            s->rule.pack > 0 ? floor(more / s->rule.pack + pack_rounding) * s->rule.pack : more;
    }
}

static lot_trial search_safety_stock(safety_search *s) {
    enum { MOST_MOVES = 6 };
    const lot_ordering_rule *rule = &s->steady.rule;
    const lot_demand_moments *demand = &rule->demand;
    const double steps = rule->lead_time + (double)rule->review;
    const double spread = hypot(sqrt(steps * demand->variance), rule->lead_time_sd * demand->mean) +
                          demand->variance / demand->mean / 2 + least_spread * demand->mean;
    /* Any lower, and it would never order. With backorders it may wait for a part of a lot. */
    const double lowest =
        s->steady.lowest - (rule->backorders ? fmin(s->steady.lot, steps * demand->mean) / 2 : 0);
    double low = fmax(lowest, lowest_rough * spread);
    double step = (fmin(highest_rough * spread, s->steady.highest) - low) / (LOT_TRIALS - 1);
    lot_trial trials[LOT_TRIALS];
    lot_run_trials(&s->steady, true, low, step, trials);
    size_t best = choose_trial(s, trials);
    if (s->uncertainty->aim == LOT_AIM_AT_LEAST_COST) {
        enlarge_lot(&s->steady, s->uncertainty->shortage_cost, &trials[best]);
    }
    const double below =
        s->uncertainty->aim == LOT_AIM_AT_FILL_RATE ? fine_below_for_fill_rate : fine_below;
    double centre = trials[best].safety_stock;
    step /= fine_steps_a_rough;
    for (size_t move = 0; move < MOST_MOVES; move++) {
        low = fmax(centre - below * step, lowest);
        lot_run_trials(&s->steady, false, low, step, trials);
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
    return !rule->backorders && cost_of_trial(s, &no_stock) < cost_of_trial(s, &trials[best])
               ? no_stock
               : trials[best];
}

/* What was found for one interval, in the item's units. */
typedef struct {
    protection_interval sums;
    double safety_stock, added_to_lot, fill_rate, prompted;
} reference_level;

static reference_level find_reference(safety_search *s, const protection_interval *sums,
                                      size_t period) {
    const lot_uncertainty *u = s->uncertainty;
    const double own = lot_units(lot_level_at(s->item->safety_stock, period));
    s->steady = lot_make_steady_item(
        s->item, u, s->rhythm,
        (lot_demand_moments){.mean = sums->mean / sums->length,
                             .variance = fmax(sums->variance, 0) / sums->length},
        period);
    if (sums->variance <= 0 && s->rhythm->lead_time_sd == 0 && isinf(s->steady.rule.most)) {
        return (reference_level){*sums, .fill_rate = 1};
    }
    const double unit = s->steady.unit;
    lot_trial trials[LOT_TRIALS] = {u->aim == LOT_KEEP_SAFETY_STOCK ? (lot_trial){0}
                                                                    : search_safety_stock(s)};
    const double found = trials->safety_stock * unit;
    if (u->aim == LOT_KEEP_SAFETY_STOCK || (u->has_floor && own > found)) {
        s->steady.highest = INFINITY; /* the item's own goes before its maximum */
        lot_run_trials(&s->steady, false, own / unit, 0, trials);
    }
    s->steps += s->steady.steps;
    return (reference_level){*sums, found, s->steady.added_to_lot * unit, 1 - trials->unserved,
                             trials->prompted};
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
    const protection_interval *then = &reference->sums;
    const double rate = sums->mean / sums->length;
    const double late = s->rhythm->lead_time_sd;
    if (level <= 0) {
        const bool waits_within_period = s->rhythm->review <= 1 && period > 1 && !s->item->closed;
        return level * (waits_within_period ? forecast_at(s, period) : rate) * then->length /
               then->mean;
    }
    const double error =
        hypot(sqrt(fmax(sums->variance, 0) / sums->length * s->rhythm->protection), late * rate);
    const double before =
        hypot(sqrt(fmax(then->variance, 0) / then->length * s->rhythm->protection),
              late * then->mean / then->length);
    return before > 0 ? level * error / before : level;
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
static bool find_levels(safety_search *s, const lot_host *host, lot_safety_levels *result,
                        double *prompted) {
    enum { MOST_SEARCHES = 4, FAR = 4 };
    const size_t n = s->item->periods;
    const size_t first = first_reached(s->item, s->rhythm->source);
    const size_t window = s->rhythm->window;
    protection_interval sums = {0};
    for (size_t j = 1; j <= window; j++) {
        add_period(s, j, 1, &sums);
    }
    const double selling = sums.selling > 0 ? sums.selling : 1;
    result->mean = sums.mean / selling;
    result->sd = sqrt(sums.variance / selling);
    result->fill_rate = 1;
    reference_level reference = {0};
    double unserved = 0; /* by an item that is not worth stocking */
    for (size_t j = 1, searches = 0; j <= n; j++) {
        if (j > window) {
            add_period(s, j, 1, &sums);
            add_period(s, j - window, -1, &sums);
        }
        const bool has_demand = sums.mean >= least_demand;
        if (has_demand && searches < MOST_SEARCHES &&
            (sums.mean > FAR * reference.sums.mean || FAR * sums.mean < reference.sums.mean ||
             (reference.sums.variance <= 0 && sums.variance > 0))) {
            reference = find_reference(s, &sums, j > first ? j : first);
            result->fill_rate = searches == 0 ? reference.fill_rate : result->fill_rate;
            *prompted = searches++ == 0 ? reference.prompted : *prompted;
        }
        unserved += forecast_at(s, j);
        /* A quicker source is for real shortages, and not for a dip. */
        const bool is_kept = has_demand && (j >= first || s->item->source_count < 2);
        const double added = j > s->rhythm->last_due ? reference.added_to_lot : 0;
        result->levels[j - 1] = as_level(s,
                                         isinf(reference.safety_stock) ? -unserved - 1
                                         : is_kept ? level_from(s, &reference, &sums, j) + added
                                                   : 0,
                                         j);
    }
    return lot_keep_going(host, s->steps + n);
}

lot_status lot_find_safety_stock(const lot_item *item, const lot_uncertainty *uncertainty,
                                 const lot_rhythm *rhythm, const lot_host *host,
                                 lot_safety_levels *result, double *prompted, lot_fault *fault) {
    const lot_status status = check_uncertainty(item, uncertainty, fault);
    safety_search s = {.item = item, .uncertainty = uncertainty, .rhythm = rhythm};
    *prompted = 0;
    return status != LOT_OK                          ? status
           : find_levels(&s, host, result, prompted) ? LOT_OK
                                                     : LOT_STOPPED;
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
    const lot_rhythm rhythm = lot_plain_rhythm(item, uncertainty);
    return lot_find_safety_stock(item, uncertainty, &rhythm, host, result, &(double){0}, fault);
}
