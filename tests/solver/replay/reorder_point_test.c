#include "solver/replay/reorder_point.h"
#include "tests/solver/catalogue/examples.h"

enum { PERIODS = 8, ALL = LOT_RULE_PERIODS + PERIODS };

typedef struct {
    double sales[ALL], stock;
    int lead;
} rule_case;

/* The rule as the manual states it, with packs of 2, and a fixed cost of 4 to a holding cost of
 * 0.5. The item first sells in its fourth period. */
static lot_replay_totals by_the_manual(const rule_case *c, double z) {
    lot_replay_totals t = {0};
    double due[ALL + 4] = {0};
    double stock = c->stock;
    double position = stock;
    for (int now = LOT_RULE_PERIODS; now < ALL; now++) {
        const int first = now - LOT_RULE_PERIODS > 3 ? now - LOT_RULE_PERIODS : 3;
        double mean = 0;
        double variance = 0;
        for (int k = first; k < now; k++) {
            mean += c->sales[k];
        }
        mean /= now - first;
        for (int k = first; k < now; k++) {
            variance += pow(c->sales[k] - mean, 2) / (now - first - 1);
        }
        const double level = mean * (c->lead + 1) + z * sqrt(variance * (c->lead + 1));
        if (position + 1e-6 < level) {
            due[now + c->lead] =
                2 * ceil(fmax(level - position, sqrt(2 * 4 * mean / 0.5)) / 2 - 1e-7);
            position += due[now + c->lead];
            t.orders++;
        }
        const double served = fmin(stock + due[now], c->sales[now]);
        stock += due[now] - served;
        position -= served;
        t.served += served;
        t.stock += stock;
    }
    return t;
}

START_TEST(the_rule_is_the_manuals_at_the_least_z_that_serves_as_much) {
    rng d = {4};
    for (int round = 0; round < 100; round++) {
        rule_case c = {.stock = (double)roll(&d, 0, 30), .lead = (int)roll(&d, 0, 3)};
        for (size_t k = 3; k < ALL; k++) {
            c.sales[k] = (double)roll(&d, k == 3, 20);
        }
        const lot_listed_supplier supplier = {
            "s", {.min_value = 5, .accepts_less = true, .small_order_fee = 1000}};
        const lot_catalogue_item item = {
            .periods = 4,
            .demand = round % 2 ? repeated(1.0 / 3, 4) : (lot_amounts){0}, /* another count */
            .terms = {"s", &supplier, .fixed_cost = figure(4), .unit_cost = figure(2.5),
                      .order_multiple = amount(2)}};
        lot_replay_period periods[PERIODS];
        for (size_t k = 0; k < PERIODS; k++) {
            periods[k] = (lot_replay_period){0.5, {(uint32_t)c.lead, 0}, (uint16_t)c.lead, true};
        }
        lot_books books[] = {{.item = NULL},
                             {.item = &item,
                              .sales = c.sales + LOT_RULE_PERIODS,
                              .periods = periods,
                              .first_stock = c.stock,
                              .arena = lot_arena_like(&test_arena, NULL, 0)}};
        lot_replay replay = {.periods = PERIODS, .lotsize.served = by_the_manual(&c, 0.5).served};
        EXPECT_TRUE(lot_replay_reorder_point(&(lot_planning_terms){.calendar = weeks(4)}, books, 2,
                                             &test_arena, NULL, &replay));
        const lot_replay_totals expected = by_the_manual(&c, replay.z);
        EXPECT_CLOSE(replay.reorder_point.served, expected.served, round);
        EXPECT_CLOSE(replay.reorder_point.orders, expected.orders, round);
        EXPECT_CLOSE(replay.reorder_point.cost, 4 * expected.orders + expected.stock / 2, round);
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
