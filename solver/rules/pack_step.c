#include "solver/rules/pack_step.h"

enum { DENSE_STATES = 8 }; /* for each piece: with fewer, state by state is the faster way */

static void swap_functions(lot_value_function *a, lot_value_function *b) {
    const lot_value_function kept = *a;
    *a = *b;
    *b = kept;
}

/* Takes or leaves `times` steps at once. */
static bool step_by_doubling(lot_value_function *values, lot_pack_step pack_step, int64_t top,
                             lot_value_function *spare, const lot_host *host) {
    const int64_t packs = pack_step.stride * pack_step.times;
    lot_value_function *moved = &spare[0];
    if (!lot_values_reset(moved, values->count, host)) {
        return false;
    }
    lot_values_clip(values, (lot_span){0, top - packs}, moved);
    for (lot_piece *piece = moved->pieces; piece < moved->pieces + moved->count; piece++) {
        piece->low += packs;
        piece->high += packs;
        piece->excess.at_zero -= piece->excess.slope * packs;
        piece->cost.at_zero += pack_step.cost * pack_step.times - piece->cost.slope * packs;
    }
    if (!lot_values_reset(&spare[1], 3 * (values->count + moved->count), host)) {
        return false;
    }
    lot_values_minimum(values, moved, &spare[1]);
    swap_functions(values, &spare[1]);
    return true;
}

typedef struct {
    lot_score score; /* less the cost of the steps from the table's start */
    int64_t step;
} step_start;

/* A sliding minimum over every stride-th point of the table. An excess below 0 marks a gap. */
static void slide(lot_score *table, int64_t length, lot_pack_step pack_step, step_start *queue) {
    size_t front = 0;
    size_t end = 0;
    lot_wide cost = 0;
    for (int64_t step = 0; step * pack_step.stride < length; step++, cost += pack_step.cost) {
        lot_score *point = &table[step * pack_step.stride];
        if (point->excess >= 0) {
            const lot_score level = {point->excess, point->cost - cost};
            while (end > front && !lot_score_less(queue[end - 1].score, level)) {
                end--;
            }
            queue[end++] = (step_start){level, step};
        }
        front += end > front && queue[front].step < step - pack_step.times;
        if (end > front) {
            *point = (lot_score){queue[front].score.excess, queue[front].score.cost + cost};
        }
    }
}

/* For a value function with about as many pieces as points: one pass, however many the steps. */
static bool step_by_table(lot_value_function *values, lot_pack_step pack_step, lot_span range,
                          lot_value_function *spare, const lot_host *host) {
    _Static_assert(sizeof(lot_score) + sizeof(step_start) <= sizeof(lot_piece),
                   "they share a piece's room");
    const int64_t length = range.high - range.low + 1;
    if (!lot_values_reset(&spare[0], (size_t)length, host) ||
        !lot_values_reset(&spare[1], (size_t)length, host)) {
        return false;
    }
    lot_score *table = (void *)spare[0].pieces;
    int64_t x = range.low;
    for (const lot_piece *piece = values->pieces; x <= range.high; x++) {
        piece += piece < values->pieces + values->count && piece->high < x;
        const bool covered = piece < values->pieces + values->count && piece->low <= x;
        table[x - range.low] = covered ? lot_score_at(piece, x) : (lot_score){.excess = -1};
    }
    for (int64_t first = 0; first < pack_step.stride && first < length; first++) {
        slide(table + first, length - first, pack_step, (void *)(table + length));
    }
    for (x = range.low; x <= range.high; x++) {
        const lot_score score = table[x - range.low];
        if (score.excess >= 0) {
            spare[1].pieces[spare[1].count++] =
                (lot_piece){x, x, {score.excess, 0}, {score.cost, 0}};
        }
    }
    swap_functions(values, &spare[1]);
    return true;
}

lot_status lot_add_pack_steps(lot_value_function *values, lot_pack_step pack_step, int64_t top,
                              size_t most_pieces, lot_value_function spare[static 2],
                              const lot_host *host, uint64_t *steps) {
    /* Runs of 1, 2, 4 … steps, each taken or left, add up to every number of steps. */
    for (int64_t run = 1; pack_step.times > 0 && values->count > 0; run *= 2) {
        const int64_t low = values->pieces[0].low;
        const int64_t length = lot_min(top - low, values->pieces[values->count - 1].high - low +
                                                      pack_step.stride * pack_step.times) +
                               1;
        if (run == 1 && pack_step.times > 2 && length <= DENSE_STATES * (int64_t)values->count &&
            length <= (int64_t)most_pieces) {
            *steps += (uint64_t)length;
            return step_by_table(values, pack_step, (lot_span){low, low + length - 1}, spare, host)
                       ? LOT_OK
                       : LOT_NO_MEMORY;
        }
        if (values->count > most_pieces) {
            return LOT_TOO_COMPLEX;
        }
        run = lot_min(run, pack_step.times);
        *steps += 2 * values->count;
        if (!step_by_doubling(values, (lot_pack_step){pack_step.stride, run, pack_step.cost}, top,
                              spare, host)) {
            return LOT_NO_MEMORY;
        }
        pack_step.times -= run;
    }
    return LOT_OK;
}
