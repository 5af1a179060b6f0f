"""Tables plan as their JSON does, or the error says where and what to do."""
import random
from datetime import date, timedelta

from tests.support import samples
from tests.support.saving import Style
from tests.support.service import Service, ServiceTest, form

START = date(2027, 1, 4)
WEEKS = [START + timedelta(7 * j) for j in range(6)]
CALENDAR = {"start": str(START), "end": str(WEEKS[-1]), "period": "week"}
LINES = "item,date,quantity\nbolt,2027-01-05,10\n"
DATED = {"start": START}


def invent(rng):
    def lines(least, count):
        return [(START + timedelta(rng.randrange(42)), rng.choice(
            [rng.randint(least, 9000), rng.randint(1, 99999) / 8])) for _ in range(count)]

    return [{"id": name, "name": rng.choice(['Größe 2", spare; a|b', "Café crème"]),
             "unit_cost": rng.choice([2.5, 1250.75, 3]), "min_order": rng.choice([0, 1500]),
             "stock": [rng.randint(1, 2000), 0.25], "demand": lines(-50, rng.randint(1, 8)),
             "receipts": lines(1, rng.randint(0, 2))} for name in ("000123", "Écrou M6", "7")]


def as_json(item, demand):
    def lines(pairs):
        return [{"date": str(day), "quantity": quantity} for day, quantity in pairs]

    return {**{key: item[key] for key in ("id", "name", "unit_cost", "min_order")},
            "initial_inventory": sum(item["stock"]), "demand": demand or lines(item["demand"]),
            "price_breaks": {"kind": "all_units", "tiers": [{"from": 4000, "unit_cost": 2.25}]},
            **({"scheduled_receipts": lines(item["receipts"])} if item["receipts"] else {})}


def by_week(item):
    return [sum(q for day, q in item["demand"] if 0 <= (day - week).days < 7) for week in WEEKS]


def as_tables(style, items, wide):
    return {
        "demand": style.save(["SKU", *WEEKS, "Total"], *(
            [i["id"], *by_week(i), sum(by_week(i))] for i in items)) if wide else
        style.save(["Due date", "SKU", "Qty"], *(
            [day, i["id"], q] for i in items for day, q in i["demand"]), ["Total", "", 99]),
        "items": style.save(["Item", "Name", "Unit cost", "MOQ", "Colour"], *(
            [i["id"], i["name"], i["unit_cost"], i["min_order"], "red"] for i in items)),
        "stock": style.save(["item", "quantity"], *(
            [i["id"], q] for i in items for q in i["stock"])),
        "receipts": style.save(["item", "date", "quantity"], *(
            [i["id"], day, q] for i in items for day, q in i["receipts"])),
        "prices": style.save(["item", "from", "unit_cost"],
                             *([i["id"], 4000, 2.25] for i in items))}


