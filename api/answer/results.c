#include "api/answer/results.h"

bool api_open_pile(api_pile *pile, api_arena *arena, api_style style, size_t count) {
    *pile = (api_pile){
        .style = style, .arena = arena, .lock = PTHREAD_MUTEX_INITIALIZER, .count = count};
    api_text *texts = api_allocate(arena, count + 2, sizeof *texts);
    pile->texts = texts ? texts + 1 : NULL;
    pile->costs = api_allocate(arena, count, sizeof *pile->costs);
    pile->lines = style.by_supplier ? api_allocate(arena, count, sizeof *pile->lines) : NULL;
    return !arena->failed;
}

void *api_allocate_in_pile(api_pile *pile, size_t bytes) {
    pthread_mutex_lock(&pile->lock);
    void *room = api_allocate(pile->arena, bytes, 1);
    pthread_mutex_unlock(&pile->lock);
    return room;
}

bool api_put_on_pile(api_pile *pile, size_t index, api_draft draft) {
    if (!draft.text.text) {
        return false;
    }
    const size_t size = api_draft_size(&draft);
    pthread_mutex_lock(&pile->lock);
    void *room = api_allocate(pile->arena, size, 1);
    pile->orders += draft.orders;
    pile->warnings += draft.warns;
    pile->answered++;
    pthread_mutex_unlock(&pile->lock);
    if (!room) {
        return false;
    }
    api_move_draft(&draft, room);
    pile->texts[index] = draft.text;
    pile->costs[index] = draft.cost;
    if (pile->lines) {
        pile->lines[index] = (api_item_lines){draft.lines, draft.line_count};
    }
    return true;
}
