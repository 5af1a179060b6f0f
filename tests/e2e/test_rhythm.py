"""Runs on any day and at any grain: what is due, and what following it serves."""
import json
import os
import random
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta

from tests.e2e.test_cases import with_due_orders_entered
from tests.support.daily_buyer import SETTINGS, Shop
from tests.support.service import SANITIZED, ServiceTest, run

ROUNDS = int(os.environ.get("ROUNDS", 15 if SANITIZED else 120))
DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]


def some(rng, chance, **keys):
    return {key: value for key, value in keys.items() if rng.random() < chance}


def any_calendar(rng):
    start = date(2027, 3, 1) + timedelta(rng.randrange(40))
    period = rng.choice(["day", "week", "week", "month"])
    return {"start": str(start), "end": str(start + timedelta(rng.randint(100, 140))),
            "period": period, **(some(rng, 0.5, week_start="mon") if period == "week" else {}),
            **some(rng, 0.5, working_days=DAYS[:5], review_days=rng.choice([1, 3, 7, 14, 30])),
            **some(rng, 0.2, holidays=[str(start + timedelta(rng.randrange(20)))])}


def any_item(rng, start, has_history):
    def lines(first, last, most):
        return [{"date": str(start + timedelta(day)), "quantity": rng.randint(1, most)}
                for day in range(first, last) if rng.random() < chance]

    chance, most = rng.choice([0.1, 0.4, 0.9]), rng.choice([2, 9, 60])
    week = round(3.5 * chance * most) + 1
    lead = rng.choice([{"lead_time_days": rng.randint(0, 30)}, {"lead_time": rng.randint(0, 2)},
                       {"lead_time_working_days": rng.randint(0, 15)}])
    sales = {"history": lines(-150, 0, most), **some(rng, 0.2, demand=lines(-3, 10, most))}
    return {**(sales if has_history else {"demand": lines(0, 90, most)}), **lead,
            "initial_inventory": rng.randint(0, 4 * week), "holding_cost": 0.05, "unit_cost": 4,
            **some(rng, 0.7, fixed_cost=rng.choice([1, 5, 30])),
            **some(rng, 0.15, order_multiple=6, min_order=2 * week, lost_sales=True,
                   safety_stock=week, capacity=12 * week + 12, max_inventory=9 * week + 12)}


def any_request(seed):
    rng = random.Random(seed)
    calendar = any_calendar(rng)
    start = date.fromisoformat(calendar["start"])
    return {"calendar": calendar, "items": [any_item(rng, start, i % 3 > 0) for i in range(9)]}


def due_orders(answer, item):
    return [order for order in item["orders"] if order["release_date"] < answer["next_run"]]


