#include "tests/fuzz/feasible.h"

#include <math.h>

#include "api/request/keys.h"

static const cJSON *find(const cJSON *object, const char *name) {
    const cJSON *member = object ? object->child : NULL;
    while (member && !api_spells(member->string, name)) {
        member = member->next;
    }
    return cJSON_IsNull(member) ? NULL : member;
}

typedef struct {
    const cJSON *own, *defaults;
} terms;

static double value(terms item, const char *name, int j, double otherwise) {
    const cJSON *node = find(item.own, name) ? find(item.own, name) : find(item.defaults, name);
    node = node && cJSON_IsArray(node) ? cJSON_GetArrayItem(node, j) : node;
    return !node || cJSON_IsNull(node) ? otherwise
           : cJSON_IsString(node)      ? strtod(node->valuestring, NULL)
                                       : node->valuedouble;
}

/* Checks the order rules. Returns whether the period had no room for one more smallest order. */
static bool check_order(terms item, int j, double order, double slack) {
    const double pack = round(value(item, "order_multiple", j, 0) * 1e6) / 1e6;
    const double least = value(item, "min_order", j, 0);
    const double most =
        j < value(item, "lead_time", j, 0) ? 0 : value(item, "capacity", j, INFINITY);
    REQUIRE(order >= 0 && order <= most + slack);
    REQUIRE(order == 0 || order >= least - slack);
    REQUIRE(pack == 0 || fabs(remainder(order, pack)) <= slack);
    return (order == 0 ? least : order) + pack >= most - slack;
}

static void check_plan(terms item, const cJSON *answer) {
    const terms result = {answer, NULL};
    const bool cumulative = find(item.own, "cumulative_demand");
    const int periods =
        cJSON_GetArraySize(find(item.own, cumulative ? "cumulative_demand" : "demand"));
    REQUIRE(periods > 0 && cJSON_GetArraySize(find(answer, "plan")) == periods);
    REQUIRE(cJSON_GetArraySize(find(answer, "inventory")) == periods);
    REQUIRE(value(result, "cost", 0, -1) >= 0);
    double balance = value(item, "initial_inventory", 0, 0);
    double size = fabs(balance);
    bool all_full = true;
    for (int j = 0; j < periods; j++) {
        const double order = value(result, "plan", j, NAN);
        const double receipt = value(item, "scheduled_receipts", j, 0);
        const double demand = value(item, "demand", j, 0);
        const double safety = value(item, "safety_stock", j, 0);
        balance += order + receipt - demand;
        size += order + receipt + fabs(demand) + safety;
        const double slack = 2e-6 + size * 1e-14;
        const double stock = balance - value(item, "cumulative_demand", j, 0);
        REQUIRE(fabs(stock - value(result, "inventory", j, NAN)) <= slack);
        all_full &= check_order(item, j, order, slack);
        /* Stock may be short only while the rules have allowed nothing more. */
        REQUIRE(stock >= safety - slack || (all_full && find(answer, "shortfalls")->child));
        REQUIRE(stock <= value(item, "max_inventory", j, INFINITY) + slack ||
                find(answer, "excesses")->child);
    }
}

void check_solution(const cJSON *request, const cJSON *answer) {
    check_plan((terms){request, NULL}, answer);
}

/* Whether the stock follows from one array of demand, with one order a period at most. */
static bool is_plain(terms item) {
    static const char *const others[] = {"sources", "max_order", "lost_sales", "expiring_stock",
                                         "expedite_within"};
    for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
        if (find(item.own, others[i]) || find(item.defaults, others[i])) {
            return false;
        }
    }
    const cJSON *receipts = find(item.own, "scheduled_receipts")
                                ? find(item.own, "scheduled_receipts")
                                : find(item.defaults, "scheduled_receipts");
    return !receipts || cJSON_IsNumber(receipts->child);
}

/* Whatever the rules, the orders add up to the plan, and stock is short only if that is said. */
static void check_orders(const cJSON *answer) {
    const cJSON *order = find(answer, "orders")->child;
    const cJSON *stock = find(answer, "inventory")->child;
    double period = 1;
    for (const cJSON *total = find(answer, "plan")->child; total;
         total = total->next, stock = stock->next, period++) {
        double listed = 0;
        for (; order && find(order, "period")->valuedouble == period; order = order->next) {
            listed += find(order, "quantity")->valuedouble;
            REQUIRE(find(order, "release_period")->valuedouble <= period &&
                    find(order, "release_period")->valuedouble >= 1);
        }
        REQUIRE(fabs(listed - total->valuedouble) <= 1e-10 * listed);
        REQUIRE(stock->valuedouble >= 0 || find(answer, "shortfalls")->child);
    }
    REQUIRE(!order);
}

void check_batch(const cJSON *request, const cJSON *answer) {
    const cJSON *item = find(request, "items")->child;
    const cJSON *result = find(answer, "items")->child;
    for (; item && result; item = item->next, result = result->next) {
        const terms asked = {item, find(request, "defaults")};
        if (find(result, "plan")) {
            check_orders(result);
        }
        if (find(result, "plan") && !find(request, "calendar") && is_plain(asked)) {
            check_plan(asked, result);
        }
    }
    REQUIRE(!item && !result);
    REQUIRE(!find(answer, "lower_bound") ||
            find(answer, "lower_bound")->valuedouble <= find(answer, "total_cost")->valuedouble);
}
