#include "tests/solver/catalogue/examples.h"

static const lot_listed_supplier listed[] = {{"z", {.fixed_cost.every = 5}},
                                             {"y", {.min_value = 9}},
                                             {.id = "x"},
                                             {"unused", {.min_value = 1}}};
static const lot_planning_terms terms = {.suppliers = listed, .supplier_count = COUNT(listed)};

static lot_buying_terms from(size_t supplier) {
    return (lot_buying_terms){.supplier = listed[supplier].id, .listed = &listed[supplier]};
}

static lot_grouping grouping_of(lot_catalogue_item *items, size_t count) {
    lot_catalogue_item *list[8] = {0};
    for (size_t i = 0; i < count; i++) {
        list[i] = items[i].periods ? &items[i] : NULL;
    }
    lot_grouping grouping;
    EXPECT_TRUE(lot_form_groups(&terms, list, count, &test_arena, &grouping));
    return grouping;
}

START_TEST(accounts_follow_the_list_and_then_the_items_with_one_for_each_location) {
    lot_catalogue_item items[] = {{.terms.supplier = "w", .periods = 1},
                                  {.terms = from(0), .location = "south", .periods = 1},
                                  {.terms.supplier = "a", .periods = 1},
                                  {.terms = from(0), .location = "north", .periods = 1},
                                  {.terms = from(0), .location = "south", .periods = 1},
                                  {.terms.supplier = "w", .location = "north", .periods = 1}};
    const lot_grouping g = grouping_of(items, COUNT(items));
    const char *const suppliers[] = {"z", "z", "z", "y", "x", "unused", "w", "w", "a"};
    EXPECT_TRUE(g.account_count == COUNT(suppliers));
    for (size_t s = 0; s < COUNT(suppliers); s++) {
        ck_assert_str_eq(g.accounts[s].supplier, suppliers[s]);
        EXPECT_SAME(g.accounts[s].terms != NULL, s < 4 || s == 5);
    }
    const uint32_t accounts[] = {6, 1, 8, 2, 1, 7};
    for (size_t i = 0; i < COUNT(items); i++) {
        EXPECT_SAME(g.members[i].accounts[0], accounts[i]);
    }
    EXPECT_TRUE(g.group_count == 2 && g.groups[0]->member_count == 2 && g.accounts[1].item == 1);
}

START_TEST(an_item_with_two_suppliers_links_their_items_in_the_order_of_their_ids) {
    const lot_buying_terms sources[] = {from(2), from(1), from(0)};
    lot_catalogue_item items[] = {{.id = "c", .terms = from(0), .periods = 2},
                                  {.periods = 0},
                                  {.id = "b", .sources = sources, .source_count = 3, .periods = 2},
                                  {.id = "a", .terms = from(1), .periods = 2},
                                  {.id = "d", .terms = from(2), .periods = 2},
                                  {.id = "e", .terms = from(0), .periods = 3},
                                  {.id = "a", .terms = from(1), .periods = 2}};
    lot_grouping g = grouping_of(items, COUNT(items));
    const lot_supplier_group *group = g.groups[0];
    const ptrdiff_t order[] = {3, 6, 2, 0};
    EXPECT_TRUE(g.group_count == 1 && group->member_count == 4 && group->account_count == 2);
    for (size_t i = 0; i < COUNT(order); i++) {
        EXPECT_SAME(group->members[i] - g.members, order[i]);
    }
    EXPECT_TRUE(group->accounts[0] == &g.accounts[1] && g.accounts[0].place == 2);
    EXPECT_TRUE(!g.members[4].joins && !g.members[4].mismatched);
    EXPECT_TRUE(!g.members[5].joins && g.members[5].mismatched == &g.accounts[0]);

    /* An item that is planned alone still counts in its supplier's group. */
    g.groups[0]->totals = (lot_group_totals){100, 3, {.cost = 120}, {.cost = 110}};
    g.accounts[0].cost = 10;
    g.accounts[1].cost = 5;
    lot_total_groups((const double[]){1, 2, 4, 8, 16, NAN, 32}, &g);
    EXPECT_TRUE(group->totals.cost == 116 && group->totals.each_alone.cost == 136);
    EXPECT_TRUE(group->totals.fixed_cycle.cost == 126 && g.cost == 15 && g.gap == 3);
}

START_TEST(too_little_memory_for_the_groups_is_reported) {
    lot_catalogue_item item = {.terms = from(0), .periods = 2};
    bool is_done = false;
    for (size_t size = 0; !is_done; size += 16) {
        EXPECT_TRUE(size < 100000);
        void *buffer = malloc(size + 1);
        lot_arena arena = lot_arena_like(&(lot_arena){0}, buffer, size);
        is_done =
            lot_form_groups(&terms, (lot_catalogue_item *[]){&item}, 1, &arena, &(lot_grouping){0});
        EXPECT_TRUE(is_done != arena.failed);
        free(buffer);
    }
}

void add_groups_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, accounts_follow_the_list_and_then_the_items_with_one_for_each_location);
    tcase_add_test(tests, an_item_with_two_suppliers_links_their_items_in_the_order_of_their_ids);
    tcase_add_test(tests, too_little_memory_for_the_groups_is_reported);
}
