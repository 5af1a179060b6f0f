"""From past sales to orders, followed period by period."""
import json
import math
import random
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta

from tests.support import buyer
from tests.support.service import ROOT, SANITIZED, Service, ServiceTest
from tests.support.stock_keeper import cost_of, draws, follow_known_demand

START = date(2027, 3, 1)
CALENDAR = {"start": str(START), "end": "2027-08-29", "period": "week"}
COSTS = {"fixed_cost": 20, "holding_cost": 0.05}
CASES = json.loads((ROOT / "tests/e2e/cases/known-demand.json").read_text())


def weeks_ago(count, day=0):
    return str(START - timedelta(7 * count - day))


class History(ServiceTest):
    def plan(self, *items, calendar=(), **keys):
        return self.service.post("/plan", {"calendar": {**CALENDAR, **dict(calendar)},
                                           "defaults": COSTS, "items": items, **keys}).json

    def means(self, *items, **keys):
        return [item["forecast"]["mean"] for item in self.plan(*items, **keys)["items"]]

    def test_what_is_not_known_is_not_taken_for_0(self):
        half_a_week = {"from": weeks_ago(1), "to": weeks_ago(1, 3)}
        for mean in self.means(
                {"history": [0] * 30 + [14] * 8}, {"history": [14] * 8 + [None] * 30},
                {"history": [14] * 8 + [0, 0],
                 "stockouts": [{"from": weeks_ago(2), "to": str(START)}]},
                {"history": [14] * 8 + [6], "stockouts": [half_a_week]}):
            self.assertAlmostEqual(mean, 14, 1)

    def test_an_old_history_still_counts_unless_the_others_have_gone_on(self):
        old = {"history": [14] * 20 + [None] * 150}
        self.assertEqual(self.means(old) + self.means(old, {"history": [3] * 9}), [14, 0, 3])

    def test_lines_days_and_weeks_give_the_same_forecast(self):
        rng = random.Random(1)
        days = [rng.randint(1, 9) for _ in range(140)]
        lines = [{"date": str(START - timedelta(140 - i)), "quantity": q}
                 for i, q in enumerate(days)]
        lines += [{"date": weeks_ago(2), "quantity": q} for q in (500, -500)]
        weekly, = self.means({"history": [sum(days[i:i + 7]) for i in range(0, 140, 7)]})
        self.assertEqual(self.means({"history": lines}), [weekly])
        by_day = self.plan({"history": days}, calendar={
            "period": "day"})["items"][0]
        for found in by_day["forecast"]["demand"][:7]:
            self.assertAlmostEqual(found, weekly / 7, 1)

    def test_a_mistyped_year_changes_nothing_but_brings_a_warning(self):
        weeks = [weeks_ago(count) for count in range(12, 0, -1)]

        def plans(days):
            lines = [{"date": day, "quantity": 35} for day in days]
            table = "item,date,quantity\n" + "".join(f"a,{day},35\n" for day in days)
            wide = f"item,{','.join(days)}\na{',35' * len(days)}\n"
            return [self.plan({"history": lines}),
                    *(self.service.tables(history=text, **COSTS, **start).json
                      for text in (table, wide) for start in ({}, {"start": START}))]

        for stray in "2072-02-10", "2028-02-08", "2026-02-08", "1927-02-08":
            for found, right in zip(plans(weeks + [stray]), plans(weeks), strict=True):
                self.assertEqual((found["items"], right.get("warnings")), (right["items"], None))
                warning, = found["warnings"]
                self.assertEqual((warning["code"], warning["detail"][:10]),
                                 ("doubtful_value", stray))
                self.assertIn(warning.get("pointer") or (warning["row"], warning["column"]),
                              ["/items/0/history/12", (14, "date"), (1, stray)])

    def test_a_line_among_the_periods_of_other_items_is_not_stray(self):
        lines = [{"date": weeks_ago(count), "quantity": 5} for count in [60, *range(1, 12)]]
        self.assertNotIn("warnings", self.plan({"history": lines}, {"history": [5] * 70}))

    def test_months_are_spread_over_weeks_by_their_days(self):
        lines = [{"date": f"2026-{month:02}-01", "quantity": 310} for month in range(7, 13)]
        item, = self.plan({"history": lines}, calendar={"start": "2027-01-04"})["items"]
        self.assertEqual(item["forecast"]["demand"][:5], [70, 70, 70, 70, 77.5])

    def test_unusual_items(self):
        rng = random.Random(2)
        usual = [rng.randint(7, 13) for _ in range(60)]
        never, stopped, one_off, new, rare = (
            self.plan({"history": history})["items"][0] for history in (
                [0] * 20, usual + [0] * 13, usual + [900, 10], [9, 11, 10],
                ([0] * 22 + [1]) * 7 + [0] * 9))
        for item, code in (never, "no_history"), (stopped, "stopped_selling"):
            self.assertEqual((item["orders"], item["notes"][0]["code"]), ([], code))
        self.assertEqual(one_off["notes"][0]["code"], "one_off_sale")
        for item in one_off, new:
            self.assertAlmostEqual(item["forecast"]["mean"], 10, delta=1)
            self.assertLess(item["forecast"]["safety_stock"][0], 10)
        self.assertAlmostEqual(rare["forecast"]["mean"], 1 / 23, delta=0.015)
        self.assertEqual((rare["orders"][0]["period"], rare["status"]), (1, "ok"))

    def test_known_orders_are_never_dropped(self):
        item = {"history": [0, 1] * 20, "lead_time": 2, "fixed_cost": 0, "shortage_cost": 0.001,
                "demand": [{"date": "2027-03-03", "quantity": 4},
                           {"date": "2027-04-07", "quantity": 3}]}
        found, = self.plan(item)["items"]
        self.assertEqual([(o["period"], o["quantity"]) for o in found["orders"]], [(3, 4), (6, 3)])
        self.assertEqual([(s["period"], s["quantity"]) for s in found["shortfalls"]],
                         [(1, 4), (2, 4)])

    def test_forecast_that_no_order_can_reach_is_dropped_unless_sales_wait(self):
        item = {"history": [10] * 40, "lead_time": 2, "fixed_cost": 0, "safety_stock": 0}
        lost, owed = self.plan(item, {**item, "lost_sales": False})["items"]
        self.assertEqual((lost["plan"][2], lost["shortfalls"], owed["plan"][2]), (10, [], 30))

    def test_a_given_safety_stock_is_kept_or_is_a_floor(self):
        item = {"demand": [100] * 26, "demand_sd": 30, "lead_time": 1, "initial_inventory": 105,
                "fixed_cost": 0}
        free, kept, floor, low = (found["forecast"] for found in self.plan(
            item, {**item, "safety_stock": 5}, {**item, "safety_stock": 90, "fill_rate": 0.95},
            {**item, "safety_stock": 5, "fill_rate": 0.95})["items"])
        self.assertEqual((kept["safety_stock"][3], floor["safety_stock"][3], low), (5, 90, free))
        self.assertTrue(kept["fill_rate"] < free["fill_rate"] == 0.95 < floor["fill_rate"])
        dips = self.plan(item, {**item, "safety_stock": 9})["items"]
        self.assertEqual([len(found["shortfalls"]) for found in dips], [0, 1])

    def test_refusals(self):
        for item, code, pointer in [
                ({"history": [1], "fill_rate": 97}, "out_of_range", "fill_rate"),
                ({"demand": [1] * 26, "fill_rate": 0.9}, "missing_field", "fill_rate"),
                ({"history": [1], "fill_rate": 0.9, "shortage_cost": 1}, "conflicting_fields",
                 "shortage_cost"),
                ({"history": [1], "demand_sd": 1}, "conflicting_fields", "demand_sd"),
                ({"history": [{"period": 1, "quantity": 1}]}, "missing_field", "history/0"),
                ({"history": [1] * 10001}, "limit_exceeded", "history"),
                ({"history": [1], "stockouts": [{"from": "2027-02-02", "to": "2027-02-01"}]},
                 "out_of_range", "stockouts/0/to")]:
            error = self.plan(item)["items"][0]["error"]
            self.assertEqual((error["code"], error["pointer"]), (code, f"/items/0/{pointer}"))
        error = self.service.post("/plan", {"items": [{"history": [1]}]}).json["items"][0]["error"]
        self.assertIn("calendar", error["detail"])

    def test_neither_order_nor_threads_change_a_byte(self):
        rng = random.Random(3)
        items = [{"id": i, "group": i % 3, "supplier": i % 40, "history": [
            rng.randint(0, 1 + i % 30 * (1 + (week % 52 > 40))) for week in range(120)]}
            for i in range(60 if SANITIZED else 400)]
        request = {"calendar": CALENDAR, "defaults": COSTS, "replay": 2, "effort": 0.1,
                   "suppliers": [{"id": 1, "fixed_cost": 30}]}
        answer = self.service.post("/plan", {**request, "items": items})
        with Service("--threads", "5") as other:
            self.assertEqual(other.post("/plan", {**request, "items": items}).body, answer.body)
        backwards = self.service.post("/plan", {**request, "items": items[::-1]}).json
        self.assertEqual(backwards["items"][::-1], answer.json["items"])

    def test_tables_plan_as_their_request_does(self):
        days = [weeks_ago(count) for count in (5, 4, 3, 2)]
        wide = f"SKU,{','.join(days)}\na,4,NA,6,5\nb,,,1.5,2\n"
        long = f"SKU,Order date,Ship date,Qty,Status\na,{days[0]},,9,Closed\na,2027-02-25,,3,Paid\n"
        for history, fields in [(wide, {}), (wide, {"start": START}), (long, {"start": START}),
                                (wide, {"start": "2027-02-24", "period": "day"}),
                                ("SKU,W1,W2,W4\na,4,5,6\n", {"start": START}),
                                ("SKU,Dec,Jan,Feb\na,4,5,6\n", {"start": START})]:
            form = {"history": history, "demand": "SKU,Date,Qty\na,2027-04-01,50\n",
                    "stockouts": f"SKU,From,To\na,{days[2]},{days[2]}\n", "fill_rate": "97%",
                    "lead_time_days": 10, **COSTS, **fields}
            answer = self.service.tables(**form).json
            self.assertEqual((answer.pop("tables")["history"]["rows"] > 0, answer["failed"],
                              answer.get("warnings")), (True, 0, None), form)
            request = self.service.tables(**form, format="request").body
            self.assertEqual(self.service.post("/plan", request).json, answer)

    def test_a_table_brings_its_calendar_and_its_warnings(self):
        wide = "SKU,2026-11,2026-12,2027-02\na,4,NA,6\n"
        request = self.service.tables(history=wide, lead_time=2, format="request").json
        self.assertEqual((request["calendar"], request["items"][0]["history"]), (
            {"start": "2027-03-01", "end": "2027-10-30", "period": "month"}, [4, None, 0, 6]))
        for start, code in ("2027-07-01", "doubtful_value"), ("2027-02-01", "skipped_rows"):
            answer = self.service.tables(history=wide, start=start, **COSTS).json
            self.assertEqual([warning["code"] for warning in answer["warnings"]], [code])

    def test_the_first_order_says_why(self):
        rows = self.service.tables(
            history="SKU,W1,W2,W3\na,10,10,10\n", stock="SKU,Qty\na,7\n", safety_stock=4,
            receipts="SKU,Date,Qty\na,2027-03-01,20\n", start=START, format="csv", **COSTS).rows
        self.assertEqual([row["detail"] for row in rows[:2]],
                         ["Stock and open orders 27, reorder level 14; sells 10 a week", ""])

    def test_without_costs_it_does_not_buy_half_a_year_at_once(self):
        item, = self.plan({"history": [10] * 20, "safety_stock": 0}, defaults={})["items"]
        self.assertEqual((item["plan"][:3], item["cost"]), ([10, 10, 10], 0))

    def test_history_obeys_the_budget_and_the_deadline(self):
        body = {"calendar": CALENDAR, "items": [{"history": [1, 7] * 260}] * 3000, "replay": 400}
        for flags, refusal in [(("--memory", "8M"), (422, "limit_exceeded")),
                               (("--deadline", "1"), (504, "deadline_exceeded"))]:
            with Service(*flags) as service:
                self.assertEqual(service.post("/plan", body).refusal, refusal)
                service.wait_until_idle()


