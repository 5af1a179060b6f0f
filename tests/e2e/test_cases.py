"""Known answers. A case with authors' names is their published instance."""
import json
import random
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tests.support import milp, samples
from tests.support.service import ServiceTest


def load(name):
    return json.loads((Path(__file__).parent / "cases" / f"{name}.json").read_text())


def plan_cases():
    return [case for name in ("plan", "fractions", "dates", "rules", "suppliers", "planning-again",
                              "rhythm", "forecasts") for case in load(name)]


def with_due_orders_entered(request, answer):
    items = [{**item, "scheduled_receipts": item.get("scheduled_receipts", []) + [
        {"date": order["date"], "quantity": order["quantity"]} for order in planned["orders"]
        if order["release_date"] < answer["next_run"]]}
        for item, planned in zip(request["items"], answer["items"], strict=True)]
    return {**request, "items": items}


class Cases(ServiceTest):
    def matches(self, actual, expected):
        try:
            self.assert_holds(actual, expected)
        except (AssertionError, KeyError):
            return False
        return True

    def assert_condition(self, actual, name, value):
        """A key that begins with $ is a condition on the value itself."""
        if name == "$between":
            self.assertTrue(value[0] <= actual <= value[1], (actual, value))
        elif name == "$sum":
            self.assert_holds(sum(one["quantity"] if isinstance(one, dict) else one
                                  for one in actual), value)
        elif name == "$all":
            for one in value:
                self.assert_holds(actual, one)
        elif name == "$part":
            self.assert_holds(actual[value[0] - 1:value[1]], value[2])
        else:
            self.assertEqual(any(self.matches(one, value) for one in actual),
                             {"$has": True, "$lacks": False}[name], (actual, value))

    def assert_holds(self, actual, expected):
        if isinstance(expected, dict):
            for key, value in expected.items():
                if key.startswith("$"):
                    self.assert_condition(actual, key, value)
                elif key in actual or not (isinstance(value, dict) and "$lacks" in value):
                    self.assert_holds(actual[key], value)
        elif isinstance(expected, list):
            self.assertEqual(len(actual), len(expected))
            for one, other in zip(actual, expected):
                self.assert_holds(one, other)
        elif isinstance(expected, (int, float)):
            self.assertAlmostEqual(actual, expected, delta=1e-9 * abs(expected))
        else:
            self.assertEqual(actual, expected)

    def test_solve_by_both_methods(self):
        for case in load("solve"):
            for method in "auto", "scan":
                with self.subTest(case["name"], method=method):
                    answer = self.service.post("/solve", {**case["request"], "method": method})
                    self.assert_holds(answer.json, case["expect"])

    def test_plan(self):
        for case in plan_cases():
            with self.subTest(case["name"]):
                answer = self.service.post("/plan", case["request"]).json
                self.assert_holds(answer, case["expect"])
                if case.get("again"):
                    request = with_due_orders_entered(case["request"], answer)
                    for item in self.service.post("/plan", request).json["items"]:
                        self.assertFalse(item.get("advice"))
                        self.assertTrue(all(order["release_date"] >= answer["next_run"]
                                            for order in item["orders"]))

    def test_refusals(self):
        for case in load("refusals"):
            with self.subTest(case["name"]):
                answer = self.service.post(case["route"], case.get("request", case.get("body")))
                self.assert_holds(answer.json, case["expect"])
                self.assertEqual(answer.status, case["expect"]["status"])
                self.assertEqual(answer.headers["Content-Type"], "application/problem+json")

    def test_longer_items_cost_what_cbc_proves(self):
        rng = random.Random(3)
        items = [samples.mixed_item(rng, samples.weekly_demand(rng, rng.randint(14, 20)))
                 for _ in range(40)]
        items += [{**item, "max_inventory": item["safety_stock"] + 2} for item in items[:8]]

        def optimum(item):
            excess = round(milp.run_cbc(item, None, 100)[0])
            return excess, milp.run_cbc(item, excess, 100)[0]

        with ThreadPoolExecutor(2) as pool:
            optima = list(pool.map(optimum, items))
        answers = self.service.post("/plan", {"items": items}).json["items"]
        self.assertTrue(any(excess for excess, _ in optima))
        for item, answer, (excess, cost) in zip(items, answers, optima, strict=True):
            self.assertEqual(sum(e["quantity"] for e in answer["excesses"]), excess, item)
            self.assertAlmostEqual(answer["cost"], cost, delta=1e-7 * cost, msg=item)
