#include "solver/forecast/events.h"

#include <math.h>
#include <string.h>

enum { FITTING_ROUNDS = 4 };
/* Chosen on the juice sales and promotions of docs/performance.md, the only file with events, over
 * many starting periods, and on planted events. */
static const float baseline_decays[] = {0.7F, 0.6F}; /* a week and a month away */
/* As shares of a factor: how much it varies from one event to the next, until the item has shown
 * that, and from one item of a group to the next. One that is far from its group varies more. */
static const float event_spread = 0.2F, item_spread = 0.25F;
static const float pooling_spread = 0.3F; /* an item whose factor is this unsure has half a say */
static const float no_effect_weight = 0.005F; /* of a factor of 1, beside the group's items */
/* A covered period's weight in the baseline, which matters only where no other is near. */
static const float covered_weight = 0.002F;
static const float partly_covered_weight = 0.25F; /* times the square of its uncovered share */
static const float least_factor = 0.05F, most_factor = 1000, most_event_error = 0.6F;

static const double most_demand = 1e30;     /* keeps it within a float */
static const float least_baseline = 1e-12F; /* keeps a divisor above 0 */

/* The index after the last event of the kind of that at `first`. */
static size_t end_of_kind(const lot_history *history, size_t first) {
    size_t end = first;
    while (end < history->event_count && history->events[end].kind == history->events[first].kind) {
        end++;
    }
    return end;
}

static bool is_closure(const lot_event *event) { return event->has_factor && event->factor == 0; }

/* The share of each past period that the kind's closures cover, or else its other events. Returns
 * whether any has one. */
static bool find_shares(const lot_time_axis *axis, const lot_history *history, size_t first,
                        bool of_closures, float *shares) {
    const double past = (double)axis->past;
    double covered = 0;
    memset(shares, 0, axis->past * sizeof *shares);
    for (size_t i = first, end = end_of_kind(history, first); i < end; i++) {
        const lot_event *event = &history->events[i];
        const double to = is_closure(event) == of_closures ? fmin(event->to + past, past) : 0;
        double at = fmax(event->from + past, covered);
        while (at < to) {
            covered = fmin(floor(at) + 1, to);
            shares[(size_t)at] += (float)(covered - at);
            at = covered;
        }
    }
    return covered > 0;
}

typedef struct {
    const lot_time_axis *axis;
    const lot_history *history;
    lot_sales sold;                 /* without regard to events */
    float weights[LOT_MAX_HISTORY]; /* in the baseline */
    float baseline[LOT_MAX_HISTORY];
    float noise; /* the variance of a period without events, over its squared baseline */
} event_fit;

static float raw_sales(const event_fit *fit, size_t t) {
    return fit->sold.exposure[t] > 0 ? lot_larger(fit->history->sales[t - fit->sold.begin], 0) : 0;
}

/* The mean of the other periods without their lift, in which the nearest count most. */
static void find_baseline(event_fit *fit, const float *lift) {
    const lot_sales *s = &fit->sold;
    const float decay = baseline_decays[fit->axis->is_monthly];
    float earlier_weights[LOT_MAX_HISTORY];
    float sales = 0;
    float weight = least_baseline;
    for (size_t t = s->first_sale; t < fit->axis->past; t++) {
        fit->baseline[t] = sales;
        earlier_weights[t] = weight;
        sales = decay * (sales + (lift[t] > 0 ? fit->weights[t] * s->sales[t] / lift[t] : 0));
        weight = decay * (weight + fit->weights[t] * s->exposure[t]) + least_baseline;
    }
    sales = weight = 0;
    float squares = 0;
    float usual = least_baseline;
    for (size_t t = fit->axis->past; t-- > s->first_sale;) {
        fit->baseline[t] =
            (fit->baseline[t] + sales) / (earlier_weights[t] + weight) * s->exposure[t];
        const float own = lift[t] > 0 ? s->sales[t] / lift[t] : 0;
        const float error = (own - fit->baseline[t]) / s->sale_size;
        squares += fit->weights[t] * error * error;
        usual += fit->weights[t] * powf(fit->baseline[t] / s->sale_size, 2);
        sales = decay * (sales + fit->weights[t] * own);
        weight = decay * (weight + fit->weights[t] * s->exposure[t]);
    }
    fit->noise = squares / usual;
}

