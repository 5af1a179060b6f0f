#include "solver/rules/value_function.h"

#include "solver/core/host.h"

bool lot_values_reset(lot_value_function *values, size_t count, const lot_host *host) {
    values->count = 0;
    if (count > values->room) {
        lot_release(host, values->pieces);
        values->room = count + count / 4 + 4;
        values->pieces = lot_allocate(host, values->room, sizeof *values->pieces);
        values->room = values->pieces ? values->room : 0;
    }
    return count <= values->room;
}

static inline bool same_linear(lot_linear a, lot_linear b) {
    return a.at_zero == b.at_zero && a.slope == b.slope;
}

static inline lot_wide value_at(const lot_linear *line, int64_t x) {
    return line->at_zero + line->slope * x;
}

static inline bool agree_at(const lot_piece *a, const lot_piece *b, int64_t x) {
    return value_at(&a->cost, x) == value_at(&b->cost, x) &&
           value_at(&a->excess, x) == value_at(&b->excess, x);
}

/* Adds the line of `piece` over [low, high], joined to the last piece if one line serves both.
 * Without the joins, ties would splinter the value function. */
__attribute__((always_inline)) static inline void
append(lot_value_function *values, const lot_piece *piece, int64_t low, int64_t high) {
    if (low > high) {
        return;
    }
    if (values->count > 0 && values->pieces[values->count - 1].high == low - 1) {
        lot_piece *last = &values->pieces[values->count - 1];
        if (low == high ? agree_at(last, piece, low)
                        : same_linear(last->cost, piece->cost) &&
                              same_linear(last->excess, piece->excess)) {
            last->high = high;
            return;
        }
        if (last->low == last->high && agree_at(last, piece, last->low)) {
            low = last->low;
            values->count--;
        }
    }
    values->pieces[values->count++] = (lot_piece){low, high, piece->excess, piece->cost};
}

void lot_values_clip(const lot_value_function *from, lot_span window, lot_value_function *out) {
    for (size_t i = 0; i < from->count; i++) {
        const lot_piece *piece = &from->pieces[i];
        const int64_t low = lot_max(piece->low, window.low);
        const int64_t high = lot_min(piece->high, window.high);
        if (low <= high) {
            out->pieces[out->count++] = (lot_piece){low, high, piece->excess, piece->cost};
        }
    }
}

static inline bool is_better(const lot_piece *lead, int64_t x) {
    return lot_score_less(lot_score_at(lead, x), (lot_score){0, 0});
}

/* Adds the better of two pieces over a span that both cover. `a` wins a tie. */
static inline void append_better(lot_value_function *out, const lot_piece *a, const lot_piece *b,
                                 int64_t low, int64_t high) {
    const lot_piece lead = {
        .excess = {b->excess.at_zero - a->excess.at_zero, b->excess.slope - a->excess.slope},
        .cost = {b->cost.at_zero - a->cost.at_zero, b->cost.slope - a->cost.slope}};
    const bool b_first = is_better(&lead, low);
    if (b_first == is_better(&lead, high)) {
        append(out, b_first ? b : a, low, high);
        return;
    }
    /* The winner changes once, at the root of the line that decides or just after it. */
    const lot_linear decider = lead.excess.slope != 0 ? lead.excess : lead.cost;
    const int64_t root = (int64_t)(-decider.at_zero / decider.slope);
    const int64_t change = is_better(&lead, root) == b_first ? root + 1 : root;
    append(out, b_first ? b : a, low, change - 1);
    append(out, b_first ? a : b, change, high);
}

/* Whether b is better than a at either end of a span, and so anywhere in it. */
static inline bool beats(const lot_piece *b, const lot_piece *a, int64_t low, int64_t high) {
    if (!same_linear(a->excess, b->excess)) {
        return lot_score_less(lot_score_at(b, low), lot_score_at(a, low)) ||
               lot_score_less(lot_score_at(b, high), lot_score_at(a, high));
    }
    const lot_wide slope = b->cost.slope - a->cost.slope;
    return b->cost.at_zero + slope * (slope < 0 ? high : low) < a->cost.at_zero;
}

void lot_drop_dominated(lot_value_function *option, const lot_value_function *best) {
    if (option->count == 0 || best->count == 0) {
        return;
    }
    const lot_piece *other = best->pieces;
    const lot_piece *const end = other + best->count;
    size_t kept = 0;
    for (const lot_piece *piece = option->pieces; piece < option->pieces + option->count; piece++) {
        for (int64_t x = piece->low; x <= piece->high; x = other->high + 1) {
            while (other < end && other->high < x) {
                other++;
            }
            if (other == end || other->low > x ||
                beats(piece, other, x, lot_min(other->high, piece->high))) {
                option->pieces[kept++] = *piece;
                break;
            }
        }
    }
    option->count = kept;
}

