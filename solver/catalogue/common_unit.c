#include "solver/catalogue/common_unit.h"

#include <math.h>
#include <stdint.h>

#include "solver/core/quantity.h"

/* Any interval holds a fraction whose denominator is about 1/√width. One that is ten times simpler
 * than that is no accident. */
static const double most_chance = 0.01;
/* In millionths. A finer unit would fit any values. */
static const double finest_unit = 0.01;
/* 7!, so that thirds, sevenths, dozens and the like can all be whole at once. */
enum { MOST_PARTS = 5040 };

/* The denominator of the simplest fraction from low to high, by continued fractions; 0 if it could
 * be there by chance. */
static int64_t simplest_denominator(double low, double high) {
    const double width = high - low;
    double last = 0;
    double before = 1;
    for (;;) {
        const bool holds_whole = ceil(low) <= high;
        const double whole = holds_whole ? ceil(low) : floor(low);
        const double denominator = whole * last + before;
        if (denominator * denominator * width > most_chance || denominator > 1e9) {
            return 0;
        }
        if (holds_whole) {
            return (int64_t)denominator;
        }
        before = last;
        last = denominator;
        const double next_low = 1 / (high - whole);
        high = 1 / (low - whole);
        low = next_low;
    }
}

typedef struct {
    lot_common_unit found;
    bool misses_rule, misses_any;
} attempt;

/* Without a long rule, a unit is worth having only if all fit it. True ends the attempt. */
static bool miss(attempt *a, const lot_sample *sample, bool has_long_rule) {
    a->misses_any = true;
    a->misses_rule |= sample->is_rule && sample->is_long;
    return !has_long_rule;
}

/* Thirds, sevenths and dozens: a part of a millionth, so that six-place values stay exact. */
static attempt try_parts(const lot_sample *samples, size_t count, bool has_long_rule) {
    attempt a = {0};
    int64_t parts = 1;
    for (const lot_sample *s = samples; s < samples + count; s++) {
        if (!s->is_long) {
            continue;
        }
        int64_t own =
            simplest_denominator((s->size - s->doubt) / LOT_UNIT, (s->size + s->doubt) / LOT_UNIT);
        own = own ? own / lot_gcd(own, LOT_UNIT)
                  : simplest_denominator(s->size - s->doubt, s->size + s->doubt);
        const int64_t joint = own / lot_gcd(parts, own) * parts;
        if (joint > 0 && joint <= MOST_PARTS) {
            parts = joint;
        } else if (miss(&a, s, has_long_rule)) {
            break;
        }
    }
    a.found = (lot_common_unit){1 / (double)parts, (double)parts};
    return a;
}

/* Pounds in kilograms: any unit at all. What is known of it narrows with each sample. */
static attempt try_any(const lot_sample *samples, size_t count, bool has_long_rule) {
    attempt a = {0};
    const lot_sample *first = samples;
    while (!first->is_long || (has_long_rule && !first->is_rule)) {
        first++;
    }
    double low = first->size - first->doubt;
    double high = first->size + first->doubt;
    for (const lot_sample *s = samples; low > 0 && s < samples + count; s++) {
        const double least = s->size - s->doubt;
        const double most = s->size + s->doubt;
        const double parts =
            s == first ? 1 : (double)simplest_denominator(least / high, most / low);
        const double times = round(s->size * parts * 2 / (low + high));
        if (times > 0 && low / parts >= finest_unit) {
            low = fmax(low / parts, least / times);
            high = fmin(high / parts, most / times);
        } else if (miss(&a, s, has_long_rule)) {
            break;
        }
    }
    /* Those that do not fit must come back as they went in, which takes a finer count. */
    a.found.unit = low >= finest_unit ? (low + high) / 2 : 0;
    double whole = LOT_UNIT;
    while (whole < a.found.unit * (a.misses_any ? 100 : 1)) {
        whole *= 10;
    }
    a.found.factor = a.found.unit > 0 ? whole / a.found.unit : 1;
    return a;
}

lot_common_unit lot_find_common_unit(const lot_sample *samples, size_t count) {
    bool has_long = false;
    bool has_long_rule = false;
    for (size_t i = 0; i < count; i++) {
        has_long |= samples[i].is_long;
        has_long_rule |= samples[i].is_long && samples[i].is_rule;
    }
    const attempt parts = try_parts(samples, count, has_long_rule);
    if (!has_long || !parts.misses_any) {
        return parts.found;
    }
    const attempt any = try_any(samples, count, has_long_rule);
    return !any.misses_any || (has_long_rule && parts.misses_rule) ? any.found
           : has_long_rule                                         ? parts.found
                                                                   : (lot_common_unit){0, 1};
}

bool lot_is_multiple(const lot_sample *sample, double unit) {
    /* The unit has some doubt of its own. */
    return fabs(remainder(sample->size, unit)) <= sample->doubt + fmin(sample->size * 1e-11, 0.01);
}
