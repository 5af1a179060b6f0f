/* lot_forecast: takes out the events, pools the seasons, weighs the smoothers by the catalogue,
 * finds each item's season and level, and corrects that by its class. */
#include <math.h>
#include <stdatomic.h>
#include <string.h>

#include "solver/core/fault.h"
#include "solver/core/host.h"
#include "solver/forecast/closed_season.h"
#include "solver/forecast/events.h"
#include "solver/forecast/group_season.h"
#include "solver/forecast/item_season.h"
#include "solver/forecast/level.h"

enum { ITEMS_A_JOB = 32, JOBS_A_LOOP = 32 };
enum { FLOATS_AN_EFFECT = sizeof(lot_event_effect) / sizeof(float) };

/* These leave a float room for sums of sales, and for their products with a factor. */
static const float most_sale = 1e20F;
static const double most_stated_factor = 1e6;

typedef struct {
    size_t before; /* in its group: 1 + an index, or 0 */
    lot_level level;
    lot_event_effect *effects;
    float *lift; /* NULL without events */
    float event_error;
} forecast_item;

typedef struct {
    const lot_catalogue *catalogue;
    lot_item_forecast *results;
    lot_time_axis axis;
    forecast_item *items;
    size_t group_count;
    size_t *last_of_group; /* 1 + an index, or 0 */
    lot_season *seasons;   /* for each group */
    lot_kind_sums *kinds;  /* of one group */
    lot_by_smoother weighed;
    const lot_by_smoother *merits; /* NULL until the catalogue has weighed the smoothers */
    _Atomic int64_t losses[LOT_SMOOTHERS], classes[LOT_CLASSES][LOT_CLASS_SUMS];
} forecaster;

/* The period, from 1, of the first sale or exposure that is out of range; 0 if there is none. */
static size_t first_invalid_period(const lot_history *item) {
    for (size_t t = 0; t < item->periods; t++) {
        const float exposure = item->exposure ? item->exposure[t] : 1;
        if (!(exposure >= 0 && exposure <= 1 &&
              (exposure == 0 || fabsf(item->sales[t]) <= most_sale))) {
            return t + 1;
        }
    }
    return 0;
}

static bool are_events_valid(const lot_catalogue *catalogue, const lot_history *item) {
    bool is_valid = true;
    for (size_t i = 0; is_valid && i < item->event_count; i++) {
        const lot_event *event = &item->events[i];
        is_valid =
            event->kind < catalogue->event_kinds && event->from <= event->to &&
            (!event->has_factor || (event->factor >= 0 && event->factor <= most_stated_factor)) &&
            (i == 0 || event[-1].kind < event->kind ||
             (event[-1].kind == event->kind && event[-1].from <= event->from));
    }
    return is_valid;
}

static lot_status check_history(const lot_catalogue *catalogue, const lot_history *item,
                                const lot_item_forecast *result) {
    if ((item->periods > 0 && !item->sales) || (item->event_count > 0 && !item->events) ||
        !result->demand || !result->sd) {
        return LOT_MISSING;
    }
    if (item->periods > LOT_MAX_HISTORY || catalogue->periods > LOT_MAX_PERIODS) {
        return LOT_TOO_MANY;
    }
    return item->group < catalogue->item_count && are_events_valid(catalogue, item)
               ? LOT_OK
               : LOT_OUT_OF_RANGE;
}

static lot_status check_catalogue(const lot_catalogue *catalogue, const lot_item_forecast *results,
                                  lot_fault *fault) {
    if (!catalogue || (catalogue->item_count > 0 && (!catalogue->items || !results))) {
        return lot_refuse_at(fault, LOT_MISSING, LOT_FIELD_HISTORY, 0);
    }
    for (size_t i = 0; i < catalogue->item_count; i++) {
        const lot_history *item = &catalogue->items[i];
        const lot_status status = check_history(catalogue, item, &results[i]);
        const size_t t = status == LOT_OK ? first_invalid_period(item) : 0;
        if (status != LOT_OK || t > 0) {
            return lot_refuse(fault, t > 0 ? LOT_OUT_OF_RANGE : status,
                              (lot_fault){.field = LOT_FIELD_HISTORY, .period = t, .item = i + 1});
        }
    }
    return lot_refuse_at(fault, LOT_OK, LOT_FIELD_NONE, 0);
}

static void load_sales(const forecaster *f, size_t index, lot_sales *sales) {
    lot_prepare_sales(&f->axis, &f->catalogue->items[index], f->items[index].lift, sales);
    lot_find_closed_season(&f->axis, sales);
}

