"""Bodies as clients send them, on both routes."""
import gzip
import json

from tests.support.samples import TEXTBOOK, TEXTBOOK_COST, year
from tests.support.service import ServiceTest

CLEAN = '{"id":"Größe €","demand":[90,120,80,70],"fixed_cost":500,"holding_cost":2}'
ROUTES = {"/solve": "%s", "/plan": '{"items":[%s]}'}


def breaks(kind, *tiers):
    return {"unit_cost": 5, "price_breaks": {
        "kind": kind, "tiers": [{"from": start, "unit_cost": cost} for start, cost in tiers]}}


class Forms(ServiceTest):
    def assert_as_clean(self, item=CLEAN, encode=str.encode, headers=None):
        for route, frame in ROUTES.items():
            with self.subTest(item, route=route, headers=headers):
                clean = self.service.post(route, frame % CLEAN).body
                self.assertIn(f'"cost":{TEXTBOOK_COST},'.encode(), clean)
                self.assertEqual(self.service.post(route, encode(frame % item), headers).body,
                                 clean)

    def test_any_content_type(self):
        for kind in "application/x-www-form-urlencoded", "text/plain", "multipart/form-data", "":
            self.assert_as_clean(headers={"Content-Type": kind})

    def test_chunked(self):
        self.assert_as_clean(encode=lambda text: (bytes([byte]) for byte in text.encode()))

    def test_encodings(self):
        for codec in "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be":
            self.assert_as_clean(encode=lambda text: text.encode(codec))
        for charset, euro in ("windows-1252", "€"), ('"ISO-8859-1"', r"\u20ac"):
            self.assert_as_clean(CLEAN.replace("€", euro), lambda text: text.encode("cp1252"),
                                 {"Content-Type": f"application/json; charset={charset}"})

    def test_spellings(self):
        for old, new in [("fixed_cost", "fixedCost"), ("fixed_cost", "FixedCost"),
                         ("fixed_cost", "FIXED_COST"), ("fixed_cost", "fixed-cost"),
                         ("demand", r"d\u0065mand"), ("500", '"500.00"'), ("90", '" 0090 "'),
                         ("120", "1.2e2"), ("500", "[500,500,500,500]"), (",", "\r\n,\t"),
                         ("2}", '2,"unit_cost":null,"price_breaks":null}')]:
            self.assert_as_clean(CLEAN.replace(old, new))

    def test_words_and_flags_as_text(self):
        answer = self.service.post("/solve", {**TEXTBOOK, "Method": "SCAN", "explain": "True"}).json
        self.assertEqual((answer["method"], answer["stage_costs"]),
                         ("scan", [500, 740, 1060, TEXTBOOK_COST]))

    def test_numbers_are_decimal(self):
        for request, text in [
                ({"demand": [33.333333333] * 3, "fixed_cost": 1}, '"plan":[100,0,0]'),
                ({"demand": [0.1, 0.2], "initial_inventory": 0.3, "allow_covered_start": True},
                 '"plan":[0,0],"inventory":[0.2,0]'),
                ({"demand": [1, 3], "fixed_cost": 500, "holding_cost": 0.4}, '"cost":501.2,'),
                ('{"demand":[999999999999.999999]}', '"plan":[999999999999.999999]'),
                ('{"demand":[1,-0.0],"fixed_cost":-0}', '"inventory":[0,0],"cost":0,'),
                ('{"demand":[1],"id":12345678901234567890123}', '"id":12345678901234567890123,')]:
            self.assertIn(text.encode(), self.service.post("/solve", request).body)

    def test_a_million_periods(self):
        # Carrying is dearer than any order, so each period orders for itself.
        answer = self.service.post("/solve", {**year(10 ** 6), "holding_cost": 61}).json
        self.assertEqual(answer["cost"], 60 * 10 ** 6)
        self.assertEqual(answer["argmin_chain"], list(range(1, 10 ** 6 + 1)))


