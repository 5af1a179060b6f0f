#include "solver/forecast/item_season.h"

#include "solver/forecast/group_season.h"
#include "solver/forecast/yearly_mean.h"

/* Chosen on the five sales files of docs/performance.md together, over many starting periods. */
/* The loading on the group's season is 1 but for a variance. So many periods' residuals are one
 * observation of it. */
static const float loading_variance = 0.1F, loading_noise = 2;
static const float least_loading = -2, most_loading = 1.2F;
/* The correlation between years that is assumed of the smooth and of the sharp part, in weeks and
 * in months. A single week's departure is mostly noise. */
static const float assumed_repeats[2][2] = {{0.26F, 0.2F}, {0.26F, 0.44F}};
/* The standard errors by which an item's own correlation must differ from that to count half. */
static const float half_proof = 4;
/* Noise lowers the assumed one: it is halved at this variance of the item's ratios. */
static const float usual_swing = 0.3F;
static const float most_repeat = 0.99F;
/* Above this, a few periods make the variance, and they prove less. */
static const float usual_kurtosis = 5;
/* The shares of the squared steps beside a place, in weeks and in months, and of its squared height
 * that count as the index's variance. */
static const float shift_variances[] = {0.15F, 0.01F}, height_variance = 0.15F;
static const float least_open_index = 0.05F;

static const float least_divisor = 1e-9F;

/* The item's sales as a share of its usual ones, less what is explained so far. */
typedef struct {
    const lot_time_axis *axis;
    float rest[LOT_MAX_HISTORY];
    float weight[LOT_MAX_HISTORY]; /* 0 where that is not known */
    float place_weights[LOT_WEEKS_A_YEAR];
    float total_weight, variance;
    float pairs; /* of periods at one place, as far as they are independent evidence */
} seasonal_ratios;

static void find_ratios(const lot_sales *s, seasonal_ratios *r) {
    const lot_time_axis *axis = r->axis;
    lot_find_usual_sales(axis, s, r->rest);
    for (size_t t = 0; t < axis->past; t++) {
        const float usual = r->rest[t];
        r->weight[t] = usual > 0 ? s->exposure[t] * lot_trust_in(s, t) : 0;
        r->rest[t] = usual > 0 ? s->sales[t] / usual - 1 : 0;
        r->pairs += r->weight[t] * r->place_weights[axis->places[t]];
        r->place_weights[axis->places[t]] += r->weight[t];
        r->total_weight += r->weight[t];
    }
}

/* By regression, which leaves its residuals. */
static float take_loading(const lot_season *pooled, seasonal_ratios *r) {
    const lot_time_axis *axis = r->axis;
    float swing = least_divisor;
    float product = 0;
    float squares = 0;
    for (size_t t = 0; t < axis->past; t++) {
        const float shared = pooled->index[axis->places[t]] - 1;
        const float departure = r->rest[t] - shared;
        swing += r->weight[t] * shared * shared;
        product += r->weight[t] * shared * departure;
        squares += r->weight[t] * departure * departure;
    }
    const float seen = product / swing;
    const float noise = loading_noise * lot_larger(squares - seen * product, 0) /
                        (r->total_weight + least_divisor) / swing;
    const float loading = lot_larger(
        lot_smaller(1 + seen * loading_variance / (loading_variance + noise), most_loading),
        least_loading);
    for (size_t t = 0; t < axis->past; t++) {
        r->rest[t] -= loading * (pooled->index[axis->places[t]] - 1);
    }
    return loading;
}

/* Sets its variance, and the evidence that it holds. */
static void measure_rest(seasonal_ratios *r) {
    double squares = least_divisor;
    double fourths = 0;
    for (size_t t = 0; t < r->axis->past; t++) {
        const double square = (double)r->rest[t] * r->rest[t];
        squares += r->weight[t] * square;
        fourths += r->weight[t] * square * square;
    }
    const float kurtosis = (float)(fourths * r->total_weight / (squares * squares));
    r->pairs *= usual_kurtosis / lot_larger(kurtosis, usual_kurtosis);
    r->variance = (float)squares / (r->total_weight + least_divisor);
}

