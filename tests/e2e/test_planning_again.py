"""Orders that a buyer can follow, run after run."""
import itertools
import json
import random
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

from tests.support import buyer, samples
from tests.support.service import SANITIZED, ServiceTest, run

WORKING_WEEK = ["mon", "tue", "wed", "thu", "fri"]


def line(day, quantity, **more):
    return {"date": f"2027-03-{day:02}", "quantity": quantity, **more}


class Following(ServiceTest):
    def follow(self, seed, periods, run_days):
        rng = random.Random(seed)
        items, terms = buyer.make_catalogue(
            rng, [samples.weekly_demand(rng, 24) for _ in range(12)],
            [(40, None, None), (10, 2, None), (0, 3, 0.05), (0, None, None)])
        holidays = [buyer.MONDAY + timedelta(day) for day in rng.sample(range(1, 100), 6)]
        holidays += [buyer.MONDAY + timedelta(35 + day) for day in range(5)]
        return buyer.Buyer(
            items, terms, lambda **form: self.service.tables(**form, format="csv").rows, holidays,
            effort=0.1, **periods).follow(4 if SANITIZED else 9, run_days)

    def test_no_reachable_need_is_late_and_no_minimum_is_broken_in_silence(self):
        ways = list(itertools.product(
            [{"period": "day"}, {"period": "week"}, {"period": "week", "week_start": "mon"},
             {"period": "week", "week_start": "sun"}, {"period": "month"}],
            [buyer.DAILY, buyer.TWICE_A_WEEK, buyer.WEEKLY]))
        with ThreadPoolExecutor(2) as pool:
            all_books = pool.map(lambda seed: self.follow(seed, *ways[seed]), range(len(ways)))
        for (periods, run_days), books in zip(ways, all_books):
            with self.subTest(periods=periods, run_days=run_days):
                self.assertEqual((books.late, books.unwarned), (0, []))
                self.assertGreater(books.ordering, 0)
                if periods != {"period": "week"}:
                    self.assertLessEqual(books.advice.total(), 0.05 * books.open_lines)


class Days(ServiceTest):
    def plan(self, *items, calendar=(), **keys):
        return self.service.post("/plan", {
            "calendar": {"start": "2027-03-01", "end": "2027-03-28", "period": "week",
                         "working_days": WORKING_WEEK, **dict(calendar)},
            "defaults": {"holding_cost": 1}, "items": items, **keys}).json["items"]

    def assert_orders(self, item, *orders):
        self.assertEqual([(int(o["release_date"][-2:]), int(o["date"][-2:]), o["quantity"])
                          for o in item["orders"]], list(orders))

    def test_a_need_before_its_periods_first_working_day_comes_in_the_period_before(self):
        item, = self.plan({"demand": [line(8, 10), line(10, 4)]},
                          calendar={"holidays": ["2027-03-08"]})
        self.assert_orders(item, (1, 1, 10), (9, 9, 4))
        self.assertEqual((item["status"], item["inventory"]), ("ok", [10, 0, 0, 0]))

    def test_a_return_does_not_serve_the_need_before_it(self):
        item, = self.plan({"demand": [line(9, 10), line(12, -10)]})
        self.assert_orders(item, (8, 8, 10))

    def test_only_what_comes_before_the_first_arrival_is_short_or_lost(self):
        item = {"demand": [line(2, 3), line(5, 10)], "lead_time_days": 3}
        owed, lost = self.plan(item, {**item, "lost_sales": True})
        self.assert_orders(owed, (1, 4, 13))
        self.assert_orders(lost, (1, 4, 10))
        self.assertEqual([entry["quantity"] for entry in owed["shortfalls"] + lost["lost"]], [3, 3])
        self.assertEqual(lost["shortfalls"], [])

    def test_a_total_for_the_period_is_needed_from_its_first_day(self):
        item, = self.plan({"demand": [10, 0, 0, 0], "lead_time_days": 1})
        self.assert_orders(item, (5, 8, 10))

    def test_a_cheap_source_that_is_too_late_for_the_need_is_not_taken(self):
        item, = self.plan({"demand": [line(3, 10)], "sources": [
            {"supplier": "slow", "unit_cost": 1, "lead_time_days": 4},
            {"supplier": "fast", "unit_cost": 9, "lead_time_days": 1}]})
        self.assertEqual((item["status"], item["orders"][0]["supplier"]), ("ok", "fast"))

    def test_the_suppliers_other_items_join_an_order_inside_a_period(self):
        common = {"supplier": "s", "unit_cost": 1, "holding_cost": 0.1}
        short, other = self.plan({**common, "demand": [line(5, 10)], "lead_time_days": 1},
                                 {**common, "demand": [line(9, 10)], "lead_time_days": 3},
                                 suppliers=[{"id": "s", "fixed_cost": 50}])
        self.assert_orders(short, (1, 2, 10))
        self.assert_orders(other, (1, 4, 10))

    def test_of_two_open_orders_in_a_period_the_later_is_postponed(self):
        item, = self.plan({"demand": [line(9, 10), line(23, 10)], "scheduled_receipts": [
            line(12, 10, id="late"), line(8, 10, id="early")]})
        self.assertEqual([(a["action"], a["id"]) for a in item["advice"]], [("postpone", "late")])

    def test_a_lot_serves_the_needs_up_to_its_last_day(self):
        item, = self.plan({"demand": [line(3, 4), line(4, 6)], "initial_inventory": 10,
                           "expiring_stock": [line(3, 10)]})
        self.assertEqual((item["expired"][0]["quantity"], item["plan"][0]), (6, 6))


