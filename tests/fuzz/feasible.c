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

void check_batch(const cJSON *request, const cJSON *answer) {
    const cJSON *item = find(request, "items")->child;
    const cJSON *result = find(answer, "items")->child;
    for (; item && result; item = item->next, result = result->next) {
        if (!find(result, "error")) {
            check_plan((terms){item, find(request, "defaults")}, result);
        }
    }
    REQUIRE(!item && !result);
}
