#include "solver/rules/pack_step.h"

static void swap_curves(lot_curve *a, lot_curve *b) {
    const lot_curve kept = *a;
    *a = *b;
    *b = kept;
}

/* Takes or leaves `times` steps at once. */
static bool double_up(lot_curve *curve, lot_comb comb, int64_t top, lot_curve *spare,
                      const lot_host *host) {
    const int64_t packs = comb.stride * comb.times;
    lot_curve *moved = &spare[0];
    if (!lot_curve_reset(moved, curve->count, host)) {
        return false;
    }
    lot_curve_clip(curve, (lot_span){0, top - packs}, moved);
    for (lot_piece *piece = moved->pieces; piece < moved->pieces + moved->count; piece++) {
        piece->low += packs;
        piece->high += packs;
        piece->excess.at_zero -= piece->excess.slope * packs;
        piece->cost.at_zero += comb.cost * comb.times - piece->cost.slope * packs;
    }
    if (!lot_curve_reset(&spare[1], 3 * (curve->count + moved->count), host)) {
        return false;
    }
    lot_curve_minimum(curve, moved, &spare[1]);
    swap_curves(curve, &spare[1]);
    return true;
}

typedef struct {
    lot_score score; /* less the cost of the steps from the table's start */
    int64_t step;
} comb_start;

/* A sliding minimum over every stride-th point of the table. An excess below 0 marks a gap. */
static void slide(lot_score *table, int64_t length, lot_comb comb, comb_start *queue) {
    size_t front = 0;
    size_t end = 0;
    lot_wide cost = 0;
    for (int64_t step = 0; step * comb.stride < length; step++, cost += comb.cost) {
        lot_score *point = &table[step * comb.stride];
        if (point->excess >= 0) {
            const lot_score level = {point->excess, point->cost - cost};
            while (end > front && !lot_score_less(queue[end - 1].score, level)) {
                end--;
            }
            queue[end++] = (comb_start){level, step};
        }
        front += end > front && queue[front].step < step - comb.times;
        if (end > front) {
            *point = (lot_score){queue[front].score.excess, queue[front].score.cost + cost};
        }
    }
}

/* For a curve with about as many pieces as points: one pass, however many the steps. */
static bool comb_table(lot_curve *curve, lot_comb comb, lot_span range, lot_curve *spare,
                       const lot_host *host) {
    _Static_assert(sizeof(lot_score) + sizeof(comb_start) <= sizeof(lot_piece),
                   "they share a piece's room");
    const int64_t length = range.high - range.low + 1;
    if (!lot_curve_reset(&spare[0], (size_t)length, host) ||
        !lot_curve_reset(&spare[1], (size_t)length, host)) {
        return false;
    }
    lot_score *table = (void *)spare[0].pieces;
    int64_t x = range.low;
    for (const lot_piece *piece = curve->pieces; x <= range.high; x++) {
        piece += piece < curve->pieces + curve->count && piece->high < x;
        const bool covered = piece < curve->pieces + curve->count && piece->low <= x;
        table[x - range.low] = covered ? lot_score_at(piece, x) : (lot_score){.excess = -1};
    }
    for (int64_t first = 0; first < comb.stride && first < length; first++) {
        slide(table + first, length - first, comb, (void *)(table + length));
    }
    for (x = range.low; x <= range.high; x++) {
        const lot_score score = table[x - range.low];
        if (score.excess >= 0) {
            spare[1].pieces[spare[1].count++] =
                (lot_piece){x, x, {score.excess, 0}, {score.cost, 0}};
        }
    }
    swap_curves(curve, &spare[1]);
    return true;
}

lot_status lot_curve_comb(lot_curve *curve, lot_comb comb, int64_t top, size_t most_pieces,
                          lot_curve spare[static 2], const lot_host *host, uint64_t *steps) {
    /* Runs of 1, 2, 4 … steps, each taken or left, add up to every number of steps. */
    for (int64_t run = 1; comb.times > 0 && curve->count > 0; run *= 2) {
        const int64_t low = curve->pieces[0].low;
        const int64_t length = lot_min(top - low, curve->pieces[curve->count - 1].high - low +
                                                      comb.stride * comb.times) +
                               1;
        if (run == 1 && comb.times > 2 && length <= 8 * (int64_t)curve->count &&
            length <= (int64_t)most_pieces) {
            *steps += (uint64_t)length;
            return comb_table(curve, comb, (lot_span){low, low + length - 1}, spare, host)
                       ? LOT_OK
                       : LOT_NO_MEMORY;
        }
        if (curve->count > most_pieces) {
            return LOT_TOO_COMPLEX;
        }
        run = lot_min(run, comb.times);
        *steps += 2 * curve->count;
        if (!double_up(curve, (lot_comb){comb.stride, run, comb.cost}, top, spare, host)) {
            return LOT_NO_MEMORY;
        }
        comb.times -= run;
    }
    return LOT_OK;
}
