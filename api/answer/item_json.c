#include "api/routes/item_answer.h"

static bool restate_levels(api_measure measure, lot_quantity *values, size_t periods) {
    bool any = false;
    for (size_t j = 0; j < periods; j++) {
        values[j] = api_as_sent(measure, values[j]);
        any |= values[j] > 0;
    }
    return any;
}

/* It is the running total that is rounded, so that the orders add up. */
static void restate_plan(api_measure measure, lot_quantity *plan, size_t periods) {
    lot_quantity ordered = 0;
    for (size_t j = 0; measure.factor != 1 && j < periods; j++) {
        const lot_quantity before = api_as_sent(measure, ordered);
        ordered += plan[j];
        plan[j] = api_as_sent(measure, ordered) - before;
    }
}

static void write_orders(api_writer *out, const api_item *item) {
    const api_field *labels = item->terms->labels;
    const lot_quantity pack = item->rules.order_multiple;
    api_write_plain(out, ",\"orders\":[");
    for (size_t j = item->rules.lead_time; j < item->rules.periods; j++) {
        if (item->best.plan[j] > 0) {
            const size_t release = j - item->rules.lead_time;
            api_write_count(out, "{\"period\":", j + 1);
            api_write_count(out, ",\"release_period\":", release + 1);
            api_write_quantity(out, ",\"quantity\":", item->best.plan[j]);
            if (pack > 0) {
                api_write_count(
                    out, ",\"packs\":",
                    (uint64_t)((double)item->best.plan[j] * item->measure.factor / (double)pack +
                               0.5));
            }
            if (labels) {
                api_write_plain(out, ",\"label\":");
                api_write(out, labels->names[j].json);
                api_write_plain(out, ",\"release_label\":");
                api_write(out, labels->names[release].json);
            }
            api_write_plain(out, "},");
        }
    }
    api_close_with(out, ']');
}

static void write_amounts(api_writer *out, const char *before, const lot_quantity *amounts,
                          size_t periods) {
    api_write_plain(out, before);
    for (size_t j = 0; j < periods; j++) {
        if (amounts[j] > 0) {
            api_write_count(out, "{\"period\":", j + 1);
            api_write_quantity(out, ",\"quantity\":", amounts[j]);
            api_write_plain(out, "},");
        }
    }
    api_close_with(out, ']');
}

static void write_baselines(api_writer *out, const api_item *item) {
    api_write_plain(out, ",\"baselines\":{");
    for (size_t i = 0; i < item->terms->rule_count; i++) {
        const lot_baseline *baseline = &item->baselines[i];
        api_write_string(out, "", api_keys[API_KEY_COMPARE].words[baseline->rule]);
        api_write_plain(out, baseline->comparable ? ":{" : ":null,");
        if (baseline->comparable && !item->terms->brief) {
            restate_plan(item->measure, baseline->plan, item->rules.periods);
            api_write_quantities(out, "\"plan\":", baseline->plan, item->rules.periods);
            api_write_plain(out, ",");
        }
        if (baseline->comparable) {
            api_write_cost(out, "\"cost\":", baseline->cost.total);
            api_write_plain(out, "},");
        }
    }
    api_close_with(out, '}');
}

static bool lacks_carrying(const api_item *item) {
    const lot_costs *costs = &item->rules.costs;
    if (item->object.fields[API_KEY_HOLDING_COST] || item->object.fields[API_KEY_CARRYING_RATE]) {
        return false;
    }
    bool pays_to_gather = costs->tier_count > 0 || costs->fixed_cost.every > 0;
    for (size_t j = 0; costs->fixed_cost.each && j < item->rules.periods; j++) {
        pays_to_gather |= costs->fixed_cost.each[j] > 0;
    }
    return pays_to_gather;
}

void api_write_item_plan(api_writer *out, api_item *item) {
    const lot_item_plan *best = &item->best;
    const size_t n = item->rules.periods;
    const bool is_short = restate_levels(item->measure, best->shortfall, n);
    const bool has_excess = restate_levels(item->measure, best->excess, n);
    restate_levels(item->measure, best->inventory, n);
    restate_plan(item->measure, best->plan, n);
    api_write_plain(out, is_short || has_excess ? "\"status\":\"warning\"" : "\"status\":\"ok\"");
    if (!item->terms->brief) {
        api_write_quantities(out, ",\"plan\":", best->plan, n);
        api_write_quantities(out, ",\"inventory\":", best->inventory, n);
    }
    write_orders(out, item);
    api_write_cost(out, ",\"cost\":", best->cost.total);
    api_write_cost(out, ",\"cost_breakdown\":{\"fixed\":", best->cost.fixed);
    api_write_cost(out, ",\"purchase\":", best->cost.purchase);
    api_write_cost(out, ",\"carrying\":", best->cost.carrying);
    write_amounts(out, "},\"shortfalls\":[", best->shortfall, n);
    write_amounts(out, ",\"excesses\":[", best->excess, n);
    if (item->terms->rule_count > 0) {
        write_baselines(out, item);
    }
    if (lacks_carrying(item)) {
        api_write_plain(out,
                        ",\"notes\":[{\"code\":\"no_carrying_cost\",\"detail\":\"No carrying cost "
                        "is set, so stock is free and the plan buys early. Set holding_cost or a "
                        "carrying rate; send 0 if stock really is free.\"}]");
    }
}
