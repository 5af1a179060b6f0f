/* Numbers names in the order in which they first appear. */
#pragma once

#include <stdint.h>

#include "api/memory/budget.h"

/* Zeros, with the arena set, are an empty index. The names are copied, so that they lie close
 * together. */
typedef struct {
    lot_arena *arena;
    const char **names;
    const struct api_indexed **slots;
    size_t count, room;
} api_index;

#define API_NOT_INDEXED SIZE_MAX

size_t api_look_up(const api_index *index, const char *name);

/* The same for up to API_MANY_NAMES, whose misses of the cache then overlap. */
enum { API_MANY_NAMES = 32 };
void api_look_up_many(const api_index *index, const char *const *names, size_t count,
                      size_t *numbers);

/* Adds the name if it is new. API_NOT_INDEXED if memory ran out. */
size_t api_number_of(api_index *index, const char *name);
