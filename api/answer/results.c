#include "api/answer/results.h"

bool api_open_results(api_results *results, lot_arena *arena, api_style style, size_t count) {
    *results = (api_results){.style = style,
                             .arena = arena,
                             .lock = PTHREAD_MUTEX_INITIALIZER,
                             .count = count,
                             .suppliers.arena = arena};
    api_text *texts = lot_new(arena, count + 2, sizeof *texts);
    results->texts = texts ? texts + 1 : NULL;
    results->costs = lot_new(arena, count, sizeof *results->costs);
    results->lines = style.by_supplier ? lot_new(arena, count, sizeof *results->lines) : NULL;
    return !arena->failed;
}

bool api_add_result(api_results *results, size_t index, api_fragment fragment) {
    if (!fragment.text.text) {
        return false;
    }
    size_t accounts[LOT_MAX_SOURCES];
    pthread_mutex_lock(&results->lock);
    for (size_t i = 0; fragment.line_count > 0 && i < lot_ways_to_buy(fragment.item); i++) {
        accounts[i] = results->grouping ? results->grouping->members[index].accounts[i]
                                        : api_number_of(&results->suppliers,
                                                        lot_way_to_buy(fragment.item, i)->supplier);
    }
    api_supplier_line *lines =
        lot_new(results->arena, fragment.line_count * sizeof *lines + fragment.text.length, 1);
    const bool has_room = !results->arena->failed;
    results->orders += fragment.orders;
    results->warnings += fragment.warns;
    results->has_cost |= fragment.has_cost;
    results->answered++;
    pthread_mutex_unlock(&results->lock);
    if (!has_room) {
        return false;
    }
    /* The lines' rows leave the text. */
    api_text text = {memcpy(lines + fragment.line_count, fragment.text.text, fragment.text.length),
                     fragment.text.length};
    for (size_t i = 0; i < fragment.line_count; i++) {
        lines[i] = fragment.lines[i];
        lines[i].source = accounts[lines[i].source];
        lines[i].row.text = text.text;
        text = (api_text){text.text + lines[i].row.length, text.length - lines[i].row.length};
    }
    results->texts[index] = text;
    results->costs[index] = fragment.cost;
    if (results->lines) {
        results->lines[index] = (api_item_lines){lines, fragment.line_count};
    }
    return true;
}
