/* Memory that is handed out in order and freed all at once. */
#pragma once

#include "api/memory/budget.h"

typedef struct api_block api_block;

typedef struct {
    api_account *account; /* NULL confines the arena to its first buffer */
    char *first;
    size_t first_size;
    char *next;
    size_t left;
    api_block *blocks;
    size_t block_size;
    bool failed; /* stays set, so that a run of allocations needs one check */
} api_arena;

/* `first` may be NULL; otherwise it is aligned as by malloc, and is used before the heap. */
void api_arena_open(api_arena *arena, api_account *account, void *first, size_t first_size);

/* Frees everything. The arena can be used again. */
void api_arena_clear(api_arena *arena);

void *api_allocate(api_arena *arena, size_t count, size_t size);

/* The same, filled with zeros. */
void *api_allocate_zeros(api_arena *arena, size_t count, size_t size);

/* Frees all that was allocated since `earlier` was copied from the arena. */
void api_arena_rewind(api_arena *arena, const api_arena *earlier);

/* Frees a large allocation early. A small one stays until the arena is cleared. */
void api_release(api_arena *arena, void *memory);
