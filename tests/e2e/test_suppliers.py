"""Suppliers over HTTP: against CBC, against what the answer itself says, and beside other work."""
import random
from concurrent.futures import ThreadPoolExecutor

from tests.support import samples, supplier_milp
from tests.support.service import SANITIZED, Service, ServiceTest, post_bytes, read_answer

PLAIN = {"demand": [5, 5], "unit_cost": 2, "holding_cost": 1}


def request_of(rng, kind, items, periods):
    return samples.supplier_request(
        rng, kind, [samples.weekly_demand(rng, periods) for _ in range(items)])


def endless_group():
    return {**request_of(random.Random(4), "minimum", 300, 104), "effort": 100}


class Suppliers(ServiceTest):
    def plan(self, suppliers, items, **more):
        return self.service.post("/plan", {"suppliers": suppliers, "items": items, **more}).json

    def recompute(self, request, plans):
        """The total cost, or None if a minimum without a fee is missed."""
        (supplier,), total = request["suppliers"], 0
        for item, plan in zip(request["items"], plans, strict=True):
            stock = item["initial_inventory"]
            for quantity, demand in zip(plan, item["demand"], strict=True):
                stock += quantity - demand
                self.assertGreaterEqual(stock, -1e-9)
                self.assertTrue(quantity == 0 or quantity >= item.get("min_order", 0))
                self.assertTrue("order_multiple" not in item or
                                quantity % item["order_multiple"] == 0)
                total += (item["fixed_cost"] * (quantity > 0) + item["unit_cost"] * quantity +
                          item["holding_cost"] * stock)
        for quantities in filter(any, zip(*plans)):
            value = sum(q * item["unit_cost"] for q, item in zip(quantities, request["items"]))
            if value < supplier.get("min_value", 0) - 1e-7:
                if "small_order_fee" not in supplier:
                    return None
                total += supplier["small_order_fee"]
            total += supplier["fixed_cost"]
        return total

    def test_plans_and_bounds_stand_beside_cbc(self):
        rng = random.Random(8)
        requests = [request_of(rng, kind, items, periods) for kind in samples.SUPPLIER_KINDS
                    for items, periods in ((3, 4), (2, 4), (4, 8), (3, 12), (5, 7))]
        for request in requests[11::5]:
            for item in request["items"]:
                del item["order_multiple"]
        with ThreadPoolExecutor(2) as pool:
            peers = list(pool.map(lambda request: supplier_milp.run_cbc(request, 3), requests))
        for request, (cost, bound, _) in zip(requests, peers):
            answer = self.service.post("/plan", request).json
            total, (supplier,) = answer["total_cost"], answer["suppliers"]
            self.assertAlmostEqual(
                self.recompute(request, [item["plan"] for item in answer["items"]]), total, 6)
            self.assertAlmostEqual(answer["lower_bound"] + supplier["gap"], total, 6)
            self.assertLessEqual(answer["lower_bound"], cost + 1e-3, request)
            self.assertTrue(bound - 1e-3 <= total <= cost + 1e-3, request)
            self.assertTrue(supplier["optimal"] or len(answer["items"][0]["plan"]) > 4)

    def test_the_baselines_are_what_plain_requests_give(self):
        rng = random.Random(9)
        for kind in samples.SUPPLIER_KINDS * 2:
            request = request_of(rng, kind, 6, 13)
            costs = {}
            for every in range(1, 14):
                items = self.service.post("/plan", {"items": request["items"], "defaults": {
                    "capacity": [None if j % every == 0 else 0 for j in range(13)]}}).json["items"]
                costs[every] = self.recompute(request, [item["plan"] for item in items])
            answer = self.service.post("/plan", {**request, "compare": []}).json
            alone, cycle = answer["suppliers"][0]["baselines"].values()
            self.assertAlmostEqual(alone and alone["cost"], costs[1], 6)
            self.assertAlmostEqual(cycle["cost"], min(filter(None, costs.values())), 6)
            self.assertAlmostEqual(cycle["cost"], costs[cycle["every"]], 6)
            self.assertAlmostEqual(cycle["saving"], cycle["cost"] - answer["total_cost"], 6)
            self.assertGreaterEqual(cycle["saving"], 0)

    def test_a_plan_depends_on_neither_threads_nor_the_rest_of_the_request(self):
        rng = random.Random(10)
        own = {**request_of(rng, "fee", 200, 52), "effort": 0.1}
        rest = samples.supplied_catalogue(rng, [samples.weekly_demand(rng, 9)], 6, 3)
        both = {**own, **{key: rest[key] + own[key] for key in rest}}
        answer = self.service.post("/plan", both)
        self.assertEqual(answer.json["items"][18:], self.service.post("/plan", own).json["items"])
        for threads in "1", "5":
            with Service("--threads", threads) as service:
                self.assertEqual(service.post("/plan", both).body, answer.body)

    def test_every_supplier_that_is_listed_or_named_is_answered(self):
        answer = self.plan(
            [{"id": "idle"}, {"id": 7, "fixed_cost": 30}],
            [{**PLAIN, "supplier": "other"}, {**PLAIN, "supplier": "7", "lead_time_days": 1},
             PLAIN],
            calendar={"start": "2027-03-01", "end": "2027-03-02"})
        self.assertEqual([(s["id"], s["cost"], s["optimal"], len(s["deliveries"]))
                          for s in answer["suppliers"]],
                         [("idle", 0, True, 0), (7, 30, True, 1), ("other", 0, True, 2)])
        self.assertEqual(answer["suppliers"][1]["deliveries"], [{
            "period": 2, "release_period": 1, "date": "2027-03-02", "release_date": "2027-03-01",
            "value": 20, "lines": 1, "fee": 0}])
        self.assertEqual(answer["items"][0]["notes"][0]["code"], "unlisted_supplier")
        self.assertEqual((answer["total_cost"], answer["lower_bound"]), (90, 90))

    def test_an_item_in_error_takes_no_part(self):
        answer = self.plan([{"id": "s", "min_value": 30}], defaults={"supplier": "s"}, items=[
            {**PLAIN, "demand": [1], "min_order": -1}, PLAIN, {**PLAIN, "demand": [1]},
            {"demand": [1, 1]}])
        self.assertEqual([item.get("error", {}).get("code") for item in answer["items"]],
                         ["out_of_range", None, "length_mismatch", "missing_field"])
        self.assertEqual(answer["items"][1]["plan"], [15, 0])

    def test_demand_that_continues_leaves_no_lower_bound(self):
        answer = self.plan([{"id": "s", "fixed_cost": 90}],
                           [{**PLAIN, "supplier": "s", "demand_continues": True}])
        self.assertNotIn("lower_bound", answer)
        # The economic order is 30, the root of 2 * 90 * 5 / 1, give or take a period's demand.
        self.assertIn(answer["items"][0]["plan"], ([25, 0], [30, 0], [35, 0]))

    def test_refusals(self):
        for suppliers, more, code, pointer in [
                ([{"id": "a"}, {"id": "a"}], {}, "duplicate_field", "/suppliers/1/id"),
                ([{"min_value": 1}], {}, "missing_field", "/suppliers/0"),
                ([{"id": 1, "small_order_fee": 5}], {}, "missing_field",
                 "/suppliers/0/small_order_fee"),
                ([{"id": 1, "min_value": -5}], {}, "out_of_range", "/suppliers/0/min_value"),
                ([{"id": 1, "fixed_cost": 1e99}], {}, "out_of_range", "/suppliers/0/fixed_cost"),
                ([{"id": 1, "fixed_cost": [1]}], {"periods": [1, 2]}, "length_mismatch",
                 "/suppliers/0/fixed_cost"),
                ([], {"effort": 101}, "out_of_range", "/effort")]:
            answer = self.plan(suppliers, [], **more)
            self.assertEqual((answer["code"], answer["pointer"]), (code, pointer))

    def test_the_csv_answer_tells_of_a_delivery_below_its_minimum(self):
        rows = self.service.tables(demand="item,vendor,price,capacity,1\na,s,10,20,10\n",
                                   format="csv",
                                   suppliers="vendor,min_value\ns,500\n", holding_cost=1).rows
        self.assertEqual([(row["action"], row["supplier"]) for row in rows],
                         [("order", "s"), ("note", "s")])


class LongGroups(ServiceTest):
    flags = ("--threads", "1", "--deadline", "100" if SANITIZED else "60")

    def test_long_work_takes_turns_and_stops_when_its_client_leaves(self):
        with self.service.connect(post_bytes("/plan", endless_group())):
            self.service.wait_until("workers_busy", 1)
            for _ in range(3):
                answer = self.service.post("/plan", request_of(random.Random(1), "fee", 9, 26))
                self.assertEqual(answer.status, 200)
            self.assertEqual(self.service.metric("requests_in_progress"), 1)
        self.service.wait_until_idle()
        self.assertEqual(self.service.metric('requests_total{route="/plan",status="499"}'), 1)

    def test_long_work_obeys_the_deadline_and_the_memory_budget(self):
        for flags, refusal in [(("--deadline", "1"), (504, "deadline_exceeded")),
                               (("--memory", "8M"), (422, "limit_exceeded"))]:
            with Service(*flags) as service:
                with service.connect(post_bytes("/plan", endless_group())) as connection:
                    self.assertEqual(read_answer(connection).refusal, refusal)
                service.wait_until_idle()
