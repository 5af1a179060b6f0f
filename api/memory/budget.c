#include "api/memory/budget.h"

#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

static api_shortage judge(const api_account *account, size_t used, size_t bytes) {
    const size_t limit = account->budget->limit;
    const size_t own = atomic_load(&account->held) + bytes;
    const size_t ceiling = own <= API_SMALL_REQUEST ? limit : limit - limit / 32;
    return bytes > limit || own > ceiling ? API_NEVER_FITS
           : used + bytes > ceiling       ? API_BUSY
                                          : API_ENOUGH;
}

api_shortage api_account_room(const api_account *account, size_t bytes) {
    return judge(account, atomic_load(&account->budget->used), bytes);
}

static void give_back(api_account *account, size_t bytes) {
    atomic_fetch_sub(&account->held, bytes);
    atomic_fetch_sub(&account->budget->used, bytes);
}

void *api_account_grow(api_account *account, void *block, size_t old_bytes, size_t bytes) {
    const size_t more = bytes - old_bytes;
    size_t used = atomic_load(&account->budget->used);
    do {
        const api_shortage shortage = judge(account, used, more);
        if (shortage != API_ENOUGH) {
            atomic_store(&account->shortage, shortage);
            return NULL;
        }
    } while (!atomic_compare_exchange_weak(&account->budget->used, &used, used + more));
    atomic_fetch_add(&account->held, more);
    /* A peak that a race loses only puts off a trim. */
    if (used + more > atomic_load_explicit(&account->budget->peak, memory_order_relaxed)) {
        atomic_store_explicit(&account->budget->peak, used + more, memory_order_relaxed);
    }
    void *grown = realloc(block, bytes);
    if (!grown) {
        give_back(account, more);
        atomic_store(&account->shortage, API_BUSY);
    }
    return grown;
}

void api_expect_filling(void *block, size_t bytes) {
    const size_t page = (size_t)2 << 20;
    const size_t before = (page - (uintptr_t)block % page) % page;
    if (bytes >= before + page) {
        madvise((char *)block + before, (bytes - before) / page * page, MADV_HUGEPAGE);
    }
}

void api_trim_heap(api_budget *budget) {
    budget->peak = budget->used;
#ifdef __GLIBC__
    if (budget->trims) {
        malloc_trim(0);
    }
#endif
}

void api_account_free(api_account *account, void *block, size_t bytes) {
    enum { MOST_KEPT = 4 << 20 };
    if (!block) {
        return;
    }
    free(block);
    give_back(account, bytes);
    if (account->budget->peak > account->budget->used + MOST_KEPT) {
        api_trim_heap(account->budget);
    }
}

static void *obtain_block(void *account, size_t bytes) {
    void *block = api_account_grow(account, NULL, 0, bytes);
    api_expect_filling(block, block ? bytes : 0);
    return block;
}

static void free_block(void *account, void *block, size_t bytes) {
    api_account_free(account, block, bytes);
}

void api_open_arena(lot_arena *arena, api_account *account, void *first, size_t first_size) {
    static const lot_memory memory = {obtain_block, free_block};
    *arena = lot_arena_like(&(lot_arena){.memory = &memory, .account = account}, first, first_size);
}
