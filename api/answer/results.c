#include "api/answer/results.h"

bool api_open_results(api_results *results, lot_arena *arena, api_style style, size_t count) {
    *results = (api_results){
        .style = style, .arena = arena, .lock = PTHREAD_MUTEX_INITIALIZER, .count = count};
    api_text *texts = lot_new(arena, count + 2, sizeof *texts);
    results->texts = texts ? texts + 1 : NULL;
    results->costs = lot_new(arena, count, sizeof *results->costs);
    results->lines = style.by_supplier ? lot_new(arena, count, sizeof *results->lines) : NULL;
    return !arena->failed;
}

void *api_allocate_in_results(api_results *results, size_t bytes) {
    pthread_mutex_lock(&results->lock);
    void *room = lot_new(results->arena, bytes, 1);
    pthread_mutex_unlock(&results->lock);
    return room;
}

bool api_add_result(api_results *results, size_t index, api_fragment fragment) {
    if (!fragment.text.text) {
        return false;
    }
    const size_t size = api_fragment_size(&fragment);
    pthread_mutex_lock(&results->lock);
    void *room = lot_new(results->arena, size, 1);
    results->orders += fragment.orders;
    results->warnings += fragment.warns;
    results->has_cost |= fragment.has_cost;
    results->answered++;
    pthread_mutex_unlock(&results->lock);
    if (!room) {
        return false;
    }
    api_move_fragment(&fragment, room);
    results->texts[index] = fragment.text;
    results->costs[index] = fragment.cost;
    if (results->lines) {
        results->lines[index] = (api_item_lines){fragment.lines, fragment.line_count};
    }
    return true;
}
