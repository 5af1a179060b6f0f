"""A change of unit changes neither the cost nor the status."""
import math
import random

from tests.support import samples
from tests.support.service import ServiceTest

QUANTITIES = {"demand", "initial_inventory", "safety_stock", "scheduled_receipts", "min_order",
              "order_multiple", "max_order", "capacity", "max_inventory", "from", "quantity"}
PRICES = {"unit_cost", "holding_cost"}


def restated(value, factor, places, key=None):
    if isinstance(value, dict):
        return {name: restated(inner, factor, places, name) for name, inner in value.items()}
    if isinstance(value, list):
        return [restated(inner, factor, places, key) for inner in value]
    if key in QUANTITIES and value is not None:
        return round(value * factor, places)
    return value / factor if key in PRICES else value


class Units(ServiceTest):
    def plan(self, items):
        return self.service.post("/plan", {"items": items}).json["items"]

    def test_a_change_of_unit(self):
        rng = random.Random(8)
        items = [samples.tangled_item(rng, rng.randint(1, 7)) for _ in range(900)]
        whole = self.plan(items)
        self.assertEqual({item["status"] for item in whole}, {"ok", "warning"})
        for factor in 1 / 3, 1 / 12, 100 / 7, 0.45359237, 1 / 0.45359237, math.pi:
            for places in 9, 17:
                others = self.plan(restated(items, factor, places))
                for item, one, other in zip(items, whole, others, strict=True):
                    case = factor, places, item
                    self.assertEqual(other["status"], one["status"], case)
                    self.assertAlmostEqual(other["cost"], one["cost"], msg=case,
                                           delta=one["cost"] * (1e-8 if places == 9 else 1e-11))
                    self.assertAlmostEqual(sum(other["plan"]), sum(one["plan"]) * factor,
                                           delta=1e-6, msg=case)

    def test_a_millionth_counts_but_its_rounding_does_not(self):
        for need, pack, packs in [(100.000001, 25, 5), (100.000001, 33.333333333, 4),
                                  (66.666667, 33.333333333, 2), (1.0000004, 1, 1),
                                  (45.359238, 11.33980925, 5),
                                  (34.019428, 11.33980925, 3), (3e6, 1 / 3, 9e6)]:
            item, = self.plan([{"demand": [need], "order_multiple": pack}])
            self.assertEqual(item["orders"][0]["packs"], packs, (need, pack))
        item, = self.plan([{"demand": [100.000001], "capacity": 100, "order_multiple": 1 / 3}])
        self.assertEqual(item["shortfalls"], [{"period": 1, "quantity": 0.000001}])
