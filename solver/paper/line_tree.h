/* A Li Chao tree over the points d_1 … d_n: O(log n) to add a line or to find the best one. It
 * takes the lines that the hull turns away. */
#pragma once

#include "solver/paper/line.h"
#include "solver/paper/recursion.h"

typedef struct {
    const lot_recursion *recursion;
    const lot_fixed_point *scaling;
    lot_line *nodes; /* NULL until the first line; the node of a range is at its middle period */
} lot_line_tree;

/* False if memory ran out. The caller releases `nodes`. */
bool lot_line_tree_add(lot_line_tree *tree, lot_line line);

/* The best at d_k of `best` and the tree's lines. */
const lot_line *lot_line_tree_best(const lot_line_tree *tree, size_t k, const lot_line *best);
