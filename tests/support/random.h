/* Seeded random numbers that are the same on every machine. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} rng;

/* The high half of a 128-bit product mixes a plain counter well enough for tests. */
static inline uint64_t roll_bits(rng *d) {
    __extension__ typedef unsigned __int128 product;
    d->state += UINT64_C(0x9e3779b97f4a7c15);
    const product mixed = (product)d->state * (d->state ^ UINT64_C(0xd1b54a32d192ed03));
    return (uint64_t)(mixed >> 64) ^ (uint64_t)mixed;
}

/* From low to high, both included. */
static inline int64_t roll(rng *d, int64_t low, int64_t high) {
    return low + (int64_t)(roll_bits(d) % (uint64_t)(high - low + 1));
}

static inline bool one_in(rng *d, int64_t n) { return roll(d, 1, n) == 1; }

static inline double roll_fraction(rng *d) { return (double)(roll_bits(d) >> 11) * 0x1p-53; }

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define PICK(d, array) ((array)[roll((d), 0, (int64_t)COUNT(array) - 1)])
