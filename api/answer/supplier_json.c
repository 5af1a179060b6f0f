#include "api/answer/supplier_json.h"

#include <math.h>

#include "solver/core/sum.h"

/* `lines` are those of one period. */
static void write_delivery(api_writer *out, const api_supplier_result *supplier,
                           const api_supplier_line *const *lines, size_t count) {
    const size_t period = lines[0]->period;
    api_release_time release = lines[0]->release;
    api_day date = lines[0]->date;
    lot_sum value = {0};
    for (size_t i = 0; i < count; i++) {
        release = api_earlier_release(release, lines[i]->release);
        date = lines[i]->date < date ? lines[i]->date : date;
        lot_sum_add(&value, isnan(lines[i]->value) ? 0 : lines[i]->value);
    }
    const lot_delivery delivery =
        supplier->deliveries ? supplier->deliveries[period - 1] : (lot_delivery){0};
    api_write_count(out, "{\"period\":", period);
    api_write_count(out, ",\"release_period\":", release.period);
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

static void open_supplier(api_writer *out, const api_supplier_result *supplier) {
    bool warns = false;
    for (size_t j = 0; supplier->deliveries && j < supplier->periods; j++) {
        warns |= supplier->deliveries[j].below_minimum && !supplier->terms->accepts_less;
    }
    api_write_plain(out, "{\"id\":");
    api_write(out, supplier->id->json);
    api_write_string(out, ",\"status\":", warns ? "warning" : "ok");
    api_write_cost(out, ",\"cost\":", api_supplier_cost(supplier));
    api_write_cost(out, ",\"gap\":", supplier->group->gap);
    api_write_plain(out, supplier->group->gap == 0 ? ",\"optimal\":true" : ",\"optimal\":false");
    if (supplier->terms && supplier->terms->min_value > 0) {
        api_write_cost(out, ",\"min_value\":", supplier->terms->min_value);
    }
}

void api_write_suppliers(api_writer *out, const api_batch_terms *terms,
                         const api_supplier_results *supplier_results,
                         const api_supplier_lines *orders) {
    api_write_plain(out, ",\"suppliers\":[");
    for (size_t s = 0, at = 0; s < supplier_results->ids.count; s++) {
        const api_supplier_result *supplier = &supplier_results->suppliers[s];
        open_supplier(out, supplier);
        api_write_plain(out, ",\"deliveries\":[");
        for (size_t end = 0; at < orders->ends[s]; at = end) {
            end = api_end_of_delivery(orders, s, at);
            write_delivery(out, supplier, orders->lines + at, end - at);
        }
        api_close_with(out, ']');
        if (terms->compares) {
            write_baseline(out, ",\"baselines\":{\"each_alone\":", supplier->group->each_alone,
                           supplier->group->cost);
            write_baseline(out, ",\"fixed_cycle\":", supplier->group->fixed_cycle,
                           supplier->group->cost);
            api_write_plain(out, "}");
        }
        api_write_plain(out, "},");
    }
    api_close_with(out, ']');
}
