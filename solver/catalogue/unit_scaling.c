#include "solver/catalogue/unit_scaling.h"

#include <math.h>
#include <string.h>

#include "api/text/decimal.h"
#include "solver/catalogue/common_unit.h"
#include "solver/core/quantity.h"

/* The restated totals must be exact in a double. */
static const double largest_count = 0x1p52;

/* Packs decide most, so they are the first to choose the unit. */
typedef enum { PACKS, RULES, FLOWS, RANK_COUNT } rank;

typedef struct {
    lot_arena *arena;
    api_sample *samples;
    size_t count;
    bool has_rests;
    double total;
    api_common_unit unit;
    api_unit_scaling scaling;
} unit_search;

static bool holds_quantities(const api_field *field) { return field->row->type <= API_LIMIT; }

static rank rank_of(const api_field *field) {
    return field->row == &api_keys[API_KEY_ORDER_MULTIPLE] ? PACKS
           : field->row->is_flow                           ? FLOWS
                                                           : RULES;
}

static double rest_of(const api_field *field, size_t i) {
    return field->rests ? (double)field->rests[i] / API_RESTS_PER_MILLIONTH : 0;
}

/* A long value may be off by one in its last digit, and any value by the noise of a few sums. */
static api_sample sample_of(const api_field *field, size_t i) {
    const int64_t rest = field->rests ? field->rests[i] : 0;
    int64_t last_digit = rest != 0;
    while (rest != 0 && rest % (last_digit * 10) == 0) {
        last_digit *= 10;
    }
    const double size = fabs((double)field->quantities[i] + rest_of(field, i));
    return (api_sample){size, fmax((double)last_digit / API_RESTS_PER_MILLIONTH, size * 5e-15),
                        rest != 0, !field->row->is_flow};
}

static void count_values(unit_search *s, const api_object *object) {
    for (api_key key = 0; key < API_KEY_COUNT; key++) {
        const api_field *field = object->fields[key];
        for (size_t i = 0; field && field->row->type == API_NESTED && i < field->count; i++) {
            count_values(s, &field->objects[i]);
        }
        if (field && holds_quantities(field)) {
            s->count += field->count;
            s->has_rests |= field->rests != NULL;
        }
    }
}

static void take_sample(unit_search *s, const api_field *field, size_t i) {
    const api_sample sample = sample_of(field, i);
    /* A vast limit stands for none, and a vast value has no digits left to tell a unit by. */
    if (sample.size > 0 && sample.size < 1e13) {
        s->samples[s->count++] = sample;
    }
    if (field->row->type != API_LIMIT) {
        s->total += field->row->is_flow || !field->is_array ? sample.size
                                                            : sample.size / (double)field->count;
    }
}

static void take_samples(unit_search *s, const api_object *object, rank wanted) {
    for (api_key key = 0; key < API_KEY_COUNT; key++) {
        const api_field *field = object->fields[key];
        for (size_t i = 0; field && i < field->count; i++) {
            if (field->row->type == API_NESTED) {
                take_samples(s, &field->objects[i], wanted);
            } else if (holds_quantities(field) && rank_of(field) == wanted) {
                take_sample(s, field, i);
            }
        }
    }
}

static lot_quantity count_of_multiple(const unit_search *s, double size) {
    return llround(size / s->unit.unit) * llround(s->unit.unit * s->unit.factor);
}

static void restate_quantity(const unit_search *s, const api_field *sent, api_field *field,
                             size_t i) {
    const api_sample sample = sample_of(sent, i);
    const double value = (double)sent->quantities[i] + rest_of(sent, i);
    const double count = value * s->unit.factor;
    field->rests[i] = 0;
    if (fabs(count) > largest_count) {
        field->quantities[i] = sent->quantities[i] == LOT_NO_LIMIT
                                   ? LOT_NO_LIMIT
                                   : llround(fmin(count, (double)LOT_MAX_QUANTITY));
        return;
    }
    if (api_is_multiple(&sample, s->unit.unit)) {
        field->quantities[i] = count_of_multiple(s, value);
    } else {
        field->quantities[i] = llround(count);
        field->rests[i] = llround((count - round(count)) * API_RESTS_PER_MILLIONTH);
    }
    /* Flows are snapped as a running balance. */
    if (!field->row->is_flow) {
        field->quantities[i] = api_snap(s->scaling, field->quantities[i]);
    }
}

static bool restate_object(const unit_search *s, api_object *object);

/* A copy, because a default is shared with other items. */
static const api_field *restate_field(const unit_search *s, const api_field *sent) {
    const bool nested = sent->row->type == API_NESTED;
    api_field *field = lot_new(s->arena, 1, sizeof *field);
    void *values = lot_new(s->arena, sent->count, nested ? sizeof(api_object) : sizeof(double));
    int64_t *rests = lot_new(s->arena, sent->count, sizeof *rests);
    if (!field || !values || !rests) {
        return NULL;
    }
    *field = *sent;
    field->values = values;
    field->rests = holds_quantities(sent) ? rests : NULL;
    for (size_t i = 0; i < field->count; i++) {
        if (nested) {
            field->objects[i] = sent->objects[i];
            if (!restate_object(s, &field->objects[i])) {
                return NULL;
            }
        } else if (holds_quantities(sent)) {
            restate_quantity(s, sent, field, i);
        } else {
            field->numbers[i] = sent->numbers[i] / s->unit.factor;
        }
    }
    return field;
}

static bool restate_object(const unit_search *s, api_object *object) {
    for (api_key key = 0; key < API_KEY_COUNT; key++) {
        const api_field *field = object->fields[key];
        if (field && (holds_quantities(field) || field->row->is_per_unit ||
                      field->row->type == API_NESTED)) {
            object->fields[key] = restate_field(s, field);
            if (!object->fields[key]) {
                return false;
            }
        }
    }
    return true;
}

bool api_restate(lot_arena *arena, api_object *item, api_unit_scaling *scaling) {
    *scaling = (api_unit_scaling){.factor = 1};
    unit_search s = {.arena = arena};
    count_values(&s, item);
    if (!s.has_rests) {
        return true;
    }
    s.samples = lot_new(arena, s.count, sizeof *s.samples);
    if (!s.samples) {
        return false;
    }
    s.count = 0;
    for (rank wanted = PACKS; wanted < RANK_COUNT; wanted++) {
        take_samples(&s, item, wanted);
    }
    s.unit = api_find_common_unit(s.samples, s.count);
    if (s.unit.factor == 1 || s.total * s.unit.factor > largest_count) {
        return true;
    }
    s.scaling.factor = s.unit.factor;
    for (const api_sample *sample = s.samples; sample < s.samples + s.count; sample++) {
        if (sample->is_long && api_is_multiple(sample, s.unit.unit)) {
            s.scaling.grain = lot_gcd(s.scaling.grain, count_of_multiple(&s, sample->size));
        }
    }
    *scaling = s.scaling;
    return restate_object(&s, item);
}

lot_quantity api_snap(api_unit_scaling scaling, lot_quantity quantity) {
    if (scaling.grain == 0) {
        return quantity;
    }
    const lot_quantity nearest =
        lot_divide_down(quantity + scaling.grain / 2, scaling.grain) * scaling.grain;
    return fabs((double)(nearest - quantity)) < scaling.factor / 2 ? nearest : quantity;
}