class AnyRhythm(ServiceTest):
    def plan(self, request):
        answer = self.service.post("/plan", request).json
        self.assertEqual(answer["failed"], 0)
        return answer

    def test_a_second_run_changes_nothing(self):
        placed = 0
        for seed in range(ROUNDS):
            request = any_request(seed)
            first = self.plan(request)
            second = self.plan(with_due_orders_entered(request, first))
            for number, (before, item) in enumerate(zip(first["items"], second["items"])):
                placed += len(due_orders(first, before))
                with self.subTest(seed=seed, item=number):
                    self.assertEqual((due_orders(second, item), item.get("advice", [])), ([], []))
        self.assertGreater(placed, 3 * ROUNDS)

    def test_an_order_is_due_just_if_the_position_is_below_the_reorder_level(self):
        for seed in range(ROUNDS):
            request = any_request(seed)
            answer = self.plan(request)
            for number, item in enumerate(answer["items"]):
                if forecast := item.get("forecast"):
                    with self.subTest(seed=seed, item=number):
                        self.assertGreaterEqual(forecast["reorder_level"], 0)
                        if forecast["reorder_level"] > 0:
                            self.assertEqual(forecast["position"] < forecast["reorder_level"],
                                             bool(due_orders(answer, item)))

    def test_due_only_leaves_out_the_later_orders_and_nothing_else(self):
        for seed in range(ROUNDS // 5):
            request = {**any_request(seed), "effort": 0.1, "defaults": {"supplier": "s"},
                       "suppliers": [{"id": "s", "fixed_cost": 20 * (seed % 2)}]}
            whole, due = self.plan(request), self.plan({**request, "due_only": True})
            self.assertEqual(due["items"], [{**item, "orders": due_orders(whole, item)}
                                            for item in whole["items"]])
            self.assertEqual(due["total_cost"], whole["total_cost"])
            self.assertEqual(
                {delivery["period"] for delivery in due["suppliers"][0]["deliveries"]},
                {order["period"] for item in due["items"] for order in item["orders"]})


class Following(ServiceTest):
    def test_a_buyer_is_served_what_the_answer_says(self):
        """So few items and days leave about a point to chance. `make bench` follows more."""
        def follow(name):
            return Shop(lambda text: self.service.post("/plan", text.encode()).json,
                        SETTINGS[name], 1, 4 if SANITIZED else 40).follow(21 if SANITIZED else 210)

        names = [name for name in SETTINGS if SETTINGS[name].review_days > 1]
        with ThreadPoolExecutor(2) as pool:
            shops = dict(zip(names, pool.map(follow, names)))
        for name, shop in shops.items():
            with self.subTest(name):
                self.assertEqual(shop.changes, 0)
                if not SANITIZED:
                    self.assertAlmostEqual(shop.served, shop.promised, delta=0.03)
                    if not shop.setting.days_of_sales:
                        self.assertGreater(shop.served, shop.setting.fill_rate - 0.025)
        if not SANITIZED:
            self.assertLess(shops["by day"].days_of_stock, 1.1 * shops["by week"].days_of_stock)


class Tables(ServiceTest):
    HISTORY = "SKU,W1,W2,W3,W4\na,10,10,10,10\nb,5,5,5,5\n"

    def plan(self, **fields):
        return self.service.tables(**{"history": self.HISTORY, "start": "2027-03-01",
                                      "holding_cost": 1, **fields}).json

    def test_the_keys_of_a_rhythm_are_fields_and_columns(self):
        request = self.plan(
            items="SKU,Discontinued,Lead time std dev (days)\na,Yes,2\nb,0,\n", format="request",
            sources="SKU,Supplier,lead_time_sd_days\nb,x,3\n", review_days=14, due_only="true")
        a, b = request["items"]
        self.assertEqual((request["calendar"]["review_days"], request["due_only"]), (14, True))
        self.assertEqual((a["discontinued"], a["lead_time_sd_days"]), (True, 2))
        self.assertEqual((b["discontinued"], b["sources"][0]["lead_time_sd_days"]), (False, 3))
        a, b = self.service.post("/plan", request).json["items"]
        self.assertEqual((len(a["orders"]), len(b["orders"]) > 0), (0, True))

    def test_a_discontinued_column_of_other_values_is_warned_of(self):
        for value in "2026-01-31", "-1", "soon":
            answer = self.plan(items=f"SKU,Discontinued\na,{value}\nb,0\n")
            self.assertEqual(answer["failed"], 0)
            self.assertEqual([(warning["code"], warning["column"])
                              for warning in answer["warnings"]],
                             [("unused_column", "Discontinued")])

    def test_a_discontinued_column_that_says_no_is_never_warned_of(self):
        for fields in [{"stock": "SKU,Qty,Discontinued\na,1,No\n"},
                       {"items": "SKU,Discontinued\na,No\n", "history": "",
                        "demand": self.HISTORY}]:
            self.assertEqual(self.plan(strict="true", **fields)["failed"], 0)

    def test_an_item_that_the_stock_table_leaves_out_may_have_been_out_of_stock(self):
        history = "SKU," + ",".join(f"W{week}" for week in range(1, 41)) + "\n" + "".join(
            f"{name}{',9' * 28}{',0' * 12}\n" for name in "ab")
        a, b = self.plan(history=history, stock="SKU,Qty\nb,5\n")["items"]
        self.assertEqual([item["notes"][0]["code"] for item in (a, b)],
                         ["assumed_stockout", "stopped_selling"])

    def test_the_command_says_when_no_stock_is_given(self):
        for item, is_said in [({"history": [3, 4]}, True), ({"demand": [3]}, False),
                              ({"history": [3, 4], "initial_inventory": 0}, False)]:
            done = run("plan", "-", input=json.dumps({"items": [item], "calendar": {
                "start": "2027-03-01", "end": "2027-03-07", "period": "week"}}).encode())
            self.assertEqual(b"No stock is given" in done.stderr, is_said)
