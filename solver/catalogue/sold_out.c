#include "solver/catalogue/sold_out.h"

#include <math.h>
#include <string.h>

#include "solver/core/quantity.h"

enum { DAYS_COMPARED = 91 };
static const double most_missed = 3; /* in usual selling days, so that no one order counts much */

/* The mean excess of the earlier days that sold at least as much. */
static float missed_on(const float *sales, lot_day day) {
    const float *const first = sales + lot_max(day - DAYS_COMPARED, 0);
    double total = 0;
    double selling = 0;
    for (const float *other = first; other < sales + day; other++) {
        total += *other > 0 ? *other : 0;
        selling += *other > 0;
    }
    double excess = 0;
    double count = 0;
    for (const float *other = first; other < sales + day; other++) {
        if (*other >= sales[day]) {
            excess += fmin(*other - sales[day], most_missed * total / selling);
            count++;
        }
    }
    return count > 0 ? (float)(excess / count) : 0;
}

void lot_add_missed_sales(const lot_calendar *calendar, lot_amounts history, lot_periods past,
                          lot_day days, const bool *is_out, double *totals) {
    float sales[LOT_MOST_PAST_DAYS];
    memset(sales, 0, (size_t)days * sizeof *sales);
    for (size_t i = 0; i < history.count; i++) {
        const lot_day day = lot_day_of_sale(calendar, history, i) - past.start;
        if (day >= 0 && day < days && history.values[i] != LOT_NOT_KNOWN) {
            sales[day] += (float)lot_units(history.values[i]);
        }
    }
    for (lot_day day = 0; day + 1 < days; day++) {
        if (is_out[day + 1] && !is_out[day] && sales[day] > 0 && sales[day + 1] <= 0) {
            const float missed = missed_on(sales, day);
            sales[day] += missed;
            totals[lot_period_holding(past, past.start + day) - 1] += missed;
        }
    }
}
