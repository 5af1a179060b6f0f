"""The replay's figures are those of a buyer who sends a request at each run."""
import random
from datetime import date, timedelta

from tests.support.daily_buyer import DAYS_A_PERIOD, Setting, replay_beside_books
from tests.support.service import SANITIZED, ServiceTest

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


class Replay(ServiceTest):
    def setUp(self):
        self.items = invent(random.Random(1))
        self.request = {"defaults": TERMS, "items": self.items, "effort": 0.1,
                        "suppliers": [{"id": name, **terms} for name, terms in SUPPLIERS.items()]}

    def replay(self, weeks=WEEKS, **keys):
        return self.service.post("/plan", {**self.request, "calendar": calendar_at(weeks),
                                           "replay": REPLAYED, **keys}).json

    def test_lotsize_does_what_a_buyer_who_follows_it_does(self):
        days = 7 * REPLAYED
        for setting in [Setting(fill_rate=0.8), Setting(period="day", review_days=5, lead_time=3),
                        Setting(review_days=3, lead_time=10),
                        # Whole weeks, so that each run has as many periods, as in a replay.
                        Setting(review_days=3, lead_time=10, calendar={"week_start": "mon"},
                                horizon_days=168),
                        Setting(review_days=14, supplier={"fixed_cost": 60})]:
            replay, shop = replay_beside_books(
                lambda text: self.service.post("/plan", text.encode()).json, setting, 1, 12, days)
            stock, orders = shop.total("stock"), shop.total("orders")
            expected = {"fill_rate": shop.total("sold") / shop.total("wanted"), "orders": orders,
                        "mean_daily_stock": stock / days, "mean_stock_value": 10 * stock / days,
                        "cost": 0.008 * stock + setting.fixed_cost * orders
                        + setting.supplier.get("fixed_cost", 0) * len(shop.deliveries)}
            self.assertEqual(replay["periods"], days / DAYS_A_PERIOD[setting.period])
            self.assertGreaterEqual(*(replay[way]["fill_rate"]
                                      for way in ("reorder_point", "lotsize")))
            for key, value in expected.items():
                with self.subTest(key, setting=setting):
                    self.assertAlmostEqual(replay["lotsize"][key], value, 5)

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
            {"date": str(date(2026, 1, 5) + timedelta(7 * week)), "quantity": units}
            for week, units in enumerate(item["history"])]} for item in items]
        self.assertEqual(self.replay(items=lines)["replay"], self.replay(items=items)["replay"])

    def test_it_needs_a_history_that_is_longer(self):
        for keys, code in [({"replay": WEEKS}, "out_of_range"),
                           ({"replay": 9999}, "limit_exceeded"),
                           ({"replay": 200, "items": [{"history": [1] * 201}],
                             "calendar": {**calendar_at(0), "review_days": 1}}, "limit_exceeded"),
                           ({"items": [{"demand": []}]}, "missing_field")]:
            answer = self.replay(**keys)
            self.assertEqual((answer["code"], answer["pointer"]), (code, "/replay"))
