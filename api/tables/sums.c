#include "api/tables/sums.h"

#include "api/text/decimal.h"

enum { AHEAD = 16 }; /* rows, for which a total is fetched from memory early */

/* Up to nine digits and three places: no reading of the column or of fractions can change those. */
static bool read_plain(const char *cell, char mark, lot_quantity *quantity) {
    const char *at = cell;
    lot_quantity whole = 0;
    for (; api_is_digit(*at) && at < cell + 9; at++) {
        whole = 10 * whole + (*at - '0');
    }
    *quantity = whole * LOT_UNIT;
    if (at > cell && *at == mark) {
        at++;
        for (lot_quantity place = LOT_UNIT / 10; api_is_digit(*at) && place >= LOT_UNIT / 1000;
             place /= 10) {
            *quantity += (*at++ - '0') * place;
        }
    }
    return at > cell && !*at;
}

bool api_add_up_demand(api_arena *arena, api_table *demand, const api_horizon *horizon,
                       size_t item_count, api_sums *sums) {
    const api_column *column = demand->by_role[API_KEY_QUANTITY];
    const size_t n = horizon->periods;
    if (!demand->days || horizon->division.length != API_DAY || column->is_percent ||
        item_count * n > 8 * demand->rows) {
        return true;
    }
    sums->totals = api_allocate_zeros(arena, item_count * n, sizeof *sums->totals);
    sums->rest = api_allocate_zeros(arena, item_count, sizeof *sums->rest);
    const size_t days =
        (size_t)(api_period_start(horizon->division, n + 1) - horizon->division.start);
    uint16_t *period_of = api_allocate(arena, days, sizeof *period_of);
    if (arena->failed) {
        return false;
    }
    for (size_t day = 0; day < days; day++) {
        period_of[day] = (uint16_t)(api_period_holding(horizon->division,
                                                       horizon->division.start + (api_day)day) -
                                    1);
    }
    const char mark = column->reading == API_SAYS_FIRST ? '.' : ',';
    for (size_t row = demand->grid.row_count; row-- > 0;) {
        const size_t soon = row > AHEAD ? row - AHEAD : 0;
        if ((size_t)(demand->days[soon] - horizon->division.start) < days) {
            __builtin_prefetch(
                &sums->totals[demand->item_of[soon] * n +
                              period_of[demand->days[soon] - horizon->division.start]]);
        }
        if (!api_is_data(demand, row)) {
            continue;
        }
        const size_t item = demand->item_of[row];
        const size_t day = (size_t)(demand->days[row] - horizon->division.start);
        lot_quantity *total = day < days ? &sums->totals[item * n + period_of[day]] : NULL;
        lot_quantity quantity = 0;
        if (total && read_plain(api_table_cell(demand, row, column), mark, &quantity) &&
            *total < LOT_MAX_QUANTITY / 2) {
            *total += quantity;
        } else {
            demand->next[row] = sums->rest[item];
            sums->rest[item] = (uint32_t)row;
        }
    }
    return true;
}