/* From the scatter of the kind's periods, with one more that varies as is usual. */
static float variance_of_factor(const event_fit *fit, const float *shares, float factor,
                                const float *lift) {
    const lot_sales *s = &fit->sold;
    float scatter = 0;
    float usual = 0;
    float base = 0;
    float count = 0;
    for (size_t t = s->first_sale; t < fit->axis->past; t++) {
        const float without = fit->baseline[t] * lift[t] / s->sale_size;
        const float with = without * (1 + shares[t] * (factor - 1));
        if (shares[t] * without > 0) {
            const float error = shares[t] * (raw_sales(fit, t) / s->sale_size - with);
            const float spread = shares[t] * shares[t] * event_spread * with;
            scatter += error * error;
            usual += spread * spread +
                     shares[t] * shares[t] * fit->noise * without * lot_larger(with, without);
            base += shares[t] * shares[t] * without;
            count++;
        }
    }
    return base > least_baseline ? (scatter + usual / count) / (base * base) : INFINITY;
}

/* Finds the kind's factor anew, given those of the others, and mends the lift. */
static lot_event_effect fit_kind(const event_fit *fit, const float *shares, float before,
                                 float *lift) {
    const lot_sales *s = &fit->sold;
    float extra = 0;
    float base = 0;
    for (size_t t = s->first_sale; t < fit->axis->past; t++) {
        lift[t] /= 1 + shares[t] * (before - 1);
        const float without = fit->baseline[t] * lift[t];
        extra += without > 0 ? shares[t] * (raw_sales(fit, t) - without) : 0;
        base += shares[t] * shares[t] * without;
    }
    const float factor =
        base > 0 ? lot_smaller(lot_larger(1 + extra / base, least_factor), most_factor) : 1;
    const lot_event_effect effect = {factor, variance_of_factor(fit, shares, factor, lift)};
    for (size_t t = s->first_sale; t < fit->axis->past; t++) {
        lift[t] *= 1 + shares[t] * (factor - 1);
    }
    return effect;
}

/* Starts the lift from the closures. Returns the periods with sales and without any event. */
static float open_fit(event_fit *fit, float *lift) {
    const lot_time_axis *axis = fit->axis;
    float shares[LOT_MAX_HISTORY];
    for (size_t t = 0; t < axis->past; t++) {
        lift[t] = fit->weights[t] = 1;
    }
    for (size_t i = 0; i < fit->history->event_count; i = end_of_kind(fit->history, i)) {
        const bool closes = find_shares(axis, fit->history, i, true, shares);
        for (size_t t = 0; closes && t < axis->past; t++) {
            lift[t] *= shares[t] < 1 - least_factor ? 1 - shares[t] : 0;
        }
        const bool covers = find_shares(axis, fit->history, i, false, shares);
        for (size_t t = 0; covers && t < axis->past; t++) {
            fit->weights[t] *=
                shares[t] > 0
                    ? covered_weight + partly_covered_weight * (1 - shares[t]) * (1 - shares[t])
                    : 1;
        }
    }
    lot_prepare_sales(axis, fit->history, NULL, &fit->sold);
    float uncovered = 0;
    for (size_t t = fit->sold.first_sale; t < axis->past; t++) {
        fit->weights[t] = lift[t] > 0 ? fit->weights[t] : 0;
        uncovered += fit->weights[t] == 1 ? fit->sold.exposure[t] : 0;
    }
    return uncovered;
}

/* What the noise of any period does not explain, with one more event that varies as is usual. */
static float error_of_events(const event_fit *fit, const float *lift) {
    const lot_sales *s = &fit->sold;
    float unexplained = 0;
    float added = least_baseline;
    float count = 0;
    for (size_t t = s->first_sale; t < fit->axis->past; t++) {
        const float without = fit->baseline[t] / s->sale_size;
        if (lift[t] > 1 && without > 0) {
            const float with = without * lift[t];
            const float error = raw_sales(fit, t) / s->sale_size - with;
            unexplained += error * error - fit->noise * with * with;
            added += (with - without) * (with - without);
            count++;
        }
    }
    const float seen =
        lot_smaller(lot_larger(unexplained, 0) / added, most_event_error * most_event_error);
    return sqrtf((count * seen + event_spread * event_spread) / (count + 1));
}

