"""Plans again every week, and releases only the first period's order."""
from tests.bench.table import heading, row
from tests.support.samples import RULES, repeated

WEEKS, HOLDING, ITEMS, ADDED = 104, 0.25, 150, 26


def simulate(service, demands, order_cost, view, rule=None, looks_on=False):
    """The cost of ordering and carrying. The weeks in view end where the demand does."""
    stocks, cost = [0] * len(demands), 0
    for week in range(WEEKS):
        goes_on = looks_on and week + view < WEEKS
        seen = [demand[week:week + view] for demand in demands]
        if rule and goes_on:
            seen = [weeks + [round(sum(weeks) / len(weeks), 3)] * ADDED for weeks in seen]
        due = [i for i, weeks in enumerate(seen) if stocks[i] < weeks[0]]
        answer = service.post("/plan", {
            "defaults": {"fixed_cost": order_cost, "holding_cost": HOLDING,
                         "demand_continues": goes_on and not rule},
            "compare": [rule] if rule else [],
            "items": [{"demand": seen[i], "initial_inventory": stocks[i]} for i in due]}).json
        for i, item in zip(due, answer["items"]):
            stocks[i] += (item["baselines"][rule] if rule else item)["plan"][0]
        stocks = [round(stock - weeks[0], 6) for stock, weeks in zip(stocks, seen)]
        cost += order_cost * len(due) + HOLDING * sum(stocks)
    return cost


def weekly_use(rows, service):
    demands = [repeated(line, WEEKS) for line in rows[:ITEMS]]
    heading("order cost", "weeks in view", "exact, `demand_continues`", "exact",
            *(f"`{rule}`" for rule in RULES), "best rule, demand continued", "below every rule")
    for order_cost in 60, 200:
        best = service.post("/plan", {
            "defaults": {"fixed_cost": order_cost, "holding_cost": HOLDING},
            "items": [{"demand": demand} for demand in demands]}).json["total_cost"]
        for view in 4, 8, 13, 26:
            def above_best(*policy):
                return 100 * (simulate(service, demands, order_cost, view, *policy) / best - 1)

            ours, rules = above_best(None, True), [above_best(rule) for rule in RULES]
            cells = [ours, above_best(), *rules, min(above_best(rule, True) for rule in RULES[1:])]
            row(str(order_cost), str(view), *(f"{cell:.1f} %" for cell in cells),
                "yes" if ours < min(rules) else "MISSED")