/* Takes the smooth part out of the rest. */
static void split_off_smooth(seasonal_ratios *r, float *smooth) {
    const size_t past = r->axis->past;
    const size_t reach = lot_smoothing_reach(r->axis);
    double total = 0;
    double weight = 0;
    for (size_t t = 0; t < past + reach; t++) {
        const size_t leaving = t - 2 * reach - 1;
        total += (t < past ? r->weight[t] * r->rest[t] : 0) -
                 (double)(t > 2 * reach ? r->weight[leaving] * r->rest[leaving] : 0);
        weight += (t < past ? r->weight[t] : 0) - (double)(t > 2 * reach ? r->weight[leaving] : 0);
        if (t >= reach) {
            smooth[t - reach] = r->weight[t - reach] > 0 ? (float)total / (float)weight : 0;
        }
    }
    for (size_t t = 0; t < past; t++) {
        r->rest[t] -= smooth[t];
    }
}

/* The correlation between years, moved towards the assumed one as far as it could be chance. */
static float share_that_repeats(const seasonal_ratios *r, const float *part, bool is_sharp,
                                float *totals) {
    float products = 0;
    float squares = 0;
    for (size_t t = 0; t < r->axis->past; t++) {
        const size_t place = r->axis->places[t];
        const float weighted = r->weight[t] * part[t];
        products += 2 * weighted * totals[place];
        squares += weighted * part[t] * (r->place_weights[place] - r->weight[t]);
        totals[place] += weighted;
    }
    const float seen = lot_smaller(products / (squares + least_divisor), most_repeat);
    const float width = is_sharp ? 1 : (float)lot_smoothing_reach(r->axis) + 1;
    const float pairs = r->pairs / width;
    /* The noisier an item, the less of its variance a season can be. */
    const float assumed =
        assumed_repeats[r->axis->is_monthly][is_sharp] * usual_swing / (usual_swing + r->variance);
    const float more = seen - assumed;
    const float error = half_proof * (1 - seen * seen) * (1 + r->variance * (1 - seen));
    const float proof = more * more * pairs / (error * error + least_divisor);
    return lot_larger(assumed + more * proof * proof / (proof * proof + 1), 0);
}

static void add_own_part(const seasonal_ratios *r, const float *part, bool is_sharp,
                         lot_season *season, float *past) {
    float totals[LOT_WEEKS_A_YEAR] = {0};
    const float share = share_that_repeats(r, part, is_sharp, totals);
    for (size_t place = 0; place < r->axis->year; place++) {
        season->index[place] +=
            totals[place] * share / (1 - share + share * r->place_weights[place]);
    }
    for (size_t t = 0; t < r->axis->past; t++) {
        const size_t place = r->axis->places[t];
        const float others = r->place_weights[place] - r->weight[t];
        past[t] += (totals[place] - r->weight[t] * part[t]) * share / (1 - share + share * others);
    }
}

lot_season lot_find_item_season(const lot_time_axis *axis, const lot_sales *s,
                                const lot_season *pooled, float *past) {
    seasonal_ratios r = {.axis = axis};
    find_ratios(s, &r);
    const float loading = take_loading(pooled, &r);
    lot_season season = {0};
    for (size_t place = 0; place < axis->year; place++) {
        season.index[place] = 1 + loading * (pooled->index[place] - 1);
    }
    for (size_t t = 0; t < axis->past; t++) {
        past[t] = season.index[axis->places[t]];
    }
    measure_rest(&r);
    float smooth[LOT_MAX_HISTORY];
    split_off_smooth(&r, smooth);
    add_own_part(&r, smooth, false, &season, past);
    add_own_part(&r, r.rest, true, &season, past);
    for (size_t place = 0; place < axis->year; place++) {
        season.index[place] =
            s->is_closed[place] ? 0 : lot_larger(season.index[place], least_open_index);
    }
    for (size_t t = 0; t < axis->past; t++) {
        past[t] = s->is_closed[axis->places[t]] ? 0 : lot_larger(past[t], least_open_index);
    }
    return season;
}

float lot_season_variance(const lot_time_axis *axis, const lot_season *season, size_t place) {
    const float index = season->index[place];
    const float before = season->index[(place + axis->year - 1) % axis->year] - index;
    const float after = season->index[(place + 1) % axis->year] - index;
    const float peak = lot_larger(index - 1, 0);
    return shift_variances[axis->is_monthly] * (before * before + after * after) +
           height_variance * peak * peak;
}
