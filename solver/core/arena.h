/* Memory that is handed out in order and freed all at once. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct lot_block lot_block;

/* Where arenas get their blocks, for any thread. */
typedef struct {
    void *(*obtain)(void *account, size_t bytes); /* aligned as by malloc; may return NULL */
    void (*give_back)(void *account, void *block, size_t bytes);
} lot_memory;

typedef struct {
    const lot_memory *memory;
    void *account; /* NULL confines the arena to its first buffer */
    char *first;
    size_t first_size;
    char *next;
    size_t left;
    lot_block *blocks;
    size_t block_size;
    bool failed; /* stays set, so that a run of allocations needs one check */
} lot_arena;

/* An empty arena on the same account. `first` may be NULL; otherwise it is aligned as by malloc,
 * and is used before the heap. */
static inline lot_arena lot_arena_like(const lot_arena *other, void *first, size_t first_size) {
    return (lot_arena){.memory = other->memory,
                       .account = other->account,
                       .first = first,
                       .first_size = first_size,
                       .next = first,
                       .left = first_size};
}

/* Frees everything. The arena can be used again. */
void lot_clear_arena(lot_arena *arena);

void *lot_new(lot_arena *arena, size_t count, size_t size);

/* The same, filled with zeros. */
void *lot_new_zeros(lot_arena *arena, size_t count, size_t size);

/* Frees all that was allocated since `earlier` was copied from the arena. */
void lot_rewind_arena(lot_arena *arena, const lot_arena *earlier);

/* Frees a large allocation early. A small one stays until the arena is cleared. */
void lot_free_early(lot_arena *arena, void *memory);