class Following(ServiceTest):
    def test_known_demand_costs_little_more_than_the_least_possible(self):
        """`least` is from value iteration."""
        rng, above = random.Random(1), []
        for case in CASES[:1] if SANITIZED else CASES:
            terms = {key: case[key] for key in
                     ("lead_time", "fixed_cost", "holding_cost", "shortage_cost")}
            totals = follow_known_demand(self.service, rng, case, terms, 400, 75)
            above.append(cost_of(totals, terms) / 400 / 75 / case["least"] - 1)
        self.assertLess(sum(above) / len(above), 0.025)
        self.assertLess(max(above), 0.05)

    def test_known_demand_gets_its_fill_rate(self):
        rng = random.Random(2)
        for case in CASES[:1] if SANITIZED else [CASES[i] for i in (0, 4, 6, 8, 12)]:
            for rate in 0.95, 0.98:
                terms = {key: case[key] for key in ("lead_time", "fixed_cost", "holding_cost")}
                totals = follow_known_demand(self.service, rng, case, {**terms, "fill_rate": rate},
                                             200, 75)
                self.assertAlmostEqual(totals["served"] / totals["sales"], rate, delta=0.015)

    def test_a_buyer_with_history_is_served_and_seldom_troubled(self):
        def follow(seed):
            rng = random.Random(seed)
            items, terms = buyer.make_catalogue(
                rng, [draws(rng, "poisson", math.exp(rng.uniform(-1, 3.5)), 60) for _ in range(24)],
                [(40, None, None), (10, 2, None), (0, None, None), (0, None, None)])
            periods, run_days = ways[seed]
            return buyer.HistoryBuyer(
                items, terms, lambda **form: self.service.tables(**form, format="csv").rows,
                effort=0.1, **periods).follow(2 if SANITIZED else 12, run_days,
                                              buyer.MONDAY + timedelta(7 * 40))

        ways = [({"period": "week"}, buyer.WEEKLY), ({"period": "day"}, buyer.TWICE_A_WEEK),
                ({"period": "week", "week_start": "mon"}, buyer.DAILY)]
        with ThreadPoolExecutor(2) as pool:
            for way, books in zip(ways, pool.map(follow, range(len(ways)))):
                with self.subTest(way):
                    self.assertLess(books.late, 0.07 * books.units)
                    self.assertEqual(books.unwarned, [])
                    self.assertLessEqual(books.advice.total(), 0.1 * books.open_lines)
                    self.assertLessEqual(books.warned, 0.1 * books.plans)