/* Its events' factors, and then its season. False if the host said to stop. */
static bool pool_group(const forecaster *f, size_t group, const lot_host *host) {
    const lot_history *histories = f->catalogue->items;
    const size_t last = f->last_of_group[group];
    lot_season_sums sums = {0};
    for (size_t link = last; link > 0; link = f->items[link - 1].before) {
        forecast_item *item = &f->items[link - 1];
        size_t work = f->axis.past;
        if (item->lift) {
            const lot_event_findings found =
                lot_learn_events(&f->axis, &histories[link - 1], item->effects, item->lift);
            work += found.work;
            item->event_error = found.error;
            lot_pool_effects(&histories[link - 1], item->effects, f->kinds);
        }
        lot_sales sales;
        load_sales(f, link - 1, &sales);
        lot_add_to_season(&f->axis, &sales, &sums);
        if (!lot_keep_going(host, work)) {
            return false;
        }
    }
    f->seasons[group] = lot_pooled_season(&f->axis, &sums);
    for (size_t link = last; link > 0; link = f->items[link - 1].before) {
        lot_settle_factors(&histories[link - 1], f->kinds, f->items[link - 1].effects);
    }
    for (size_t link = last; link > 0; link = f->items[link - 1].before) {
        for (size_t i = 0; i < histories[link - 1].event_count; i++) {
            f->kinds[histories[link - 1].events[i].kind] = (lot_kind_sums){0};
        }
    }
    return true;
}

/* Leaves the seasonal indexes in the result's demand. */
static void follow_item(const forecaster *f, size_t index, const lot_sales *sales,
                        lot_past_errors *errors) {
    float past[LOT_MAX_HISTORY];
    const lot_season season =
        lot_find_item_season(&f->axis, sales, &f->seasons[f->catalogue->items[index].group], past);
    f->items[index].level = lot_find_level(&f->axis, sales, past, f->merits, errors);
    f->results[index].one_off = sales->one_off;
    for (size_t j = 0; f->merits && j < f->catalogue->periods; j++) {
        const size_t place = lot_place_in_year(&f->axis, f->axis.past + j);
        f->results[index].demand[j] = season.index[place];
        f->results[index].sd[j] = lot_season_variance(&f->axis, &season, place);
    }
}

static void follow_items(void *context, size_t job, const lot_host *host) {
    (void)host;
    forecaster *f = context;
    int64_t classes[LOT_CLASSES][LOT_CLASS_SUMS] = {0};
    for (size_t i = job * ITEMS_A_JOB; i < (job + 1) * ITEMS_A_JOB && i < f->catalogue->item_count;
         i++) {
        lot_sales sales;
        load_sales(f, i, &sales);
        if (sales.sale_count == 0) {
            continue;
        }
        lot_past_errors errors = {0};
        follow_item(f, i, &sales, &errors);
        for (size_t k = 0; !f->merits && k < LOT_SMOOTHERS; k++) {
            f->losses[k] += lot_summand(errors.losses.of[k]);
        }
        for (size_t class = 0; f->merits && class < LOT_CLASSES; class ++) {
            for (size_t k = 0; errors.classes[class][LOT_CLASS_WEIGHT] > 0 && k < LOT_CLASS_SUMS;
                 k++) {
                classes[class][k] += lot_summand(errors.classes[class][k]);
            }
        }
    }
    for (size_t at = 0; f->merits && at < (size_t)LOT_CLASSES * LOT_CLASS_SUMS; at++) {
        f->classes[at / LOT_CLASS_SUMS][at % LOT_CLASS_SUMS] +=
            classes[at / LOT_CLASS_SUMS][at % LOT_CLASS_SUMS];
    }
}

static bool follow_all_items(forecaster *f, const lot_host *host) {
    return lot_for_each_in_loops(host, (f->catalogue->item_count + ITEMS_A_JOB - 1) / ITEMS_A_JOB,
                                 JOBS_A_LOOP, ITEMS_A_JOB * (f->axis.past + f->catalogue->periods),
                                 follow_items, f);
}

static void finish_forecast(const forecaster *f, size_t index, const lot_correction *by) {
    const forecast_item *item = &f->items[index];
    const lot_history *history = &f->catalogue->items[index];
    const lot_level *level = &item->level;
    const bool is_monthly = f->axis.is_monthly;
    lot_item_forecast *result = &f->results[index];
    float time = 0;
    for (size_t j = 0; j < f->catalogue->periods; j++) {
        const float season = level->rate > 0 ? result->demand[j] : 0;
        const float forecast = season > 0 ? season * lot_rate_after(level, is_monthly, time) : 0;
        result->demand[j] = (float)(forecast * by->rate);
        result->sd[j] = forecast > 0
                            ? (float)sqrt(by->variance * level->dispersion * forecast *
                                              ((double)level->sale_size + forecast) +
                                          (double)result->sd[j] * level->rate * level->rate)
                            : 0;
        time += season;
    }
    result->event_error = item->event_error;
    lot_apply_events(history, item->effects, f->catalogue->periods, result);
    for (size_t i = 0; result->factors && i < history->event_count; i++) {
        result->factors[i] = item->effects[i].factor;
    }
    result->trend = level->rate > 0
                        ? lot_rate_after(level, is_monthly, (float)f->axis.year) / level->rate - 1
                        : 0;
    result->correlation = by->correlation;
    result->sale_size = level->sale_size;
    result->has_stopped = level->has_stopped;
    result->one_off = level->sale_size > 0 ? result->one_off : 0;
}