class Tables(ServiceTest):
    def test_a_table_saved_in_any_way_plans_as_its_json_does(self):
        rng = random.Random(21)
        asked = 0
        for turn in range(300):
            items, style, wide = invent(rng), Style(rng), turn % 2
            defaults = {"fixed_cost": 500, "holding_cost": 1}
            body = [as_json(item, wide and by_week(item)) for item in items]
            expected = self.service.post(
                "/plan", {"calendar": CALENDAR, "defaults": defaults, "items": body}).json
            fields = {**as_tables(style, items, wide), **defaults, **({} if wide else CALENDAR)}
            answer = self.service.tables(**fields).json
            while answer.get("code") == "ambiguous_table" and answer["field"] not in fields:
                fields[answer["field"]] = style.fields[answer["field"]]
                answer = self.service.tables(**fields).json
                asked += 1
            self.assertEqual(expected["failed"], 0)
            self.assertEqual(answer.get("items"), expected["items"], fields)
        self.assertIn(asked, range(1, 150))

    def test_the_request_format_is_the_body_to_send(self):
        fields = {**samples.example_tables(), **samples.EXAMPLE_FIELDS}
        answer = self.service.tables(**fields).json
        body = self.service.tables(**fields, format="request").body
        self.assertEqual(answer.pop("tables")["receipts"]["columns"],
                         {"PO": "id", "SKU": "item", "Due date": "date", "Qty": "quantity"})
        self.assertEqual(self.service.post("/plan", body).json, answer)

    def test_many_lines_plan_as_their_request_does(self):
        rng = random.Random(22)
        rows = [[f"p{rng.randrange(40)}", START + timedelta(rng.randint(-1, 43)),
                 rng.choice([rng.randint(0, 90)] * 40 + [2.125, 100 / 3, -7])]
                for _ in range(900)]
        style = Style(rng)
        fields = {"demand": style.save(["item", "date", "qty"], *rows, ["p7", START, "NA"]),
                  **style.fields, **CALENDAR, "fixed_cost": 90, "holding_cost": 1}
        direct = self.service.post("/plan", self.service.tables(**fields, format="request").body)
        answer = self.service.tables(**fields).json
        self.assertEqual(answer["failed"], 1)
        for item, expected in zip(answer["items"], direct.json["items"], strict=True):
            self.assertEqual({**item, "error": 0}, {**expected, "error": 0})

    def test_the_other_tables_become_their_keys(self):
        body = self.service.tables(
            demand="item,period,qty\na,2,5\na,2,1.5\n", format="request",
            items="item,price,capacity,max_inventory,carrying_rate\nb,€ 4,0,NULL,2%\n",
            stock="item,quantity,expires\na,3,1\na,4,\n", sources="item,vendor,moq\na,x,9\na,y,\n",
            prices="item,from,unit_cost,supplier,kind\na,50,3,y,incremental\n",
            suppliers="supplier,min_value\nx,400\n").json
        self.assertEqual(body["suppliers"], [{"id": "x", "min_value": 400}])
        self.assertEqual(body["items"], [
            {"id": "b", "unit_cost": 4, "carrying_rate": 0.02, "demand": [0, 0]},
            {"id": "a", "initial_inventory": 7, "expiring_stock": [{"period": 1, "quantity": 3}],
             "demand": [0, 6.5], "sources": [{"supplier": "x", "min_order": 9}, {
                 "supplier": "y", "price_breaks": {
                     "kind": "incremental", "tiers": [{"from": 50, "unit_cost": 3}]}}]}])

    def test_wide_headers_bring_their_calendar(self):
        for headers, periods in [("2027-W01,2027-W02", ["2027-01-04", "2027-01-11"]),
                                 ("Jan 2027,Feb 2027", ["2027-01-01", "2027-02-01"]),
                                 ("2027-12,2028-01", ["2027-12-01", "2028-01-01"]),
                                 ("2028-02-28,2028-02-29", ["2028-02-28", "2028-02-29"]),
                                 ("W1,W2", None)]:
            answer = self.service.tables(demand=f"item,{headers}\na,,3\n", holding_cost=1).json
            self.assertEqual((answer.get("periods"), answer["items"][0]["plan"]), (periods, [0, 3]))

    def test_refusals_name_the_place_and_the_field(self):
        for fields, expected, words in [
            ({"demand": LINES}, {"code": "missing_field", "field": "start"}, "2027-01-05"),
            ({"demand": LINES + "nut,9999-12-31,1\n", **DATED}, {"row": 3, "column": "date"},
             "9999"),
            ({"demand": "item,date,qty\na,03/04/2027,1\n", **DATED},
             {"code": "ambiguous_table", "row": 2, "field": "date_order"}, "03/04/2027"),
            ({"demand": "item;period;qty\na;1;1.200\n"},
             {"code": "ambiguous_table", "column": "qty", "field": "decimal_mark"}, "1.200"),
            ({"demand": "item,orderDate,dueDate,qty\n", **DATED},
             {"choices": ["demand.date=orderDate", "demand.date=dueDate"]}, "column"),
            ({"demand": LINES, "stock": "item,place\na,b\n", **DATED},
             {"code": "invalid_table", "table": "stock", "row": 1}, "quantity"),
            ({"demand": LINES + "nut,2027-01-06,1,5\n", **DATED}, {"row": 3}, "quotes"),
            ({"demand": b"PK\x03\x04\x14\x00"}, {"code": "invalid_table"}, "save as CSV"),
            ({"demand": (LINES + "Гайка М6,2027-01-06,1").encode("cp1251")}, {}, "Line 3"),
            ({"demand": (LINES + "Größe,2027-01-06,1\n").encode() + b"\xff"}, {}, "Line 4"),
            ({"demand": "sales.csv"}, {"code": "invalid_table"}, "@"),
            ({"demand": "item,1\n" + "a" * 200000 + ",1\n"}, {"code": "limit_exceeded"}, "cell"),
            ({"items": LINES}, {"code": "missing_field", "table": "demand"}, "-F"),
            ({"demand": LINES, "fixed_cots": 1}, {"code": "unknown_field"}, "fixed_cost"),
            ({"demand": LINES, "min_order": "many", **DATED}, {"field": "min_order"}, "many"),
            ({"demand": LINES, "column": "item=Nr", **DATED}, {"field": "column"}, "Nr"),
        ]:
            with self.subTest(words):
                answer = self.service.tables(**fields)
                self.assertEqual(answer.status, 422)
                self.assertEqual({key: answer.json.get(key) for key in expected}, expected)
                self.assertIn(words, answer.json["detail"])
                self.assertNotIn("pointer", answer.json)

    def test_a_bad_cell_fails_its_item_alone(self):
        answer = self.service.tables(
            demand=f"Report\n\n{LINES}nut,2027-01-06,NA\npin,2027-01-06,1\n",
            items="item,moq\nbolt,5\npin,-4\n", **DATED).json
        self.assertEqual([(i["id"], *map(i.get("error", {}).get, ("table", "row", "column")))
                          for i in answer["items"]],
                         [("bolt", None, None, None), ("pin", "items", 3, "moq"),
                          ("nut", "demand", 5, "quantity")])
        self.assertEqual(answer["tables"]["items"]["lacks"], {"first": ["nut"], "count": 1})


