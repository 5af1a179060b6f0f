#include "api/answer/forecast.h"

#include <math.h>

#include "solver/core/quantity.h"

static double with_digits(double value, int digits) {
    const double scale = fabs(value) >= 1 ? pow(10, fmax(digits - 1 - floor(log10(fabs(value))), 0))
                                          : pow(10, digits - 1);
    return round(value * scale) / scale + 0.0;
}

void api_write_forecast(api_writer *out, const api_batch_terms *terms,
                        const lot_item_result *result) {
    const lot_planned_forecast *forecast = result->forecast;
    api_write_plain(out, ",\"forecast\":{");
    if (!terms->brief) {
        api_write_quantities(out, "\"demand\":", forecast->demand, result->periods);
        api_write_quantities(out, ",\"safety_stock\":", forecast->safety_stock, result->periods);
        api_write_plain(out, ",");
    }
    api_write_cost(out, "\"mean\":", with_digits(forecast->mean, 5));
    api_write_cost(out, ",\"sd\":", with_digits(forecast->sd, 5));
    api_write_cost(out, ",\"fill_rate\":", with_digits(forecast->fill_rate, 5));
    if (!isnan(forecast->trend)) {
        api_write_cost(out, ",\"trend\":", round(forecast->trend * 1000) / 1000 + 0.0);
    }
    api_write_quantity(out, ",\"position\":", forecast->position);
    api_write_quantity(out, ",\"reorder_level\":", forecast->reorder_level);
    api_write_plain(out, "}");
}

void api_explain_order(api_writer *out, const lot_calendar *calendar,
                       const lot_planned_forecast *forecast) {
    const bool is_below = forecast->position < forecast->reorder_level;
    const double level = lot_units(forecast->reorder_level);
    /* A whole position is below a level just if it is below the next whole number. */
    const double step = forecast->position % LOT_UNIT == 0 && level >= 1 ? 1 : 0.01;
    api_write_quantity(out, "Stock and open orders ", forecast->position);
    api_write_cost(out, is_below ? ", below the reorder level of " : ", reorder level ",
                   round(ceil(level / step) * step * 100) / 100);
    api_write_cost(out, "; sells ", with_digits(forecast->rate, 3));
    api_write_plain(out, !calendar                       ? " a period"
                         : calendar->length == LOT_MONTH ? " a month"
                                                         : " a week");
}