void lot_values_minimum(const lot_value_function *a, const lot_value_function *b,
                        lot_value_function *out) {
    size_t i = 0;
    size_t j = 0;
    int64_t next = 0;      /* the points below this are done */
    int64_t untouched = 0; /* from here to `next`, only a had pieces */
    while (i < a->count && j < b->count) {
        const lot_piece *p = &a->pieces[i];
        const lot_piece *q = &b->pieces[j];
        if (p->high < q->low && i > 0 && a->pieces[i - 1].low >= untouched) {
            /* Neighbours in one value function need no new look for a join. */
            out->pieces[out->count++] = a->pieces[i++];
            next = p->high + 1;
            continue;
        }
        untouched = p->high < q->low ? untouched : lot_min(p->high, q->high) + 1;
        const int64_t p_low = lot_max(p->low, next);
        const int64_t q_low = lot_max(q->low, next);
        int64_t high = lot_min(p->high, q->high);
        if (p_low == q_low) {
            append_better(out, p, q, p_low, high);
        } else {
            high = lot_min(high, lot_max(p_low, q_low) - 1);
            append(out, p_low < q_low ? p : q, lot_min(p_low, q_low), high);
        }
        next = high + 1;
        i += p->high < next;
        j += q->high < next;
    }
    const lot_value_function *rest = i < a->count ? a : b;
    for (size_t k = i < a->count ? i : j; k < rest->count; k++) {
        if (k > 0 && rest->pieces[k - 1].low >= next) {
            out->pieces[out->count++] = rest->pieces[k];
        } else {
            append(out, &rest->pieces[k], lot_max(rest->pieces[k].low, next), rest->pieces[k].high);
        }
    }
}

/* x + packs, or just past the window if that is beyond it: the sum itself may not fit. */
static inline int64_t reach(int64_t x, int64_t packs, lot_span window) {
    return x > window.high - packs ? window.high + 1 : x + packs;
}

/* Orders exactly `packs` on top of the pieces that are, or are not, cheaper than the order. */
static void order_exactly(const lot_value_function *from, lot_offer price, int64_t packs,
                          bool cheaper, lot_span window, lot_value_function *out) {
    for (size_t i = 0; i < from->count && from->pieces[i].low <= window.high - packs; i++) {
        const lot_piece *piece = &from->pieces[i];
        const int64_t low = lot_max(piece->low + packs, window.low);
        const int64_t high = lot_min(reach(piece->high, packs, window), window.high);
        if (low <= high && piece->low < piece->high &&
            lot_is_cheaper_than(piece, price.rate) == cheaper) {
            lot_piece *moved = &out->pieces[out->count++];
            *moved = (lot_piece){low, high, piece->excess, piece->cost};
            moved->excess.at_zero -= piece->excess.slope * packs;
            moved->cost.at_zero += price.charge + (price.rate - piece->cost.slope) * packs;
        }
    }
}

void lot_values_order_least(const lot_value_function *from, const lot_order_range *order,
                            lot_span window, lot_value_function *out) {
    order_exactly(from, order->price, order->packs.low, true, window, out);
}

void lot_values_order_most(const lot_value_function *from, const lot_order_range *order,
                           lot_span window, lot_value_function *out) {
    if (!order->runs_on) {
        order_exactly(from, order->price, order->packs.high, false, window, out);
    }
}

/* Writes out the queue's front, for as long as it lasts, over the points in [*next, until). */
static inline void drain(const lot_value_function *queue, size_t *front, int64_t *next,
                         int64_t until, lot_value_function *out) {
    while (*front < queue->count && *next < until) {
        const lot_piece *best = &queue->pieces[*front];
        const int64_t high = lot_min(best->high, until - 1);
        append(out, best, *next, high);
        *next = lot_max(*next, high + 1);
        *front += best->high < *next;
    }
    *next = lot_max(*next, until);
}

/* A sliding minimum: the lines from all starting points are parallel, and start and end in
 * order. */
void lot_values_order_between(const lot_value_function *from, const lot_order_range *order,
                              lot_span window, lot_value_function *queue, lot_value_function *out) {
    const lot_offer price = order->price;
    size_t front = 0;
    int64_t next = window.low;
    for (size_t i = 0; i < from->count; i++) {
        const lot_piece *piece = &from->pieces[i];
        const int64_t start = lot_is_cheaper_than(piece, price.rate) ? piece->high : piece->low;
        const int64_t low = reach(start, order->packs.low, window);
        if (low > window.high) {
            break;
        }
        const lot_score score = lot_score_at(piece, start);
        const lot_score level = {score.excess, score.cost + price.charge - price.rate * start};
        const int64_t high = lot_min(reach(start, order->packs.high, window), window.high);
        drain(queue, &front, &next, low, out);
        while (queue->count > front &&
               !lot_score_less(lot_score_at(&queue->pieces[queue->count - 1], 0), level)) {
            queue->count--;
        }
        if (queue->count == front || queue->pieces[queue->count - 1].high < high) {
            queue->pieces[queue->count++] =
                (lot_piece){low, high, {level.excess, 0}, {level.cost, price.rate}};
        }
    }
    drain(queue, &front, &next, window.high + 1, out);
}
