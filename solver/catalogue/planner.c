#include "solver/catalogue/planner.h"

#include "solver/catalogue/catalogue.h"
#include "solver/catalogue/days.h"
#include "solver/catalogue/report.h"
#include "solver/catalogue/rhythm.h"
#include "solver/catalogue/supply_limits.h"
#include "solver/catalogue/uncertainty.h"
#include "solver/rules/item_check.h"

lot_prepared_item *lot_prepare_item(const lot_calendar *calendar, const lot_catalogue_item *stated,
                                    lot_arena *arena, lot_item_result *result) {
    if (stated->periods == 0) {
        *result = (lot_item_result){.status = LOT_MISSING, .fault.field = LOT_FIELD_DEMAND};
        return NULL;
    }
    lot_prepared_item *item = lot_state_rules(calendar, stated, arena, result);
    if (!item || !lot_apply_forecast(arena, item)) {
        return NULL;
    }
    result->status = lot_fit_forecast_to_runs(arena, item, &result->fault);
    result->demand_continues = item->rules.demand_continues;
    return result->status == LOT_OK ? item : NULL;
}

bool lot_finish_preparing(lot_arena *arena, lot_prepared_item *item) {
    return lot_reserve_capacity(arena, item) && lot_prepare_days(arena, item) &&
           (!item->uncertainty || lot_limit_forecast_orders(arena, item));
}

lot_prepared_item *lot_prepare_checked_item(const lot_calendar *calendar,
                                            const lot_catalogue_item *stated, lot_arena *arena,
                                            lot_item_result *result) {
    lot_prepared_item *item = lot_prepare_item(calendar, stated, arena, result);
    if (item) {
        result->status = lot_finish_preparing(arena, item)
                             ? lot_check_item(&item->rules, &result->fault)
                             : LOT_NO_MEMORY;
    }
    return result->status == LOT_OK ? item : NULL;
}

lot_status lot_check_catalogue_item(const lot_planning_terms *terms, const lot_catalogue_item *item,
                                    lot_arena *arena, lot_item_result *result) {
    lot_prepare_checked_item(terms->calendar, item, arena, result);
    return result->status;
}

lot_status lot_plan_item(const lot_planning_terms *terms, const lot_catalogue_item *stated,
                         lot_arena *arena, const lot_host *host, lot_item_result *result) {
    lot_prepared_item *item = lot_prepare_item(terms->calendar, stated, arena, result);
    if (!item) {
        return result->status;
    }
    lot_status status = lot_set_safety_stock(item, host, &result->fault);
    if (status == LOT_OK) {
        status = lot_finish_preparing(arena, item) && lot_open_result(terms, item, arena, result)
                     ? lot_plan(&item->rules, host, &result->best, &result->fault)
                     : LOT_NO_MEMORY;
    }
    if (status == LOT_OK) {
        lot_date_orders(item, &result->best);
        status = lot_complete_result(terms, item, arena, host, result);
    }
    return result->status = status;
}
