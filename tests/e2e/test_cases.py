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
    return [case for name in ("plan", "fractions", "dates", "rules", "suppliers", "planning-again")
            for case in load(name)]


class Cases(ServiceTest):
    def assert_holds(self, actual, expected):
        if isinstance(expected, dict):
            for key, value in expected.items():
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
                self.assert_holds(self.service.post("/plan", case["request"]).json, case["expect"])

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
