#include "solver/catalogue/reorder_level.h"

#include "solver/rules/net_requirements.h"

/* What the last period of this run needs only from the next arrival on, if that falls inside it. */
static lot_quantity left_to_next_run(const lot_prepared_item *item) {
    const lot_uncertain_demand *u = item->uncertainty;
    const size_t last = u->rhythm.last_due;
    if (!item->needed_from || u->next_arrival >= item->calendar->starts[last]) {
        return 0;
    }
    lot_quantity total = u->closing_stocks[last - 1] - u->safety.levels[last - 1];
    for (const lot_outflow *flow = item->outflows; flow < item->outflows + item->outflow_count;
         flow++) {
        const bool is_left =
            flow->day >= u->next_arrival && flow->day < item->calendar->starts[last];
        total = lot_add_within_range(total, is_left ? flow->demand + flow->expired : 0);
    }
    return total;
}

/* By how much the position could fall before later runs could no longer meet some need. */
static lot_quantity find_slack(const lot_prepared_item *item, const lot_item_plan *plan,
                               const lot_quantity *receipts) {
    const lot_item *rules = &item->rules;
    const lot_uncertain_demand *u = item->uncertainty;
    lot_quantity stock = rules->initial_inventory;
    lot_quantity forecast = 0; /* which a safety stock below 0 may drop */
    lot_quantity slack = LOT_NO_LIMIT;
    for (size_t j = 1; j <= rules->periods && stock < 2 * LOT_MAX_QUANTITY; j++) {
        for (size_t k = 0; j > u->rhythm.last_due && k < item->source_count; k++) {
            lot_source_rules source;
            lot_check_source(rules, k, &source, NULL);
            stock += lot_min(lot_largest_total(&source, j), 4 * LOT_MAX_QUANTITY - stock);
        }
        stock += receipts[j - 1] - rules->demand[j - 1] - plan->expired[j - 1];
        forecast += rules->demand[j - 1] - rules->firm_demand[j - 1];
        const lot_quantity firm = lot_firm_stock(rules, j);
        const lot_quantity least = lot_max(u->closing_stocks[j - 1], firm > 0 ? firm : -forecast);
        const lot_quantity left = j == u->rhythm.last_due ? left_to_next_run(item) : 0;
        slack = j >= u->rhythm.last_due ? lot_min(slack, stock - least + left) : slack;
    }
    return slack;
}

bool lot_find_reorder_level(lot_arena *arena, const lot_prepared_item *item,
                            const lot_item_result *result, lot_planned_forecast *forecast) {
    const lot_quantity *receipts = lot_total_receipts(arena, &item->rules);
    if (!receipts) {
        return false;
    }
    const lot_quantity *limit = item->rules.order_limit;
    const lot_quantity position = lot_stock_and_open_orders(item) - lot_overdue_demand(item);
    lot_quantity lacking =
        -lot_min(find_slack(item, &result->best, receipts), 2 * LOT_MAX_QUANTITY);
    if (limit && limit[item->uncertainty->rhythm.last_due - 1] > 0) {
        lacking = lot_min(lacking, limit[item->uncertainty->rhythm.last_due - 1]);
    }
    /* Lost sales, prices that change and a quick source also decide, so the plan has the last word.
     */
    lot_quantity due = 0;
    bool is_alone = true;
    for (const lot_order *order = result->orders; order < result->orders + result->order_count;
         order++) {
        due += lot_is_due(item->calendar, order->release) ? order->quantity : 0;
    }
    for (size_t source = 0; source < item->source_count; source++) {
        is_alone &= item->source_rules[source].supplier == 0;
    }
    forecast->position = lot_as_stated(item->scaling, position);
    lacking = lot_as_stated(item->scaling, lot_min(lacking, LOT_MAX_QUANTITY));
    lacking = due == 0 ? lot_min(lacking, 0) : is_alone && lacking <= 0 ? due : lacking;
    forecast->reorder_level = lot_max(forecast->position + lacking, 0);
    return true;
}
