"""An export gives the right orders, or the buyer is told why it may not."""
import json

from tests.support import exports, samples
from tests.support.service import ROOT, ServiceTest, form

FOLDER = ROOT / "tests/e2e/cases"
CASES = [case for name in ("tables", "workbooks")
         for case in json.loads((FOLDER / f"{name}.json").read_text())]


def orders_in(answer):
    return sorted([item["id"] + (f"@{item['location']}" if "location" in item else ""),
                   order.get("date", order["period"]), order["quantity"]]
                  for item in answer["items"] for order in item.get("orders", []))


class Exports(ServiceTest):
    def check(self, case):
        files = {name: text.encode(case.get("saved_as", "utf-8"))
                 for name, text in case.get("tables", {}).items()}
        files |= {name: (FOLDER / path).read_bytes()
                  for name, path in case.get("files", {}).items()}
        answer = self.service.tables(**files, **case["fields"]).json
        warnings = answer.get("warnings", [])
        errors = [item["error"] for item in answer.get("items", []) if "error" in item]
        said = json.dumps(warnings + errors if "items" in answer else answer, ensure_ascii=False)
        if any(words in said for words in case.get("asks", [])):
            return
        self.assertIn("items", answer)
        if "warns" in case:
            self.assertIn(case["warns"], [warning["code"] for warning in warnings])
        if "orders" in case or "warns" not in case:
            self.assertEqual((orders_in(answer), errors), (sorted(case["orders"]), []), said)
        if case.get("quiet"):
            self.assertEqual(warnings, [])
        if "start" in case:
            self.assertEqual(answer["periods"][0], case["start"])
        for item in answer["items"] if "forecast" in case else []:
            self.assertAlmostEqual(item["forecast"]["mean"] / case["forecast"][item["id"]], 1,
                                   delta=0.1)
        if "purchase" in case:
            self.assertAlmostEqual(sum(item["cost_breakdown"]["purchase"]
                                       for item in answer["items"]), case["purchase"])
        if "release" in case:
            self.assertEqual(answer["items"][0]["orders"][0]["release_date"], case["release"])

    def test_cases(self):
        for case in CASES + exports.CASES:
            with self.subTest(case["name"]):
                self.check(case)

    def test_some_choice_of_each_warning_settles_it_and_strict_refuses_it(self):
        for case in exports.CASES:
            if case.get("warns") not in ("unused_column", "locations_pooled"):
                continue
            with self.subTest(case["name"]):
                fields = {**case["tables"], **case["fields"]}
                warning = self.service.tables(**fields).json["warnings"][0]
                refusal = self.service.tables(**fields, strict="true").json
                self.assertEqual((refusal["code"], refusal["detail"]),
                                 ("ambiguous_table", warning["detail"]))
                fields[warning["field"]] = warning["choices"][-1]
                self.assertNotIn(warning, self.service.tables(**fields).json.get("warnings", []))

    def test_the_example_is_quiet(self):
        answer = self.service.tables(**samples.example_tables(), **samples.EXAMPLE_FIELDS).json
        self.assertEqual((answer["failed"], answer.get("warnings")), (0, None))

    def test_warnings_come_first_in_the_csv_answer(self):
        rows = self.service.tables(demand=exports.DEMAND, items="SKU,Reorder level\nA,5\n",
                                   format="csv", **exports.WEEKLY).rows
        self.assertEqual([row["action"] for row in rows], ["warning", "order", "order"])
        self.assertIn("items table, row 1, column Reorder level", rows[0]["detail"])

    def test_a_stray_quote_is_blamed_on_its_own_row(self):
        good = 'A,"two\nlines",2027-03-01,1\nB,3" pipe,2027-03-01,1\n'
        for bad in ['C,"pipe 12"",2027-03-01,"1"', 'C,"pipe,2027-03-01,1', 'C,"a"b,2027-03-01,1']:
            answer = self.service.tables(
                demand=f'SKU,Name,Date,Qty\n{good}{bad}\nD,"x",2027-03-01,1\n', **exports.WEEKLY)
            self.assertEqual((answer.json.get("code"), answer.json.get("row")),
                             ("invalid_table", 4))

    def test_a_second_header_must_keep_the_order_of_the_first(self):
        def plan(header):
            return self.service.tables(
                demand=f"SKU,Date,Qty,Price\nA,2027-03-01,1,9\n{header}\nA,2027-03-01,9,2\n",
                **exports.WEEKLY).json

        self.assertEqual(orders_in(plan("SKU,Date,Qty,Price")), [["A", "2027-03-01", 10]])
        for header in "SKU,Date,Price,Qty", "Date,SKU,Qty,Price":
            self.assertEqual([plan(header).get(key) for key in ("code", "row")],
                             ["invalid_table", 3])

    def test_a_parts_charset_goes_before_the_field(self):
        body, headers = form({"demand": "SKU,1\nБолт,1\n".encode("cp1251"),
                              "encoding": "iso-8859-2"})
        body = body.replace(b'"demand"\r\n',
                            b'"demand"\r\nContent-Type: text/csv; charset=cp1251\r\n')
        self.assertEqual(self.service.post("/plan/tables", body, headers).json["items"][0]["id"],
                         "Болт")
        self.assertIn('"klingon"',
                      self.service.tables(demand="a", encoding="klingon").json["detail"])

    def test_each_location_gets_its_own_delivery(self):
        body = {"suppliers": [{"id": "x", "fixed_cost": 7}],
                "defaults": {"supplier": "x", "holding_cost": 1},
                "items": [{"id": name, "location": place, "demand": [1]}
                          for name, place in [("a", 1), ("b", 1), ("a", "south")]]}
        answer = self.service.post("/plan", body).json
        self.assertEqual([item["location"] for item in answer["items"]], [1, 1, "south"])
        self.assertEqual([d["location"] for s in answer["suppliers"] for d in s["deliveries"]],
                         [1, "south"])
        self.assertEqual(answer["total_cost"], 14)