class Refusals(ServiceTest):
    def test_bad_text(self):
        for body, headers, refusal, words in [
                (b'{"demand":[1],\n "id":01}', {}, (400, "invalid_json"), "line 2, column"),
                (b'{"demand":[1.]}', {}, (400, "invalid_json"), "line 1"),
                (b'{"demand":[1, ]}', {}, (400, "invalid_json"), "remove the comma"),
                (b'// mine\n{}', {}, (400, "invalid_json"), "no comments"),
                (b'{"demand":[NaN]}', {}, (400, "invalid_json"), "no NaN"),
                (b'{"id":"a\tb"}', {}, (400, "invalid_json"), "line 1"),
                (b'{"id":"\xe9"}', {}, (400, "invalid_encoding"), "UTF-8"),
                (b'{"id":"\xed\xa0\x80"}', {}, (400, "invalid_encoding"), "UTF-8"),
                (rb'{"id":"a\u0000b"}', {}, (400, "invalid_encoding"), "NUL"),
                (rb'{"id":"\ud800"}', {}, (400, "invalid_encoding"), "surrogate"),
                (b"[" * 33 + b"]" * 33, {}, (422, "limit_exceeded"), "32"),
                (b"[" * 32 + b"]" * 32, {}, (422, "wrong_type"), "object"),
                (gzip.compress(b"{}"), {}, (415, "unsupported_encoding"), "compressed"),
                (b"{}", {"Content-Encoding": "br"}, (415, "unsupported_encoding"), "compressed"),
                (b'{"id":"\xb1"}', {"Content-Type": "text/json; charset=koi8-r"},
                 (415, "unsupported_encoding"), "UTF-8")]:
            for route in ROUTES:
                with self.subTest(body, route=route):
                    answer = self.service.post(route, body, headers)
                    self.assertEqual(answer.refusal, refusal)
                    self.assertIn(words, answer.json["detail"])

    def test_bad_values_on_both_routes(self):
        for keys, code, pointer, words in [
                ({"holding_cots": 1}, "unknown_field", "/holding_cots", '"holding_cost"'),
                ({"a/b~": 1}, "unknown_field", "/a~1b~0", "remove"),
                ({"Demand": [1]}, "duplicate_field", "/Demand", "demand"),
                ({"demand": [1, ""]}, "wrong_type", "/demand/1", "period 2"),
                ({"demand": ["1,000"]}, "wrong_type", "/demand/0", "ambiguous"),
                ({"demand": ["0x10"]}, "wrong_type", "/demand/0", "number"),
                ({"demand": 5}, "wrong_type", "/demand", "array"),
                ({"demand": [1.1e12]}, "out_of_range", "/demand/0", "10^12"),
                ({"demand": [6e11, 6e11]}, "out_of_range", "/demand/1", "10^12"),
                ({"fixed_cost": 1.1e15}, "out_of_range", "/fixed_cost", "10^15"),
                ({"fixed_cost": True}, "wrong_type", "/fixed_cost", "number"),
                ({"fixed_cost": [1]}, "length_mismatch", "/fixed_cost", "2"),
                ({"id": 1.5}, "wrong_type", "/id", "whole"),
                (breaks("incremental", (9, 4), (20, 4.5)), "not_concave",
                 "/price_breaks/tiers/1/unit_cost", "never rise"),
                (breaks("incremental", (9, 4), (9, 3)), "conflicting_fields",
                 "/price_breaks/tiers/1/from", "9"),
                (breaks("incremental", *((i + 1, 4) for i in range(17))), "limit_exceeded",
                 "/price_breaks/tiers", "16")]:
            with self.subTest(keys):
                item = {"demand": [1, 2], **keys}
                alone = self.service.post("/solve", item).json
                batched = self.service.post("/plan", {"items": [item]}).json["items"][0]["error"]
                for error, prefix in (alone, ""), (batched, "/items/0"):
                    self.assertEqual((error["code"], error["pointer"]), (code, prefix + pointer))
                    self.assertIn(words, error["detail"])

    def test_bad_solves(self):
        for keys, code, words in [
                ({"demand": [0, 1]}, "first_demand_not_positive", "allow_covered_start"),
                ({"lead_time": 1}, "unknown_field", "/plan"),
                ({"scale_exponent": 0.5}, "missing_field", "unit_cost"),
                ({"scale_exponent": 0.5, **breaks("incremental")}, "conflicting_fields", "scale"),
                ({"operators": ["+"], "holding_cost": 1}, "conflicting_fields", "holding_cost"),
                ({"operators": ["+"], "allow_covered_start": True}, "conflicting_fields", "allow"),
                ({"operators": ["-"]}, "out_of_range", '"^"'),
                ({"demand": [1] * 10001, "method": "scan"}, "limit_exceeded", "10000"),
                ({"demand": [1] * 1000001}, "limit_exceeded", "1000000")]:
            with self.subTest(json.dumps(keys)[:80]):
                answer = self.service.post("/solve", {"demand": [1, 2], **keys})
                self.assertEqual(answer.refusal, (422, code))
                self.assertIn(words, answer.json["detail"])
