#include "api/answer/replay.h"

#include <math.h>
#include <stdio.h>

enum { FIGURES = 7, STOCK_VALUE = 3 };

/* The summary leaves out what has no label. */
static const struct {
    const char *key, *label;
} figures[FIGURES] = {{"fill_rate", "Fill rate, %"},
                      {"mean_stock", NULL},
                      {"mean_daily_stock", "Mean daily stock"},
                      {"mean_stock_value", "Its value"},
                      {"orders", "Orders"},
                      {"deliveries", "Deliveries"},
                      {"cost", "Cost without goods"}};

static double figure_of(const lot_replay *replay, bool is_rule, size_t index) {
    const lot_replay_totals *totals = is_rule ? &replay->reorder_point : &replay->lotsize;
    const double values[FIGURES] = {totals->sales > 0 ? totals->served / totals->sales : 1,
                                    totals->closing_stock / (double)replay->periods,
                                    totals->stock / (double)replay->days,
                                    totals->stock_value / (double)replay->days,
                                    totals->orders,
                                    totals->deliveries,
                                    totals->cost};
    return round(values[index] * 1e6) / 1e6;
}

void api_write_replay(api_writer *out, const lot_replay *replay) {
    api_write_count(out, ",\"replay\":{\"periods\":", replay->periods);
    for (int is_rule = 0; is_rule < 2; is_rule++) {
        api_write_plain(out, is_rule ? "},\"reorder_point\":" : ",\"lotsize\":");
        for (size_t i = 0; i < FIGURES; i++) {
            if (i != STOCK_VALUE || replay->has_prices) {
                api_write_string(out, i ? "," : "{", figures[i].key);
                api_write_cost(out, ":", figure_of(replay, is_rule, i));
            }
        }
    }
    api_write_cost(out, ",\"z\":", replay->z);
    api_write_plain(out, "}}");
}

void api_summarise_replay(api_writer *out, const lot_replay *replay) {
    char line[200];
    snprintf(line, sizeof line, "Replay of the last %zu periods:\n%36s   reorder point (z = %g)\n",
             replay->periods, "lotsize", replay->z);
    api_write_plain(out, line);
    for (size_t i = 0; i < FIGURES; i++) {
        if (!figures[i].label || (i == STOCK_VALUE && !replay->has_prices)) {
            continue;
        }
        const double scale = i == 0 ? 100 : 1;
        const int places = i == 0 ? 1 : 0;
        snprintf(line, sizeof line, "  %-21s %12.*f   %13.*f\n", figures[i].label, places,
                 scale * figure_of(replay, false, i), places, scale * figure_of(replay, true, i));
        api_write_plain(out, line);
    }
}
