#include "api/text/index.h"

#include <string.h>

/* FNV-1a, started from an address so that a client cannot prepare collisions. */
static uint32_t *slot_of(const api_index *index, const char *name) {
    uint64_t hash = (uint64_t)(uintptr_t)index->slots;
    for (const char *at = name; *at; at++) {
        hash = (hash ^ (unsigned char)*at) * UINT64_C(0x100000001B3);
    }
    hash = (hash ^ hash >> 32) * UINT64_C(0x9E3779B97F4A7C15) >> 32;
    for (;; hash++) {
        uint32_t *slot = &index->slots[hash & (2 * index->room - 1)];
        if (*slot == 0 || strcmp(index->names[*slot - 1], name) == 0) {
            return slot;
        }
    }
}

size_t api_look_up(const api_index *index, const char *name) {
    return index->count > 0 ? (size_t)*slot_of(index, name) - 1 : API_NOT_INDEXED;
}

static bool grow(api_index *index) {
    api_index larger = {.arena = index->arena, .room = index->room ? 4 * index->room : 16};
    larger.names = api_allocate(index->arena, larger.room, sizeof *larger.names);
    larger.slots = api_allocate_zeros(index->arena, 2 * larger.room, sizeof *larger.slots);
    if (!larger.names || !larger.slots) {
        return false;
    }
    for (size_t i = 0; i < index->count; i++) {
        larger.names[larger.count++] = index->names[i];
        *slot_of(&larger, index->names[i]) = (uint32_t)larger.count;
    }
    *index = larger;
    return true;
}

size_t api_number_of(api_index *index, const char *name) {
    if (index->count == index->room && !grow(index)) {
        return API_NOT_INDEXED;
    }
    uint32_t *slot = slot_of(index, name);
    if (*slot == 0) {
        index->names[index->count++] = name;
        *slot = (uint32_t)index->count;
    }
    return *slot - 1;
}