class Suppliers(ServiceTest):
    def advice(self, terms, *items):
        answer = self.service.post("/plan", {
            "suppliers": [{"id": "s", **terms}],
            "defaults": {"supplier": "s", "unit_cost": 10, "holding_cost": 1},
            "items": [{"demand": demand, "scheduled_receipts": [sum(demand), 0, 0]}
                      for demand in items]}).json
        return [[advice["to_period"] for advice in item["advice"]] for item in answer["items"]]

    def test_postponing_must_pay_for_freight_and_fees_and_keep_minimums(self):
        """30 units that wait for two periods cost 60."""
        for terms, items, expected in [
                ({"fixed_cost": 59}, ([10, 0, 0], [0, 0, 30]), [[], [3]]),
                ({"fixed_cost": 61}, ([10, 0, 0], [0, 0, 30]), [[], []]),
                ({"fixed_cost": 61}, ([10, 0, 0], [0, 0, 30], [0, 0, 1]), [[], [3], [3]]),
                ({"fixed_cost": 500}, ([0, 10, 0], [0, 0, 30]), [[2], [2]]),
                ({"min_value": 200}, ([10, 0, 0], [0, 0, 30]), [[], []]),
                ({"min_value": 400}, ([50, 0, 0], [0, 0, 30]), [[], []]),
                ({"min_value": 400, "small_order_fee": 59}, ([50, 0, 0], [0, 0, 30]), [[], [3]]),
                ({"min_value": 400, "small_order_fee": 61}, ([50, 0, 0], [0, 0, 30]), [[], []])]:
            with self.subTest(terms=terms, items=items):
                self.assertEqual(self.advice(terms, *items), expected)

    def test_the_order_of_the_items_changes_no_plan(self):
        rng = random.Random(1)
        for kind in samples.SUPPLIER_KINDS:
            request = samples.supplier_request(
                rng, kind, [samples.weekly_demand(rng, 26) for _ in range(12)])
            items = [{**item, "id": i} for i, item in enumerate(request["items"])]
            first, second = (
                sorted(self.service.post("/plan", {**request, "items": order, "effort": 0.1})
                       .json["items"], key=lambda item: item["id"])
                for order in (items, rng.sample(items, len(items))))
            self.assertEqual(first, second)

    def test_the_order_of_equal_sources_changes_no_order(self):
        first, second = (self.service.tables(
            demand="item,W1,W2\na,5,5\n", sources="item,supplier,unit_cost\n" + rows,
            format="csv").body for rows in ("a,x,1\na,y,1\n", "a,y,1\na,x,1\n"))
        self.assertEqual(first, second)

    def test_the_summary_gives_a_gap_only_of_the_total_that_it_shows(self):
        rng = random.Random(2)
        request = samples.supplier_request(
            rng, "minimum", [samples.weekly_demand(rng, 26) for _ in range(12)])
        for continues in False, True:
            body = {**request, "effort": 0.1, "defaults": {"demand_continues": continues}}
            done = run("plan", "-", "--format=json", input=json.dumps(body).encode())
            self.assertGreater(json.loads(done.stdout)["suppliers"][0]["gap"], 0)
            self.assertEqual(b"above the least possible" in done.stderr, not continues)


class FirstLot(ServiceTest):
    def test_steady_demand_begins_with_the_best_lot_at_any_horizon(self):
        """The best cycle t has the least fixed / t + holding · demand · (t − 1) / 2."""
        for demand, fixed, holding, least in itertools.product(
                [1, 5, 33], [11, 23, 130], [1, 0.3], [1, 6]):
            best = demand * min(range(least, 99),
                                key=lambda t: fixed / t + holding * demand * (t - 1) / 2)
            item = {"holding_cost": holding, "min_order": least * demand * (least > 1),
                    "demand_continues": True}
            alone = self.service.post("/plan", {"items": [
                {**item, "fixed_cost": fixed, "demand": [demand] * n} for n in range(1, 30)]})
            supplied = self.service.post("/plan", {
                "suppliers": [{"id": n, "fixed_cost": fixed} for n in range(4, 12)],
                "items": [{**item, "supplier": n, "demand": [demand] * n} for n in range(4, 12)]})
            with self.subTest(demand=demand, fixed=fixed, holding=holding, least=least):
                self.assertEqual({entry["plan"][0] for answer in (alone, supplied)
                                  for entry in answer.json["items"]}, {best})