static void read_sums(const _Atomic int64_t *sums, size_t count, double *values) {
    for (size_t i = 0; i < count; i++) {
        values[i] = lot_summed(sums[i]);
    }
}

static bool forecast_all(forecaster *f, const lot_host *host) {
    for (size_t group = 0; group < f->group_count; group++) {
        if (f->last_of_group[group] > 0 && !pool_group(f, group, host)) {
            return false;
        }
    }
    if (!follow_all_items(f, host)) {
        return false;
    }
    double losses[LOT_SMOOTHERS];
    read_sums(f->losses, LOT_SMOOTHERS, losses);
    f->weighed = lot_merits_of(losses);
    f->merits = &f->weighed;
    if (!follow_all_items(f, host)) {
        return false;
    }
    lot_correction corrections[LOT_CLASSES];
    for (size_t class = 0; class < LOT_CLASSES; class ++) {
        double sums[LOT_CLASS_SUMS];
        read_sums(f->classes[class], LOT_CLASS_SUMS, sums);
        corrections[class] = lot_correction_of(sums);
    }
    for (size_t i = 0; i < f->catalogue->item_count; i++) {
        finish_forecast(f, i, &corrections[f->items[i].level.class]);
    }
    return true;
}

static lot_time_axis axis_of(const lot_catalogue *catalogue) {
    size_t past = 0;
    size_t unknown = SIZE_MAX; /* the last periods, which no item knows */
    for (size_t i = 0; i < catalogue->item_count; i++) {
        const lot_history *item = &catalogue->items[i];
        size_t known = item->periods;
        while (known > 0 && item->exposure && item->exposure[known - 1] == 0) {
            known--;
        }
        past = item->periods > past ? item->periods : past;
        unknown = known > 0 && item->periods - known < unknown ? item->periods - known : unknown;
    }
    return lot_time_axis_of(catalogue->is_monthly, past, unknown < past ? past - unknown : 0);
}

/* All lies in the one block of `items`. False if memory ran out. */
static bool allocate_room(forecaster *f, const lot_host *host) {
    const lot_catalogue *catalogue = f->catalogue;
    size_t floats = 0;
    for (size_t i = 0; i < catalogue->item_count; i++) {
        const lot_history *item = &catalogue->items[i];
        f->group_count = item->group >= f->group_count ? item->group + 1 : f->group_count;
        floats += item->event_count > 0 ? FLOATS_AN_EFFECT * item->event_count + f->axis.past : 0;
    }
    const size_t size = catalogue->item_count * sizeof *f->items +
                        f->group_count * (sizeof *f->last_of_group + sizeof *f->seasons) +
                        catalogue->event_kinds * sizeof *f->kinds + floats * sizeof(float) + 1;
    f->items = catalogue->event_kinds <= UINT32_MAX ? lot_allocate(host, 1, size) : NULL;
    if (!f->items) {
        return false;
    }
    memset(f->items, 0, size);
    f->last_of_group = (void *)(f->items + catalogue->item_count);
    f->kinds = (void *)(f->last_of_group + f->group_count);
    f->seasons = (void *)(f->kinds + catalogue->event_kinds);
    float *room = (void *)(f->seasons + f->group_count);
    for (size_t i = 0; i < catalogue->item_count; i++) {
        const lot_history *history = &catalogue->items[i];
        f->items[i].before = f->last_of_group[history->group];
        f->last_of_group[history->group] = i + 1;
        if (history->event_count > 0) {
            f->items[i].effects = (void *)room;
            f->items[i].lift = room + FLOATS_AN_EFFECT * history->event_count;
            room = f->items[i].lift + f->axis.past;
        }
    }
    return true;
}

lot_status lot_forecast(const lot_catalogue *catalogue, const lot_host *host,
                        lot_item_forecast *results, lot_fault *fault) {
    const lot_status status = check_catalogue(catalogue, results, fault);
    if (status != LOT_OK) {
        return status;
    }
    forecaster f = {.catalogue = catalogue, .results = results, .axis = axis_of(catalogue)};
    if (!allocate_room(&f, host)) {
        return LOT_NO_MEMORY;
    }
    const bool is_done = forecast_all(&f, host);
    lot_release(host, f.items);
    return is_done ? LOT_OK : LOT_STOPPED;
}