lot_event_findings lot_learn_events(const lot_time_axis *axis, const lot_history *history,
                                    lot_event_effect *effects, float *lift) {
    event_fit fit;
    fit.axis = axis;
    fit.history = history;
    const float uncovered = open_fit(&fit, lift);
    for (size_t i = 0; i < history->event_count; i++) {
        effects[i] = (lot_event_effect){1, INFINITY};
    }
    size_t work = 0;
    for (size_t round = 0; uncovered > 0 && round < FITTING_ROUNDS; round++) {
        find_baseline(&fit, lift);
        for (size_t i = 0; i < history->event_count; work += axis->past) {
            float shares[LOT_MAX_HISTORY];
            const lot_event_effect effect = find_shares(axis, history, i, false, shares)
                                                ? fit_kind(&fit, shares, effects[i].factor, lift)
                                                : effects[i];
            for (const size_t end = end_of_kind(history, i); i < end; i++) {
                effects[i] = effect;
            }
        }
    }
    return (lot_event_findings){uncovered > 0 ? error_of_events(&fit, lift) : event_spread,
                                work + history->event_count};
}

void lot_pool_effects(const lot_history *history, const lot_event_effect *effects,
                      lot_kind_sums *sums) {
    for (size_t i = 0; i < history->event_count; i = end_of_kind(history, i)) {
        const float spread = pooling_spread * lot_larger(effects[i].factor, 1);
        const float weight = 1 / (1 + effects[i].variance / (spread * spread));
        sums[history->events[i].kind].factors += lot_summand(weight * effects[i].factor);
        sums[history->events[i].kind].weight += lot_summand(weight);
    }
}

void lot_settle_factors(const lot_history *history, const lot_kind_sums *sums,
                        lot_event_effect *effects) {
    for (size_t i = 0; i < history->event_count; i++) {
        const lot_event *event = &history->events[i];
        const double weight = lot_summed(sums[event->kind].weight);
        const double shared = (lot_summed(sums[event->kind].factors) + no_effect_weight) /
                              (weight + no_effect_weight);
        const double apart = effects[i].factor - shared;
        const double signal = pow(item_spread * shared, 2) + apart * apart;
        const double own = signal / (signal + effects[i].variance);
        effects[i].factor = event->has_factor ? (float)event->factor
                            : weight > 0 ? (float)(own * effects[i].factor + (1 - own) * shared)
                                         : NAN;
    }
}

/* From a lift of `before` by the same kind. */
static void lift_period(lot_item_forecast *forecast, size_t period, double before, double lift) {
    const double demand = forecast->demand[period];
    const double ratio = lift / before;
    forecast->demand[period] = (float)fmin(demand * ratio, most_demand);
    forecast->sd[period] = (float)fmin(
        hypot(forecast->sd[period] * ratio, forecast->event_error * demand * fmax(ratio - 1, 0)),
        most_demand);
}

void lot_apply_events(const lot_history *history, const lot_event_effect *effects, size_t periods,
                      lot_item_forecast *forecast) {
    double covered = 0;
    double lift = 1; /* of the period in which `covered` lies, by the kind's earlier events */
    for (size_t i = 0; i < history->event_count; i++) {
        const lot_event *event = &history->events[i];
        const double to = isnan(effects[i].factor) ? 0 : fmin(event->to, (double)periods);
        covered = i > 0 && event->kind == event[-1].kind ? covered : 0;
        double at = fmax(event->from, covered);
        while (at < to) {
            const double before =
                floor(at) == floor(covered) && covered > floor(covered) ? lift : 1;
            covered = fmin(floor(at) + 1, to);
            lift = before + (covered - at) * (effects[i].factor - 1);
            lift_period(forecast, (size_t)at, before, lift);
            at = covered;
        }
    }
}
