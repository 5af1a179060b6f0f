/* Short ways to state an item of a catalogue. All that they return lies in `test_arena`. */
#pragma once

#include "solver/catalogue/catalogue.h"
#include "solver/core/quantity.h"
#include "tests/support/counting_host.h"
#include "tests/support/suites.h"

enum { MONDAY = 739985 }; /* 4 January 2027 */
enum { EVERY_DAY = 0x7f, MONDAY_TO_FRIDAY = 0x1f };

extern lot_arena test_arena;

/* Empties it after each test. */
void use_test_arena(TCase *tests);

/* One that gets each block as the counting host would. */
lot_arena counted_arena(host_counts *counts);

lot_calendar *calendar_of(lot_day start, lot_period_length length, size_t periods,
                          unsigned weekdays);

/* From MONDAY on, with weekends off. */
lot_calendar *weeks(size_t periods);

/* Units may have up to nine decimal places. NAN is LOT_NOT_KNOWN. */
lot_amounts amount(double units);
lot_amounts amounts_of(const double *units, size_t count);
lot_amounts repeated(double units, size_t count);

typedef struct {
    int day; /* after MONDAY */
    double units;
} dated;

lot_amounts lines_of(const dated *lines, size_t count);
lot_figures figure(double value);
lot_figures figures_of(const double *values, size_t count);

#define LIST(type, ...) (const type[]){__VA_ARGS__}, COUNT(((const type[]){__VA_ARGS__}))
#define AMOUNTS(...) amounts_of(LIST(double, __VA_ARGS__))
#define FIGURES(...) figures_of(LIST(double, __VA_ARGS__))
#define LINES(...) lines_of(LIST(dated, __VA_ARGS__))

/* An item whose history gives a forecast of `mean` ± `sd` a week, not in whole units. */
lot_catalogue_item forecast_of(const lot_calendar *calendar, float mean, float sd);

/* Weeks, days or months from `start`, with every day worked. */
lot_calendar *reviewed(lot_day start, lot_period_length length, size_t periods, size_t review_days);

/* It must succeed. */
lot_item_result planned(const lot_calendar *calendar, const lot_catalogue_item *item);

/* NULL if the result has none. */
const lot_note *note_of(const lot_item_result *result, lot_note_code code);

void expect_units(int line, const lot_quantity *actual, const double *units, size_t count);
void expect_orders(int line, const lot_item_result *result, const dated *orders, size_t count);

#define EXPECT_UNITS(actual, ...) expect_units(__LINE__, actual, LIST(double, __VA_ARGS__))
#define EXPECT_ORDERS(result, ...) expect_orders(__LINE__, result, LIST(dated, __VA_ARGS__))
#define EXPECT_SAME(actual, expected)                                                              \
    EXPECT(is_close((double)(actual), (double)(expected)), "%s is %.12g", #actual, (double)(actual))
#define EXPECT_TRUE(condition) EXPECT(condition, "not %s", #condition)
