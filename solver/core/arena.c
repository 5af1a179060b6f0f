#include "solver/core/arena.h"

#include <stdalign.h>
#include <string.h>

/* AddressSanitizer sees overruns inside an arena only if the gaps are marked. */
#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define MARK_GAPS
#endif
#endif
#if defined(__SANITIZE_ADDRESS__) || defined(MARK_GAPS)
#include <sanitizer/asan_interface.h>
enum { GAP = 16 };
#define FORBID(start, size) __asan_poison_memory_region(start, size)
#define ALLOW(start, size) __asan_unpoison_memory_region(start, size)
#else
enum { GAP = 0 };
#define FORBID(start, size) (void)0
#define ALLOW(start, size) (void)0
#endif

enum { LARGE = 16 * 1024, LARGEST_BLOCK = 1024 * 1024 };

struct lot_block {
    lot_block *next;
    size_t size;
    bool shared;
    alignas(max_align_t) char memory[];
};

void lot_rewind_arena(lot_arena *arena, const lot_arena *earlier) {
    while (arena->blocks != earlier->blocks) {
        lot_block *block = arena->blocks;
        arena->blocks = block->next;
        arena->memory->give_back(arena->account, block, block->size);
    }
    ALLOW(earlier->next, earlier->left);
    *arena = *earlier;
}

void lot_clear_arena(lot_arena *arena) {
    const lot_arena empty = lot_arena_like(arena, arena->first, arena->first_size);
    lot_rewind_arena(arena, &empty);
}

static char *add_block(lot_arena *arena, size_t bytes, bool shared) {
    const size_t size = sizeof(lot_block) + bytes;
    lot_block *block = arena->account ? arena->memory->obtain(arena->account, size) : NULL;
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    *block = (lot_block){arena->blocks, size, shared};
    arena->blocks = block;
    return block->memory;
}

/* Counts are bounded by the size of a body, so the product cannot overflow. */
void *lot_new(lot_arena *arena, size_t count, size_t size) {
    const size_t bytes = count * size;
    const size_t step = (bytes + GAP + alignof(max_align_t)) & ~(alignof(max_align_t) - 1);
    if (step > arena->left) {
        if (step >= LARGE && step > arena->block_size / 8) {
            return add_block(arena, bytes, false);
        }
        /* The first block is a snug fit, because a small answer needs no second one. */
        const size_t wanted = arena->block_size ? 4 * arena->block_size : arena->first_size / 4;
        const size_t block_size = wanted < step            ? step
                                  : wanted < LARGEST_BLOCK ? wanted
                                                           : LARGEST_BLOCK;
        char *memory = add_block(arena, block_size, true);
        if (!memory) {
            return NULL;
        }
        arena->next = memory;
        arena->left = arena->block_size = block_size;
    }
    char *memory = arena->next;
    FORBID(memory + bytes, step - bytes);
    arena->next += step;
    arena->left -= step;
    return memory;
}

void *lot_new_zeros(lot_arena *arena, size_t count, size_t size) {
    void *memory = lot_new(arena, count, size);
    return memory ? memset(memory, 0, count * size) : NULL;
}

void lot_free_early(lot_arena *arena, void *memory) {
    for (lot_block **link = &arena->blocks; *link; link = &(*link)->next) {
        lot_block *block = *link;
        if (block->memory == memory && !block->shared) {
            *link = block->next;
            arena->memory->give_back(arena->account, block, block->size);
            return;
        }
    }
}
