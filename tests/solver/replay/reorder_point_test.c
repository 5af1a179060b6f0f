#include "solver/replay/reorder_point.h"
#include "tests/solver/replay/examples.h"

enum { PERIODS = 8, WEEKS = LOT_RULE_PERIODS + PERIODS, FIRST = 7 * LOT_RULE_PERIODS };
enum { DAYS = 7 * WEEKS, FIRST_SALE = 23, MOST_LEAD = 20 };

typedef struct {
    lot_quantity wanted[DAYS];
    int stock, lead, review, capacity;
} rule_case;

typedef struct {
    double sales[WEEKS], days[WEEKS];
} own_record;

static double level_of(const own_record *own, int week, double periods, double z, double *mean) {
    double sales = 0;
    double exposure = 0;
    double count = 0;
    double squares = 0;
    for (int k = week - LOT_RULE_PERIODS; k < week; k++) {
        sales += own->sales[k];
        exposure += own->days[k] / 7;
        count += own->days[k] > 0;
    }
    *mean = sales / exposure;
    for (int k = week - LOT_RULE_PERIODS; k < week; k++) {
        squares += pow(own->sales[k] - *mean * own->days[k] / 7, 2);
    }
    return *mean * periods + z * sqrt(squares / exposure * count / (count - 1) * periods);
}

/* The rule as the manual states it, with packs of 2, and a fixed cost of 4 to a holding cost of
 * 0.5. */
static lot_replay_totals by_the_manual(const rule_case *c, double z) {
    lot_replay_totals t = {0};
    own_record own = {0};
    double due[DAYS + MOST_LEAD] = {0};
    double of_week[WEEKS + MOST_LEAD] = {0};
    double stock = c->stock;
    double position = stock;
    for (int day = FIRST_SALE / 7 * 7; day < FIRST; day++) {
        own.sales[day / 7] += lot_units(c->wanted[day]);
        own.days[day / 7]++;
    }
    for (int day = FIRST; day < DAYS; day++) {
        double mean = 0;
        const double level = level_of(&own, day / 7, (c->lead + c->review) / 7.0, z, &mean);
        if ((day - FIRST) % c->review == 0 && position + 1e-6 < level) {
            const double lot =
                fmin(2 * ceil(fmax(level - position, sqrt(2 * 4 * mean / 0.5)) / 2 - 1e-7),
                     c->capacity - of_week[(day + c->lead) / 7]);
            due[day + c->lead] = lot;
            of_week[(day + c->lead) / 7] += lot;
            position += lot;
            t.orders += lot > 0;
        }
        stock += due[day];
        const double served = fmin(stock, lot_units(c->wanted[day]));
        own.sales[day / 7] += served;
        own.days[day / 7] += stock > 0;
        t.served += served;
        t.stock += stock - served / 2;
        stock -= served;
        position -= served;
    }
    return t;
}

START_TEST(the_rule_is_the_manuals_at_the_least_z_that_serves_as_much) {
    rng d = {4};
    for (int round = 0; round < 100; round++) {
        rule_case c = {.stock = (int)roll(&d, 0, 30),
                       .lead = (int)roll(&d, 0, MOST_LEAD),
                       .review = (int)roll(&d, 1, 10),
                       .capacity = round % 3 ? 1000 : 16};
        for (size_t day = FIRST_SALE; day < DAYS; day++) {
            c.wanted[day] = roll(&d, day == FIRST_SALE, 4) * LOT_UNIT;
        }
        const lot_listed_supplier supplier = {
            "s", {.min_value = 5, .accepts_less = true, .small_order_fee = 1000}};
        const lot_catalogue_item item = {
            .periods = 4,
            .demand = round % 2 ? repeated(1.0 / 3, 4) : (lot_amounts){0}, /* another count */
            .holding_cost = figure(0.5),
            .terms = {"s", &supplier, .fixed_cost = figure(4), .unit_cost = figure(2.5),
                      .order_multiple = amount(2), .capacity = amount(c.capacity)}};
        lot_calendar *present = calendar_of(MONDAY, LOT_WEEK, 4, EVERY_DAY);
        present->review_days = (size_t)c.review;
        const lot_replay_span span = span_of(present, PERIODS, LOT_DAY);
        lot_arrival arrivals[7 * PERIODS + 1];
        for (size_t run = 0; run <= span.runs; run++) {
            arrivals[run] = (lot_arrival){span.first + (int)run * c.review + c.lead, 1};
        }
        lot_books books[] = {{.item = NULL},
                             {.item = &item,
                              .wanted = c.wanted,
                              .first_sale.first = span.past.starts[0] + FIRST_SALE,
                              .first_stock = c.stock * LOT_UNIT,
                              .arrivals = arrivals,
                              .arena = lot_arena_like(&test_arena, NULL, 0)}};
        lot_replay replay = {
            .days = DAYS - FIRST,
            .lotsize.served = fmin(by_the_manual(&c, 0.5).served, by_the_manual(&c, 100).served)};
        EXPECT_TRUE(lot_replay_reorder_point(&span, &(lot_planning_terms){.calendar = present},
                                             books, 2, &test_arena, NULL, &replay));
        const lot_replay_totals expected = by_the_manual(&c, replay.z);
        EXPECT_CLOSE(replay.reorder_point.served, expected.served, round);
        EXPECT_CLOSE(replay.reorder_point.orders, expected.orders, round);
        EXPECT_CLOSE(replay.reorder_point.cost, 4 * expected.orders + expected.stock / 14, round);
        EXPECT_TRUE(expected.served >= replay.lotsize.served);
        EXPECT_TRUE(replay.z == -10 ||
                    by_the_manual(&c, replay.z - 0.01).served < replay.lotsize.served);
        lot_clear_arena(&books[1].arena);
    }
}

void add_reorder_point_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, the_rule_is_the_manuals_at_the_least_z_that_serves_as_much);
}
