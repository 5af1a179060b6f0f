#include "api/answer/item_json.h"

#include <math.h>

#include "api/answer/forecast.h"
#include "api/answer/notes.h"
#include "api/request/bind.h"

static void write_name(api_writer *out, const char *before, const api_name *name) {
    if (name) {
        api_write_plain(out, before);
        api_write(out, name->json);
    }
}

static void open_item(api_writer *out, const api_object *item, const char *status) {
    const api_name *id = api_name_of(item, API_KEY_ID);
    const api_name *name = api_name_of(item, API_KEY_NAME);
    const api_name *location = api_name_of(item, API_KEY_LOCATION);
    api_write_plain(out, "{");
    write_name(out, "\"id\":", id);
    write_name(out, id ? ",\"name\":" : "\"name\":", name);
    write_name(out, id || name ? ",\"location\":" : "\"location\":", location);
    api_write_string(out, id || name || location ? ",\"status\":" : "\"status\":", status);
}

static void write_order(api_writer *out, const api_item *item, const lot_order *order) {
    const api_batch_terms *terms = item->terms;
    const lot_calendar *calendar = terms->calendar;
    api_write_count(out, "{\"period\":", order->period);
    api_write_count(out, ",\"release_period\":", order->release.period);
    api_write_quantity(out, ",\"quantity\":", order->quantity);
    if (order->packs > 0) {
        api_write_count(out, ",\"packs\":", order->packs);
    }
    write_name(out, ",\"supplier\":", api_supplier_of(item, order->source));
    if (!isnan(order->value) && (calendar || lot_way_to_buy(&item->plain, 0)->supplier)) {
        api_write_cost(out, ",\"value\":", order->value);
    }
    if (terms->labels) {
        write_name(out, ",\"label\":", &terms->labels->names[order->period - 1]);
        write_name(out, ",\"release_label\":", &terms->labels->names[order->release.period - 1]);
    } else if (calendar) {
        api_write_date(out, ",\"date\":", order->date);
        api_write_date(out, ",\"release_date\":", order->release.date);
        api_write_date(out, ",\"label\":", lot_first_day(calendar, order->period));
        api_write_date(out, ",\"release_label\":", lot_first_day(calendar, order->release.period));
    }
    api_write_plain(out, "},");
}

/* `amounts` may be NULL if all are 0. */
static void write_amounts(api_writer *out, const char *before, const api_item *item,
                          const lot_quantity *amounts) {
    api_write_plain(out, before);
    for (size_t j = 1; amounts && j <= item->plain.periods; j++) {
        if (amounts[j - 1] > 0) {
            api_write_count(out, "{\"period\":", j);
            api_write_quantity(out, ",\"quantity\":", amounts[j - 1]);
            api_write_date(out, ",\"date\":", lot_first_day(item->terms->calendar, j));
            api_write_plain(out, "},");
        }
    }
    api_close_with(out, ']');
}

static void write_advice(api_writer *out, const api_item *item, const lot_item_result *result) {
    api_write_plain(out, ",\"advice\":[");
    for (const lot_advice *advice = result->advice; advice < result->advice + result->advice_count;
         advice++) {
        api_write_string(out, "{\"action\":", api_action_name(advice));
        write_name(out, ",\"id\":", api_id_of_open_order(item, advice->line));
        api_write_quantity(out, ",\"quantity\":", advice->quantity);
        api_write_count(out, ",\"period\":", advice->period);
        api_write_date(out, ",\"date\":", advice->date);
        if (advice->to_period > 0) {
            api_write_count(out, ",\"to_period\":", advice->to_period);
            api_write_date(out, ",\"to_date\":", advice->to_date);
        }
        api_write_plain(out, "},");
    }
    api_close_with(out, ']');
}

static void write_baselines(api_writer *out, const api_item *item, const lot_item_result *result) {
    const api_batch_terms *terms = item->terms;
    api_write_plain(out, ",\"baselines\":{");
    for (const lot_baseline *baseline = result->baselines;
         baseline < result->baselines + terms->planning.rule_count; baseline++) {
        api_write_string(out, "", api_keys[API_KEY_COMPARE].words[baseline->rule]);
        api_write_plain(out, baseline->comparable ? ":{" : ":null,");
        if (baseline->comparable && !terms->brief) {
            api_write_quantities(out, "\"plan\":", baseline->plan, item->plain.periods);
            api_write_plain(out, ",");
        }
        if (baseline->comparable) {
            api_write_cost(out, "\"cost\":", baseline->cost.total);
            api_write_plain(out, "},");
        }
    }
    api_close_with(out, '}');
}

static void write_notes(api_writer *out, const api_item *item, const lot_item_result *result) {
    api_write_plain(out, ",\"notes\":[");
    for (size_t i = 0; i < result->note_count; i++) {
        api_write_string(out, "{\"code\":", api_note_name(&result->notes[i]));
        api_write_string(out, ",\"detail\":", api_word_note(out->arena, item, &result->notes[i]));
        if (result->notes[i].quantity > 0) {
            api_write_quantity(out, ",\"quantity\":", result->notes[i].quantity);
        }
        api_write_plain(out, "},");
    }
    api_close_with(out, ']');
}

void api_write_item(api_writer *out, const api_item *item, const lot_item_result *result) {
    const lot_item_plan *best = &result->best;
    open_item(out, &item->object, result->warns ? "warning" : "ok");
    if (!item->terms->brief) {
        api_write_quantities(out, ",\"plan\":", best->plan, item->plain.periods);
        api_write_quantities(out, ",\"inventory\":", best->inventory, item->plain.periods);
    }
    api_write_plain(out, ",\"orders\":[");
    for (size_t i = 0; i < result->order_count; i++) {
        write_order(out, item, &result->orders[i]);
    }
    api_close_with(out, ']');
    api_write_costs(out, best->cost, true);
    write_amounts(out, ",\"shortfalls\":[", item, result->warns ? best->shortfall : NULL);
    write_amounts(out, ",\"excesses\":[", item, result->warns ? best->excess : NULL);
    if (result->forecast) {
        api_write_forecast(out, item->terms, result);
    }
    if (result->may_lose) {
        write_amounts(out, ",\"lost\":[", item, best->lost);
    }
    if (item->object.fields[API_KEY_EXPIRING_STOCK]) {
        write_amounts(out, ",\"expired\":[", item, best->expired);
    }
    if (result->has_open_orders) {
        write_advice(out, item, result);
    }
    if (item->terms->planning.rule_count > 0) {
        write_baselines(out, item, result);
    }
    if (result->note_count > 0) {
        write_notes(out, item, result);
    }
    api_write_plain(out, "},");
}

void api_write_failed_item(api_writer *out, const api_object *item, const api_problem *problem) {
    open_item(out, item, "error");
    api_write_plain(out, ",\"error\":{");
    api_write_problem_members(out, problem);
    api_write_plain(out, "}},");
}
