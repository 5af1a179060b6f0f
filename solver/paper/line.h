/* Candidate i of Algorithm 1 as a line in d_k. */
#pragma once

#include "solver/core/quantity.h"

typedef struct {
    lot_wide slope, intercept;
    int64_t from;    /* in a hull: the first point at which this line is the best */
    uint32_t period; /* i; 0 marks no line */
} lot_line;

static inline lot_wide lot_line_at(const lot_line *line, int64_t x) {
    return line->intercept + line->slope * x;
}

/* The earlier period wins a tie. */
static inline bool lot_line_beats(const lot_line *a, const lot_line *b, int64_t x) {
    const lot_wide lead = lot_line_at(b, x) - lot_line_at(a, x);
    return lead > 0 || (lead == 0 && a->period < b->period);
}
