/* One memory budget for all requests in progress, and each request's account with it. */
#pragma once

#include <stdatomic.h>

#include "solver/core/arena.h"

typedef struct {
    size_t limit;
    atomic_size_t used;
    bool trims;         /* freed memory goes back to the system */
    atomic_size_t peak; /* of `used`, since the last trim */
} api_budget;

typedef enum { API_ENOUGH, API_BUSY, API_NEVER_FITS } api_shortage;

/* Several threads may use one account at once. */
typedef struct {
    api_budget *budget;
    atomic_size_t held;
    _Atomic(api_shortage) shortage; /* why the last allocation failed */
} api_account;

/* Up to this size a request may use the part of the budget that is kept from larger ones. */
enum { API_SMALL_REQUEST = 256 * 1024 };

/* Whether `bytes` more could be had right now. */
api_shortage api_account_room(const api_account *account, size_t bytes);

/* Like realloc, from `old_bytes` up to `bytes`. NULL leaves the block alone and sets `shortage`. */
void *api_account_grow(api_account *account, void *block, size_t old_bytes, size_t bytes);

/* Asks for large pages under a large block, which makes it much quicker to fill. */
void api_expect_filling(void *block, size_t bytes);

/* The allocator keeps freed blocks for each thread, where the budget counts them as free. This
 * gives them back, if the budget trims. */
void api_trim_heap(api_budget *budget);

void api_account_free(api_account *account, void *block, size_t bytes);

/* One that draws on the account. `first` is as for lot_arena_like. */
void api_open_arena(lot_arena *arena, api_account *account, void *first, size_t first_size);
