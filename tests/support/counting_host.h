/* A host that fails one allocation or stops the work, and counts the blocks that are live. */
#pragma once

#include <stdlib.h>

#include "solver/lotsize.h"

typedef struct {
    long allowed; /* allocations before the one that fails; below 0 none does */
    long calls;   /* of keep_going, before it says no */
    long live;
} host_counts;

static inline void *counted_allocate(void *user, size_t bytes) {
    host_counts *counts = user;
    counts->live += counts->allowed != 0;
    return counts->allowed-- == 0 ? NULL : malloc(bytes);
}

static inline void counted_release(void *user, void *block) {
    ((host_counts *)user)->live--;
    free(block);
}

static inline bool counted_keep_going(void *user, uint64_t steps) {
    (void)steps;
    return ((host_counts *)user)->calls-- > 0;
}

static inline lot_host counting_host(host_counts *counts) {
    return (lot_host){.allocate = counted_allocate,
                      .release = counted_release,
                      .keep_going = counted_keep_going,
                      .user = counts};
}
