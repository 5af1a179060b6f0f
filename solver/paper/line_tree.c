#include "solver/paper/line_tree.h"

#include <string.h>

#include "solver/core/host.h"

static int64_t point(const lot_line_tree *tree, size_t k) {
    return lot_count(tree->scaling, lot_need(tree->recursion, k));
}

bool lot_line_tree_add(lot_line_tree *tree, lot_line line) {
    size_t low = 1;
    size_t high = tree->recursion->periods;
    if (!tree->nodes) {
        tree->nodes = lot_allocate(tree->recursion->host, high + 1, sizeof *tree->nodes);
        if (!tree->nodes) {
            return false;
        }
        memset(tree->nodes, 0, (high + 1) * sizeof *tree->nodes);
    }
    while (low <= high) {
        const size_t middle = low + (high - low) / 2;
        lot_line *kept = &tree->nodes[middle];
        /* NOLINTNEXTLINE(clang-analyzer-core.*): it does not see that middle is in 1 … n */
        if (kept->period == 0) {
            *kept = line;
            break;
        }
        if (lot_line_beats(&line, kept, point(tree, middle))) {
            const lot_line loser = *kept;
            *kept = line;
            line = loser;
        }
        /* Lines cross once, so the loser can still win on one side at most. */
        if (line.slope > kept->slope && lot_line_beats(&line, kept, point(tree, low))) {
            high = middle - 1;
        } else if (line.slope < kept->slope && lot_line_beats(&line, kept, point(tree, high))) {
            low = middle + 1;
        } else {
            break;
        }
    }
    return true;
}

const lot_line *lot_line_tree_best(const lot_line_tree *tree, size_t k, const lot_line *best) {
    const int64_t x = point(tree, k);
    size_t low = 1;
    size_t high = tree->recursion->periods;
    for (;;) {
        const size_t middle = low + (high - low) / 2;
        const lot_line *kept = &tree->nodes[middle];
        if (kept->period != 0 && lot_line_beats(kept, best, x)) {
            best = kept;
        }
        if (kept->period == 0 || middle == k) {
            return best;
        }
        if (k < middle) {
            high = middle - 1;
        } else {
            low = middle + 1;
        }
    }
}
