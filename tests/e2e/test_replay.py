"""The replay's figures are those of a buyer who sends a request in each period."""
import math
import random
from collections import Counter
from datetime import date, timedelta
from statistics import mean, stdev

from tests.support.service import SANITIZED, ServiceTest
from tests.support.stock_keeper import Books, cost_of, follow_history, total

WEEKS, REPLAYED = 70, 4 if SANITIZED else 12
TERMS = {"fixed_cost": 4, "holding_cost": 0.2, "shortage_cost": 6}
SUPPLIERS = {"far": {"fixed_cost": 25}, "near": {"min_value": 200, "small_order_fee": 9}}


def calendar_at(week):
    start = date(2026, 1, 5) + timedelta(7 * week)
    return {"start": str(start), "end": str(start + timedelta(7 * 15)), "period": "week"}


def invent(rng):
    return [{"id": i, "unit_cost": rng.randint(1, 9), "lead_time": rng.randint(0, 3),
             "order_multiple": rng.choice([1, 1, 6]), "min_order": rng.choice([0, 0, 10]),
             **({"supplier": list(SUPPLIERS)[i % 2]} if i < 8 else {}),
             "history": [1] + [None if rng.random() < 0.04 else rng.randint(0, 3 * i + 1)
                               for _ in range(WEEKS - 1)]} for i in range(14)]


def open_books(items):
    first = WEEKS - REPLAYED
    return [Books(sum(filter(None, item["history"][first:first + item["lead_time"]])))
            for item in items]


def figures(items, books, deliveries):
    """`deliveries` has the supplier and the value of each."""
    sums = total(books)
    terms = [(SUPPLIERS[supplier], value) for supplier, value in deliveries if supplier]
    return {"fill_rate": sums["served"] / sums["sales"], "mean_stock": sums["stock"] / REPLAYED,
            "mean_stock_value": sum(one.totals["stock"] * item["unit_cost"]
                                    for item, one in zip(items, books)) / REPLAYED,
            "orders": sums["orders"],
            "deliveries": len(terms) + sum(one.totals["orders"] for item, one in zip(items, books)
                                           if "supplier" not in item),
            "cost": cost_of(sums, TERMS) + sum(
                own.get("fixed_cost", 0) + own.get("small_order_fee", 0) * (value < 200)
                for own, value in terms)}


def follow_reorder_point(items, z):
    books, deliveries = open_books(items), Counter()
    for week in range(WEEKS - REPLAYED, WEEKS):
        for item, one in zip(items, books):
            recent = [units for units in item["history"][week - 13:week] if units is not None]
            lead, pack = item["lead_time"], item["order_multiple"]
            lacking = (mean(recent) * (lead + 1) + z * stdev(recent) * math.sqrt(lead + 1)
                       - one.stock - sum(one.due.values()))
            economic = math.sqrt(2 * TERMS["fixed_cost"] * mean(recent) / TERMS["holding_cost"])
            quantity = pack * math.ceil(max(lacking, economic, item["min_order"]) / pack - 1e-9)
            orders = [{"release_period": 1, "period": lead + 1, "quantity": quantity}]
            if one.follow(week, {"orders": orders * (lacking > 1e-6)}, item["history"][week] or 0):
                deliveries[item.get("supplier"), week, lead] += quantity * item["unit_cost"]
    return figures(items, books, [(key[0], value) for key, value in deliveries.items()])


class Replay(ServiceTest):
    def setUp(self):
        self.items = invent(random.Random(1))
        self.request = {"defaults": TERMS, "items": self.items, "effort": 0.1,
                        "suppliers": [{"id": name, **terms} for name, terms in SUPPLIERS.items()]}

    def replay(self, weeks=WEEKS, **keys):
        return self.service.post("/plan", {**self.request, "calendar": calendar_at(weeks),
                                           "replay": REPLAYED, **keys}).json

    def assert_figures(self, found, expected):
        self.assertEqual(list(found), list(expected))
        for key in found:
            self.assertAlmostEqual(found[key], expected[key], 5, key)

    def test_lotsize_does_what_a_buyer_who_follows_it_does(self):
        books = open_books(self.items)
        deliveries = [(supplier, value) for _, _, placed in follow_history(
            self.service, calendar_at, self.request, WEEKS - REPLAYED, books)
            for (supplier, _), value in placed.items()]
        self.assert_figures(self.replay()["replay"]["lotsize"],
                            figures(self.items, books, deliveries))

    def test_the_rule_is_the_reorder_point_at_the_least_z_that_serves_as_much(self):
        replay = self.replay()["replay"]
        z, wanted = replay["reorder_point"].pop("z"), replay["lotsize"]["fill_rate"]
        self.assert_figures(replay["reorder_point"], follow_reorder_point(self.items, z))
        self.assertGreaterEqual(replay["reorder_point"]["fill_rate"], wanted)
        self.assertLess(follow_reorder_point(self.items, z - 0.01)["fill_rate"], wanted - 1e-6)

    def test_only_the_known_history_counts_and_the_plan_stays_as_it_is(self):
        answer = self.replay()
        busy = [{**item, "initial_inventory": 50, "demand": [9] * 16,
                 "scheduled_receipts": [7] * 16} for item in self.items]
        late = [{**item, "history": item["history"] + [None] * 3} for item in self.items]
        self.assertEqual(self.replay(items=busy)["replay"], answer["replay"])
        self.assertEqual(self.replay(WEEKS + 3, items=late)["replay"], answer.pop("replay"))
        self.assertEqual(self.replay(replay=None), answer)

    def test_lines_replay_as_their_totals_do(self):
        items = [{**item, "history": [units or 0 for units in item["history"]]}
                 for item in self.items]
        lines = [{**item, "history": [
            {"date": str(date(2026, 1, 5) + timedelta(7 * week + week % 7)), "quantity": units}
            for week, units in enumerate(item["history"])]} for item in items]
        self.assertEqual(self.replay(items=lines)["replay"], self.replay(items=items)["replay"])

    def test_it_needs_a_history_that_is_longer(self):
        for keys, code in [({"replay": WEEKS}, "out_of_range"),
                           ({"replay": 9999}, "limit_exceeded"),
                           ({"items": [{"demand": []}]}, "missing_field")]:
            answer = self.replay(**keys)
            self.assertEqual((answer["code"], answer["pointer"]), (code, "/replay"))
