#include "api/answer/supplier_lines.h"

typedef struct {
    const api_supplier_line *line;
    uint32_t keys[2]; /* the period, and the supplier's number */
} keyed_line;

/* A counting sort, which keeps the order of equal lines. Returns where each key's lines end. */
static size_t *sort_by(lot_arena *arena, size_t key, size_t bound, const keyed_line *from,
                       size_t count, keyed_line *to) {
    size_t *next = lot_new_zeros(arena, bound + 1, sizeof *next);
    if (!next) {
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        next[from[i].keys[key] + 1]++;
    }
    for (size_t value = 1; value < bound; value++) {
        next[value] += next[value - 1];
    }
    for (size_t i = 0; i < count; i++) {
        to[next[from[i].keys[key]]++] = from[i];
    }
    return next;
}

bool api_sort_lines(lot_arena *arena, const api_results *results, api_supplier_lines *sorted) {
    sorted->count = 0;
    for (size_t i = 0; i < results->count; i++) {
        sorted->count += results->lines[i].count;
    }
    keyed_line *lines = lot_new(arena, 2 * sorted->count, sizeof *lines);
    sorted->lines = lot_new(arena, sorted->count, sizeof(const api_supplier_line *));
    sorted->supplier_count = results->grouping ? results->grouping->account_count : 0;
    size_t *ranks = lot_new_zeros(arena, results->suppliers.count, sizeof *ranks); /* from 1 */
    if (arena->failed) {
        return false;
    }
    size_t count = 0;
    size_t periods = 0;
    for (const api_item_lines *item = results->lines; item < results->lines + results->count;
         item++) {
        for (const api_supplier_line *line = item->lines; line < item->lines + item->count;
             line++) {
            if (!results->grouping && ranks[line->source] == 0) {
                ranks[line->source] = ++sorted->supplier_count;
            }
            const size_t supplier = results->grouping ? line->source : ranks[line->source] - 1;
            lines[count++] = (keyed_line){line, {(uint32_t)line->period, (uint32_t)supplier}};
            periods = line->period > periods ? line->period : periods;
        }
    }
    sorted->ends = sort_by(arena, 0, periods + 1, lines, count, lines + count)
                       ? sort_by(arena, 1, sorted->supplier_count, lines + count, count, lines)
                       : NULL;
    for (size_t i = 0; i < count; i++) {
        sorted->lines[i] = lines[i].line;
    }
    lot_free_early(arena, lines);
    return sorted->ends != NULL;
}

size_t api_end_of_delivery(const api_supplier_lines *sorted, size_t supplier, size_t first) {
    size_t end = first;
    while (end < sorted->ends[supplier] &&
           sorted->lines[end]->period == sorted->lines[first]->period) {
        end++;
    }
    return end;
}