class Forms(ServiceTest):
    def test_forms_as_other_clients_write_them(self):
        body = form({"demand": LINES, "holding_cost": 1, **DATED})[0]
        for sent, parameters in [
                (body.replace(b'name="demand"', b"name=demand; filename=a.csv"), 'boundary="edge"'),
                (body.replace(b"name=", b'filename="a; name=b"; name='), "boundary=edge"),
                (b"A preamble\r\n" + body, "boundary=edge; charset=UTF-8"),
                (b"Parts begin with --edge\r\n--edgeless\r\n" + body, "boundary=edge"),
                (body.replace(b"; name", b";\r\n\tname"), "boundary=edge"),
                (form({"_charset_": "UTF-8"})[0][:-len("--edge--\r\n")] + body, "boundary=edge"),
                (body.lower(), "charset=UTF-8;boundary=edge")]:
            answer = self.service.post("/plan/tables/", sent,
                                       {"Content-Type": f"multipart/form-data; {parameters}"})
            self.assertEqual(answer.json["items"][0]["plan"], [0, 10])

    def test_a_form_that_is_cut_anywhere_is_refused(self):
        body, headers = form({**DATED, "demand": LINES})
        for length in range(len(body) - 2):
            self.assertEqual(self.service.post("/plan/tables", body[:length], headers).refusal,
                             (400, "invalid_encoding"))
        self.assertEqual(self.service.post("/plan/tables", {"items": []}).status, 415)

    def test_uploads_obey_the_limits(self):
        demand = "item,period,qty\n" + "".join(f"a{i},{i % 9999 + 1},1\n" for i in range(90000))
        for flags, refusal in [(("--max-body", "64K"), (413, "body_too_large")),
                               (("--memory", "4M"), (422, "limit_exceeded")),
                               (("--deadline", "1"), (504, "deadline_exceeded"))]:
            with Service(*flags) as service:
                self.assertEqual(service.tables(demand=demand, brief=True).refusal, refusal)
                service.wait_until_idle()


class Spreadsheet(ServiceTest):
    def test_every_action_has_its_row(self):
        rows = self.service.tables(
            format="csv", holding_cost=1, start=START, period="week",
            demand="item,1,2,3\nlate,5,5,5\nlose,4,0,0\nfull,0,0,0\nbad,NA,1,1\nopen,3,0,2\n",
            items="item,lead_time,lost_sales,max_inventory,expedite_within\nlate,2,,,\n"
                  "lose,1,yes,,\nfull,,,2,\nopen,,,,1\n",
            stock="item,quantity,expires\nfull,6,2027-01-20\n",
            receipts="item,period,qty,id\nopen,1,9,P1\nopen,2,3,P2\nopen,2,2,P3\nlate,9,1,\n").rows
        self.assertEqual([(r["action"], r["item"], r["date"], r["quantity"]) for r in rows], [
            ("order", "late", "2027-01-18", "15"), ("shortfall", "late", "2027-01-04", "10"),
            ("note", "late", "", ""), ("lost", "lose", "2027-01-04", "4"),
            ("excess", "full", "2027-01-04", "4"), ("expired", "full", "2027-01-18", "6"),
            ("cancel", "open", "2027-01-11", "3"), ("cancel", "open", "2027-01-11", "2"),
            ("error", "bad", "", "")])
        self.assertIn("demand table, row 5, column 1", rows[-1]["detail"])

    def test_it_is_saved_as_the_demand_was_and_holds_no_formula(self):
        answer = self.service.tables(
            format="csv", demand='item;name;price;1\n=A1;"x;@b";2,5;1,5\n')
        self.assertEqual(answer.headers["Content-Type"], "text/csv; charset=utf-8")
        self.assertEqual(answer.body.decode().split("\r\n"), [
            "\ufeffaction;item;name;supplier;release_date;date;release_period;period;quantity;"
            "packs;value;detail", "order;'=A1;\"x;@b\";;;;1;1;1,5;;3,75;Release in 1 for 1", ""])

    def test_the_lines_of_a_supplier_stand_together_by_date(self):
        rows = self.service.tables(format="csv", holding_cost=1,
                                   demand="item,vendor,1,2\na,x,0,1\nb,y,1,0\nc,x,1,1\n").rows
        self.assertEqual([r["supplier"] + r["period"] + r["item"] for r in rows],
                         ["x1c", "x2a", "x2c", "y1b"])
