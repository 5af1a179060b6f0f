"""What /plan adds around the solver: defaults, labels, errors per item, threads."""
import random
import unittest

from tests.support import samples
from tests.support.service import SANITIZED, Service, ServiceTest


class Batch(ServiceTest):
    def plan(self, *items, **keys):
        return self.service.post("/plan", {"items": items, **keys}).json

    def test_an_empty_batch(self):
        self.assertEqual(self.plan(), {"items": [], "total_cost": 0, "failed": 0})

    def test_a_bad_item_fails_alone_and_keeps_its_id(self):
        answer = self.plan(samples.TEXTBOOK, {"demand": [1, "x"], "id": 7}, 5, samples.TEXTBOOK)
        self.assertEqual([item["status"] for item in answer["items"]],
                         ["ok", "error", "error", "ok"])
        self.assertEqual(answer["items"][1]["id"], 7)
        self.assertEqual(answer["items"][1]["error"]["pointer"], "/items/1/demand/1")
        self.assertEqual((answer["failed"], answer["total_cost"]), (2, 2 * samples.TEXTBOOK_COST))

    def test_an_items_own_keys_replace_the_defaults(self):
        item = {"demand": [1, 1]}
        answer = self.plan(item, {**item, "fixed_cost": 50}, {**item, "holding_cost": 3},
                           defaults={"fixed_cost": 100, "unit_cost": 10, "carrying_rate": 0.1})
        self.assertEqual([item["cost"] for item in answer["items"]], [121, 71, 123])

    def test_orders_carry_labels(self):
        answer = self.plan({"demand": [0, 0, 4], "lead_time": 2}, periods=['a"', "b", "ü"])
        self.assertEqual(answer["items"][0]["orders"], [
            {"period": 3, "release_period": 1, "quantity": 4, "label": "ü", "release_label": 'a"'}])

    def test_names_number_labels_and_brief(self):
        item = {"name": "Bolt", "demand": [5, 0], "order_multiple": 2, "holding_cost": 0}
        good, bad = self.plan(item, {**item, "x": 1}, periods=[7, 8], brief=True,
                              compare=["groff"])["items"]
        self.assertEqual((good["name"], bad["name"]), ("Bolt", "Bolt"))
        self.assertEqual(good["orders"], [{"period": 1, "release_period": 1, "quantity": 6,
                                           "packs": 3, "label": 7, "release_label": 7}])
        self.assertEqual(good["baselines"], {"groff": {"cost": 0}})
        self.assertFalse({"plan", "inventory", "notes"} & set(good))

    def test_only_a_near_spelling_or_a_synonym_is_suggested(self):
        for sent, meant in [("demnad", "demand"), ("MOQ", "min_order"), ("min_ordr", "min_order"),
                            ("holdingCosts", "holding_cost"), ("currency", None),
                            ("comment", None), ("min_order_value", None)]:
            detail = self.plan({"demand": [1], sent: 1})["items"][0]["error"]["detail"]
            self.assertIn(f'mean "{meant}"' if meant else "/openapi.json", detail)

    def test_null_is_no_limit_in_an_array(self):
        answer = self.plan({"demand": [1, 9], "capacity": [None, 0], "max_inventory": [None, 0]})
        self.assertEqual((answer["items"][0]["plan"], answer["items"][0]["status"]),
                         ([10, 0], "ok"))

    def test_faults_of_one_item(self):
        for keys, code, pointer in [({"capacity": 0}, "out_of_range", "/capacity"),
                                    ({"max_inventory": 0}, "out_of_range", "/max_inventory"),
                                    ({"lead_time": 1.5}, "wrong_type", "/lead_time"),
                                    ({"min_order": -1}, "out_of_range", "/min_order"),
                                    ({"explain": True}, "unknown_field", "/explain"),
                                    ({"demand": [1] * 10001}, "limit_exceeded", "/demand"),
                                    ({"demand": [1, 2]}, "length_mismatch", "/demand")]:
            error = self.plan({"demand": [1], **keys}, periods=["a"])["items"][0]["error"]
            self.assertEqual((error["code"], error["pointer"]), (code, "/items/0" + pointer))

    def test_faults_outside_the_items_fail_the_request(self):
        for keys, code, pointer in [
                ({"defaults": {"demand": [1]}}, "unknown_field", "/defaults/demand"),
                ({"defaults": {"fixed_cost": -1}}, "out_of_range", "/defaults/fixed_cost"),
                ({"periods": [1.5]}, "wrong_type", "/periods/0"),
                ({"items": [{}] * 100001}, "limit_exceeded", "/items")]:
            answer = self.plan(**keys)
            self.assertEqual((answer["status"], answer["code"], answer["pointer"]),
                             (422, code, pointer))

    def test_an_item_beyond_the_work_budget_gets_no_plan(self):
        hard = samples.endless_plan()
        answer = self.plan({**hard["defaults"], **hard["items"][0]}, samples.TEXTBOOK)
        self.assertEqual(answer["items"][0]["error"]["code"], "too_complex")
        self.assertNotIn("plan", answer["items"][0])
        self.assertEqual(answer["total_cost"], samples.TEXTBOOK_COST)

    @unittest.skipIf(SANITIZED, "it takes a minute there")
    def test_the_work_budget_grows_with_the_periods(self):
        """This item takes more steps than a short one may."""
        rng = random.Random(0)
        item = {"demand": [max(0, round(rng.gauss(40, 25))) for _ in range(2600)],
                "fixed_cost": 30, "unit_cost": 10, "holding_cost": 0.007, "capacity": 1500,
                "price_breaks": {"kind": "all_units", "tiers": [
                    {"from": 100 * i, "unit_cost": round(10 - 0.2 * i, 2)} for i in range(1, 17)]}}
        self.assertEqual(self.plan(item)["items"][0]["status"], "ok")

    def test_a_year_of_days_in_fine_units_stays_within_the_work_budget(self):
        rng = random.Random(4)
        answer = self.plan(*(samples.mixed_item(rng, samples.weekly_demand(rng, 365), 100000)
                             for _ in range(60)))
        self.assertEqual((answer["failed"], len(answer["items"])), (0, 60))

    def test_the_bytes_do_not_depend_on_the_threads(self):
        request = {**samples.catalogue(300), "compare": samples.RULES}
        request["items"] *= 14
        answer = self.service.post("/plan", request)
        self.assertEqual(answer.json["failed"], 0)
        for threads in "1", "5":
            with Service("--threads", threads) as other:
                self.assertTrue(other.post("/plan", request).body == answer.body)

    def test_a_hundred_thousand_items_fit(self):
        item = b'{"demand":[%s]}' % b",".join([b"10"] * 52)
        answer = self.service.post(
            "/plan", b'{"defaults":{"fixed_cost":50,"unit_cost":2},"items":[%s]}'
            % b",".join([item] * 100000))
        self.assertTrue(answer.body.endswith(b'"total_cost":109000000,"failed":0}\n'))
