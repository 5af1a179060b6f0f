#include "solver/catalogue/delivery_intervals.h"

#include <math.h>

#include "solver/catalogue/uncertainty.h"
#include "solver/core/host.h"
#include "solver/suppliers/joint_cycle.h"

enum { MOST_SAMPLED = 16, HALVINGS = 5, ITEMS_A_LOOP = 64, STEPS_AN_ITEM = 2000 };

/* One item prompts all its deliveries. Of many, the first does so before the interval is over, and
 * so they prompt this many within it. They are also out of step, so that the next delivery is
 * planned this many periods short of the economic cycle. All were chosen by following groups of 3
 * to 100 items, with delivery costs of 3 to 40 times an item's. */
static const double prompts_of_many = 0.4, shortening_of_many = 0.45, sharpness = 8;

typedef struct {
    lot_prepared_item **items; /* with uncertain demand, and this supplier as their usual one */
    size_t count, stride;
    lot_joint_cycle cycle;
    double early; /* the periods by which a delivery comes before it was planned */
} supplier_items;

static size_t supplier_of(const lot_prepared_item *item) {
    return item->source_rules[item->uncertainty->rhythm.source].supplier;
}

/* It is at least a period. Close to one, the plan still skips a delivery now and then. */
static double interval_of_many(const supplier_items *s) {
    const double shortening = shortening_of_many * (1 - 1 / sqrt((double)s->count));
    return pow(1 + pow(fmax(s->cycle.economic - shortening, 0), sharpness), 1 / sharpness);
}

/* One item has whole periods: the fewest t for which t·(t + 1) reaches the squared economic cycle.
 * A minimum value keeps the deliveries apart, so one that comes early brings goods for longer. */
static double planned_interval(const supplier_items *s) {
    const double cycle =
        s->count > 1 ? interval_of_many(s) : fmax(ceil(hypot(s->cycle.economic, 0.5) - 0.5), 1);
    return fmax(cycle, s->cycle.least > 0 ? s->cycle.least + fmax(s->early, 0) : 0);
}

static void set_safety_stock(void *context, size_t index, const lot_host *host) {
    const supplier_items *s = context;
    lot_prepared_item *item = s->items[index * s->stride];
    lot_uncertain_demand *u = item->uncertainty;
    const double planned = planned_interval(s);
    if (supplier_of(item) > 0) {
        u->given.least_cycle = u->rhythm.planned_interval = planned;
        u->rhythm.delivery_interval =
            s->count > 1 ? fmax(planned - s->early, u->rhythm.review / 8) : 0;
    }
    lot_set_safety_stock(item, host, &(lot_fault){0});
}

static bool set_safety_stocks(supplier_items *s, size_t stride, const lot_host *host) {
    s->stride = stride;
    return lot_for_each_in_loops(host, (s->count + stride - 1) / stride, ITEMS_A_LOOP,
                                 STEPS_AN_ITEM, set_safety_stock, s);
}

static bool find_interval(supplier_items *s, const lot_host *host) {
    const size_t stride = (s->count + MOST_SAMPLED - 1) / MOST_SAMPLED;
    const double wanted = prompts_of_many + (1 - prompts_of_many) / (double)s->count;
    const double cycle = planned_interval(s);
    double low = -cycle;
    double high = cycle;
    for (size_t round = 0; round < HALVINGS; round++) {
        s->early = (low + high) / 2;
        if (!set_safety_stocks(s, stride, host)) {
            return false;
        }
        double prompted = 0;
        double sampled = 0;
        for (size_t i = 0; i < s->count; i += stride) {
            prompted += s->items[i]->uncertainty->prompted;
            sampled++;
        }
        if (prompted * (double)s->count > wanted * sampled) {
            low = s->early;
        } else {
            high = s->early;
        }
    }
    s->early = (low + high) / 2;
    return true;
}

bool lot_set_joint_safety_stocks(lot_prepared_item *const *items, const lot_group *group,
                                 lot_arena *arena, const lot_host *host) {
    lot_prepared_item **room = lot_new(arena, group->item_count, sizeof(lot_prepared_item *));
    lot_joint_cycle *cycles = lot_new_zeros(arena, group->supplier_count + 1, sizeof *cycles);
    supplier_items *suppliers = lot_new_zeros(arena, group->supplier_count + 1, sizeof *suppliers);
    if (arena->failed || !lot_find_joint_cycles(group, host, cycles + 1)) {
        return false;
    }
    for (size_t i = 0; i < group->item_count; i++) {
        suppliers[items[i]->uncertainty ? supplier_of(items[i]) : 0].count++;
    }
    for (size_t s = 0; s <= group->supplier_count; s++) {
        const size_t count = suppliers[s].count;
        suppliers[s] = (supplier_items){room, .cycle = cycles[s]};
        room += count;
    }
    for (size_t i = 0; i < group->item_count; i++) {
        if (items[i]->uncertainty) {
            supplier_items *s = &suppliers[supplier_of(items[i])];
            s->items[s->count++] = items[i];
        }
    }
    bool is_running = true;
    for (supplier_items *s = suppliers; is_running && s <= suppliers + group->supplier_count; s++) {
        is_running = (s == suppliers || s->count < 2 || find_interval(s, host)) &&
                     set_safety_stocks(s, 1, host);
    }
    return is_running;
}
