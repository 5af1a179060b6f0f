#include "api/answer/forecast.h"

#include <math.h>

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
    api_write_plain(out, "}");
}

void api_explain_order(api_writer *out, const lot_calendar *calendar,
                       const lot_planned_forecast *forecast) {
    static const char *const lengths[] = {
        [LOT_DAY] = " a day", [LOT_WEEK] = " a week", [LOT_MONTH] = " a month"};
    api_write_quantity(out, "Stock ", forecast->stock);
    api_write_cost(out, ", on order ", with_digits(forecast->on_order, 3));
    api_write_cost(out, "; sells ", with_digits(forecast->mean, 3));
    api_write_plain(out, calendar ? lengths[calendar->length] : " a period");
    api_write_cost(out, "; safety stock ", with_digits(forecast->first_safety_stock, 3));
}
