#include "api/answer/supplier_json.h"

#include <math.h>

#include "api/request/bind.h"
#include "solver/core/quantity.h"

/* `lines` are those of one period. */
static void write_delivery(api_writer *out, lot_catalogue_item *const *items,
                           const lot_account *supplier, const api_supplier_line *const *lines,
                           size_t count) {
    const size_t period = lines[0]->period;
    lot_release_time release = lines[0]->release;
    lot_day date = lines[0]->date;
    lot_sum value = {0};
    for (size_t i = 0; i < count; i++) {
        release = lot_earlier_release(release, lines[i]->release);
        date = lines[i]->date < date ? lines[i]->date : date;
        lot_sum_add(&value, isnan(lines[i]->value) ? 0 : lines[i]->value);
    }
    const lot_delivery delivery =
        supplier->deliveries ? supplier->deliveries[period - 1] : (lot_delivery){0};
    api_write_count(out, "{\"period\":", period);
    api_write_count(out, ",\"release_period\":", release.period);
    if (supplier->location) {
        api_write_plain(out, ",\"location\":");
        api_write(out,
                  api_name_of(&api_item_of(items[supplier->item])->object, API_KEY_LOCATION)->json);
    }
    api_write_date(out, ",\"date\":", date);
    api_write_date(out, ",\"release_date\":", release.date);
    api_write_cost(out, ",\"value\":", lot_sum_value(value));
    api_write_count(out, ",\"lines\":", count);
    api_write_cost(out, ",\"fee\":", delivery.fee);
    api_write_plain(out, delivery.below_minimum ? ",\"below_minimum\":true}," : "},");
}

static void write_baseline(api_writer *out, const char *before, lot_group_baseline baseline,
                           double cost) {
    api_write_plain(out, before);
    if (baseline.comparable) {
        api_write_cost(out, "{\"cost\":", baseline.cost);
        api_write_cost(out, ",\"saving\":",
                       fabs(baseline.cost - cost) > 1e-12 * cost ? baseline.cost - cost : 0);
    }
    if (baseline.comparable && baseline.every > 0) {
        api_write_count(out, ",\"every\":", baseline.every);
    }
    api_write_plain(out, baseline.comparable ? "}" : "null");
}

static void add_baseline(lot_group_baseline *sum, lot_group_baseline more) {
    sum->cost += more.cost;
    sum->comparable &= more.comparable;
    sum->every = sum->every == more.every ? sum->every : 0;
}

/* The sums over the locations from `first` up to `end`. */
static lot_group_totals open_supplier(api_writer *out, const api_name *id, const lot_account *first,
                                      const lot_account *end) {
    /* A listed supplier comes first without a location, even if no item is without one. */
    const lot_account *counted = first + (first->periods == 0 && first + 1 < end);
    lot_group_totals sum = {
        .each_alone = {.comparable = true},
        .fixed_cycle = {.comparable = true, .every = counted->group->totals.fixed_cycle.every}};
    double cost = 0;
    bool warns = false;
    for (const lot_account *supplier = counted; supplier < end; supplier++) {
        for (size_t j = 0; supplier->deliveries && j < supplier->periods; j++) {
            warns |= supplier->deliveries[j].below_minimum && !supplier->terms->accepts_less;
        }
        cost += supplier->cost;
        sum.cost += supplier->group->totals.cost;
        sum.gap += supplier->group->totals.gap;
        add_baseline(&sum.each_alone, supplier->group->totals.each_alone);
        add_baseline(&sum.fixed_cycle, supplier->group->totals.fixed_cycle);
    }
    api_write_plain(out, "{\"id\":");
    api_write(out, id->json);
    api_write_string(out, ",\"status\":", warns ? "warning" : "ok");
    api_write_cost(out, ",\"cost\":", cost);
    api_write_cost(out, ",\"gap\":", sum.gap);
    api_write_plain(out, sum.gap == 0 ? ",\"optimal\":true" : ",\"optimal\":false");
    if (first->terms && first->terms->min_value > 0) {
        api_write_cost(out, ",\"min_value\":", first->terms->min_value);
    }
    return sum;
}

void api_write_suppliers(api_writer *out, const api_batch_terms *terms,
                         lot_catalogue_item *const *items, const lot_grouping *all,
                         const api_supplier_lines *orders) {
    api_write_plain(out, ",\"suppliers\":[");
    for (size_t s = 0, at = 0, next = 0; s < all->account_count;) {
        while (next < all->account_count &&
               strcmp(all->accounts[next].supplier, all->accounts[s].supplier) == 0) {
            next++;
        }
        const lot_account *first = &all->accounts[s];
        const api_name *id =
            first->listed
                ? api_name_of(&terms->suppliers[first->listed - terms->planning.suppliers],
                              API_KEY_ID)
                : api_supplier_of(api_item_of(items[first->item]), first->source);
        const lot_group_totals sum = open_supplier(out, id, first, all->accounts + next);
        api_write_plain(out, ",\"deliveries\":[");
        for (; s < next; s++) {
            for (size_t end = 0; at < orders->ends[s]; at = end) {
                end = api_end_of_delivery(orders, s, at);
                write_delivery(out, items, &all->accounts[s], orders->lines + at, end - at);
            }
        }
        api_close_with(out, ']');
        if (terms->compares) {
            write_baseline(out, ",\"baselines\":{\"each_alone\":", sum.each_alone, sum.cost);
            write_baseline(out, ",\"fixed_cycle\":", sum.fixed_cycle, sum.cost);
            api_write_plain(out, "}");
        }
        api_write_plain(out, "},");
    }
    api_close_with(out, ']');
}
