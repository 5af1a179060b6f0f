#include "solver/catalogue/weekdays.h"

#include <math.h>

enum { PARTS_A_SALE = 1000, LEAST_DAYS = 28 }; /* in fewer weeks, one busy day looks like a rule */
static const double largest_sale = 5;          /* in mean sales, so that no one order counts much */
static const double variance_a_sale = 2;       /* of a sum, if sizes vary as much as their mean */
static const double chance_chi_square = 22.5;  /* with six degrees of freedom, 1 time in 1,000 */

void lot_add_weekday_sales(const lot_calendar *calendar, lot_amounts history,
                           lot_weekday_sales *sums) {
    double total = 0;
    double count = 0;
    for (size_t i = 0; i < history.count; i++) {
        const bool counts = lot_is_past_sale(calendar, history, i);
        total += counts ? (double)history.values[i] : 0;
        count += counts;
    }
    for (size_t i = 0; i < history.count; i++) {
        if (lot_is_past_sale(calendar, history, i)) {
            const lot_day day = lot_day_of_sale(calendar, history, i);
            const double size = (double)history.values[i] * count / total;
            sums->sales[lot_weekday(day)] +=
                (int64_t)(PARTS_A_SALE * (size < largest_sale ? size : largest_sale));
            sums->first = sums->first && sums->first < day ? sums->first : day;
            sums->last = sums->last > day ? sums->last : day;
        }
    }
}

void lot_weigh_weekdays(const lot_calendar *calendar, const lot_weekday_sales *sums,
                        double weights[static LOT_WEEKDAYS]) {
    const int span = sums->last - sums->first + 1;
    double days[LOT_WEEKDAYS];
    double worked = 0;
    double total = 0;
    for (int day = 0; day < LOT_WEEKDAYS; day++) {
        const int weeks = (span + LOT_WEEKDAYS - 1 -
                           (day + LOT_WEEKDAYS - lot_weekday(sums->first)) % LOT_WEEKDAYS) /
                          LOT_WEEKDAYS;
        days[day] = weeks;
        weights[day] = calendar->weekdays >> day & 1;
        worked += weights[day] * weeks;
        total += (double)sums->sales[day] / PARTS_A_SALE;
    }
    double chi_square = 0;
    for (int day = 0; span >= LEAST_DAYS && day < LOT_WEEKDAYS; day++) {
        const double expected = weights[day] * days[day] * total / worked;
        const double difference = (double)sums->sales[day] / PARTS_A_SALE - expected;
        chi_square += difference * difference / (variance_a_sale * fmax(expected, 1));
    }
    for (int day = 0; chi_square > chance_chi_square && day < LOT_WEEKDAYS; day++) {
        weights[day] = (double)sums->sales[day] / PARTS_A_SALE / days[day] * worked / total;
    }
}
