/* The envelope in the usual case: one fixed cost, one price and one holding cost throughout.
 *
 * Every plan then pays the same price, so it is left out, and the lines mostly fit in 64 bits.
 * Their slopes fall, so they form a deque. The arithmetic is exact, and the chain is that of
 * envelope.c. */
#include "solver/paper/recursion.h"

enum { RING = 256 };

typedef struct {
    int64_t slope, intercept;
    int64_t from; /* the first point at which this line is the best */
    uint32_t period;
} short_line;

/* False if more lines are in play than the ring holds. */
static bool sweep_ring(const lot_recursion *r, int64_t fixed, int64_t holding) {
    short_line ring[RING];
    const size_t periods = r->periods;
    const int64_t d_n = lot_need(r, periods);
    size_t first = 0;
    size_t end = 0;
    int64_t least = 0;
    int64_t before = 0;
    uint32_t argmin = 0;
    for (size_t k = 1; k <= periods; k++) {
        const int64_t d_k = lot_need(r, k);
        /* A period with no demand never orders: the next would do so for less. */
        if (d_k > before) {
            const int64_t slope = holding * (int64_t)(periods - k);
            const int64_t intercept = least + fixed - slope * before;
            int64_t from = 0;
            for (; end > first; end--) {
                const short_line *back = &ring[(end - 1) % RING];
                from = (intercept - back->intercept) / (back->slope - slope) + 1;
                if (from > back->from) {
                    break;
                }
            }
            if (from <= d_n) {
                if (end - first == RING) {
                    return false;
                }
                ring[end++ % RING] = (short_line){slope, intercept, from, (uint32_t)k};
            }
            while (first + 1 < end && ring[(first + 1) % RING].from <= d_k) {
                first++;
            }
            const short_line *best = &ring[first % RING];
            least = best->intercept + best->slope * d_k;
            argmin = best->period;
            before = d_k;
        }
        r->last_order[k - 1] = argmin;
    }
    return true;
}

bool lot_steady_envelope(const lot_recursion *recursion, const lot_fixed_point *scaling) {
    const lot_cost_model *model = recursion->model;
    if (model->tier_count > 1 || lot_offers_vary(model) || lot_holding_varies(model) ||
        scaling->range.whole || recursion->stage_costs || recursion->closed ||
        recursion->periods > LOT_MAX_SCAN_PERIODS) {
        return false;
    }
    lot_offer offer;
    lot_offers(scaling, 1, &offer);
    const lot_wide holding = lot_holding_rate(scaling, 1);
    const double bound =
        (double)recursion->periods *
        ((double)offer.charge + (double)holding * ((double)scaling->range.most + 1));
    return holding > 0 && bound < 0x1p60 &&
           sweep_ring(recursion, (int64_t)offer.charge, (int64_t)holding);
}
