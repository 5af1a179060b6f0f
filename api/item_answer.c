/* Writes an item's plan. Its lists are raw text, as there are millions of orders in a batch. */
#include "api/format.h"
#include "api/item.h"

enum { ENTRY_SIZE = 128 };

static size_t count_positive(const lot_quantity *values, size_t periods) {
    size_t count = 0;
    for (size_t j = 0; j < periods; j++) {
        count += values[j] > 0;
    }
    return count;
}

static char *put_text(char *out, api_text text) {
    return (char *)memcpy(out, text.text, text.length) + text.length;
}

static void add_orders(api_arena *arena, cJSON *answer, const api_field *labels,
                       const lot_item *item, const lot_quantity *plan) {
    size_t room = ENTRY_SIZE * (count_positive(plan, item->periods) + 1);
    for (size_t j = item->lead_time; labels && j < item->periods; j++) {
        room +=
            plan[j] > 0 ? labels->texts[j].length + labels->texts[j - item->lead_time].length : 0;
    }
    char *const text = api_allocate(arena, room, 1);
    if (!text) {
        return;
    }
    char *end = API_PUT(text, "[");
    for (size_t j = item->lead_time; j < item->periods; j++) {
        if (plan[j] > 0) {
            const size_t release = j - item->lead_time;
            end = api_format_count(API_PUT(end, "{\"period\":"), j + 1);
            end = api_format_count(API_PUT(end, ",\"release_period\":"), release + 1);
            end = api_format_quantity(API_PUT(end, ",\"quantity\":"), plan[j]);
            if (labels) {
                end = put_text(API_PUT(end, ",\"label\":"), labels->texts[j]);
                end = put_text(API_PUT(end, ",\"release_label\":"), labels->texts[release]);
            }
            end = API_PUT(end, "},");
        }
    }
    api_add_list(arena, answer, "orders", text, end);
}

static void add_warnings(api_arena *arena, cJSON *answer, const char *key,
                         const lot_quantity *amounts, size_t count) {
    char *const text = api_allocate(arena, count + 1, ENTRY_SIZE);
    if (!text) {
        return;
    }
    char *end = API_PUT(text, "[");
    for (size_t j = 0; count > 0; j++) {
        if (amounts[j] > 0) {
            end = api_format_count(API_PUT(end, "{\"period\":"), j + 1);
            end = api_format_quantity(API_PUT(end, ",\"quantity\":"), amounts[j]);
            end = API_PUT(end, "},");
            count--;
        }
    }
    api_add_list(arena, answer, key, text, end);
}

static void add_baselines(api_arena *arena, cJSON *answer, const lot_baseline *baselines,
                          size_t count, size_t periods) {
    cJSON *all = api_add_object(arena, answer, "baselines");
    for (const lot_baseline *baseline = baselines; baseline < baselines + count; baseline++) {
        const char *name = api_keys[API_KEY_COMPARE].words[baseline->rule];
        if (baseline->comparable) {
            cJSON *one = api_add_object(arena, all, name);
            api_add_quantities(arena, one, "plan", baseline->plan, periods);
            api_add_cost(arena, one, "cost", baseline->cost.total);
        } else {
            api_add_raw(arena, all, name, (api_text){"null", strlen("null")});
        }
    }
}

void api_add_item_plan(api_arena *arena, cJSON *answer, const api_batch_terms *terms,
                       const lot_item *item, const lot_item_plan *best,
                       const lot_baseline *baselines) {
    const size_t shortfalls = count_positive(best->shortfall, item->periods);
    const size_t excesses = count_positive(best->excess, item->periods);
    api_add_string(arena, answer, "status", shortfalls + excesses > 0 ? "warning" : "ok");
    api_add_quantities(arena, answer, "plan", best->plan, item->periods);
    api_add_quantities(arena, answer, "inventory", best->inventory, item->periods);
    add_orders(arena, answer, terms->labels, item, best->plan);
    api_add_cost(arena, answer, "cost", best->cost.total);
    api_add_breakdown(arena, answer, best->cost);
    add_warnings(arena, answer, "shortfalls", best->shortfall, shortfalls);
    add_warnings(arena, answer, "excesses", best->excess, excesses);
    if (terms->rule_count > 0) {
        add_baselines(arena, answer, baselines, terms->rule_count, item->periods);
    }
}
