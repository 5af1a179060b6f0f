#include "api/text/index.h"

#include <string.h>

typedef struct api_indexed {
    uint32_t number, length;
    char name[];
} entry;

/* It starts from an address, so that a client cannot prepare collisions. */
static uint64_t hash_of(const api_index *index, const char *name, size_t length) {
    const uint64_t odd = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t hash = (uint64_t)(uintptr_t)index->slots + length;
    uint64_t word = 0;
    for (size_t at = 0; length >= sizeof word && at < length; at += sizeof word) {
        memcpy(&word, name + (at + sizeof word <= length ? at : length - sizeof word), sizeof word);
        hash = (hash ^ word) * odd;
        hash ^= hash >> 29;
    }
    for (size_t at = 0; length < sizeof word && at < length; at++) {
        word = word << 8 | (unsigned char)name[at];
    }
    return (hash + word) * odd >> 32;
}

static const entry **slot_from(const api_index *index, uint64_t hash, const char *name,
                               size_t length) {
    for (;; hash++) {
        const entry **slot = &index->slots[hash & (2 * index->room - 1)];
        if (!*slot || ((*slot)->length == length && memcmp((*slot)->name, name, length) == 0)) {
            return slot;
        }
    }
}

static const entry **slot_of(const api_index *index, const char *name, size_t length) {
    return slot_from(index, hash_of(index, name, length), name, length);
}

void api_look_up_many(const api_index *index, const char *const *names, size_t count,
                      size_t *numbers) {
    uint64_t hashes[API_MANY_NAMES];
    for (size_t i = 0; index->count > 0 && i < count; i++) {
        numbers[i] = strlen(names[i]);
        hashes[i] = hash_of(index, names[i], numbers[i]);
        __builtin_prefetch(&index->slots[hashes[i] & (2 * index->room - 1)]);
    }
    for (size_t i = 0; index->count > 0 && i < count; i++) {
        __builtin_prefetch(index->slots[hashes[i] & (2 * index->room - 1)]);
    }
    for (size_t i = 0; i < count; i++) {
        const entry *found =
            index->count > 0 ? *slot_from(index, hashes[i], names[i], numbers[i]) : NULL;
        numbers[i] = found ? found->number : API_NOT_INDEXED;
    }
}

size_t api_look_up(const api_index *index, const char *name) {
    const entry *found = index->count > 0 ? *slot_of(index, name, strlen(name)) : NULL;
    return found ? found->number : API_NOT_INDEXED;
}

static bool grow(api_index *index) {
    api_index larger = {
        .arena = index->arena, .count = index->count, .room = index->room ? 2 * index->room : 16};
    larger.names = lot_new(index->arena, larger.room, sizeof *larger.names);
    larger.slots = lot_new_zeros(index->arena, 2 * larger.room, sizeof(const entry *));
    if (!larger.names || !larger.slots) {
        return false;
    }
    for (size_t i = 0; i < 2 * index->room; i++) {
        const entry *old = index->slots[i];
        if (old) {
            larger.names[old->number] = old->name;
            *slot_of(&larger, old->name, old->length) = old;
        }
    }
    lot_free_early(index->arena, index->names);
    lot_free_early(index->arena, index->slots);
    *index = larger;
    return true;
}

size_t api_number_of(api_index *index, const char *name) {
    if (index->count == index->room && !grow(index)) {
        return API_NOT_INDEXED;
    }
    const size_t length = strlen(name);
    const entry **slot = slot_of(index, name, length);
    if (!*slot) {
        entry *added = lot_new(index->arena, sizeof *added + length + 1, 1);
        if (!added) {
            return API_NOT_INDEXED;
        }
        *added = (entry){(uint32_t)index->count, (uint32_t)length};
        index->names[index->count++] = memcpy(added->name, name, length + 1);
        *slot = added;
    }
    return (*slot)->number;
}
