"""Workbooks from other programs plan as their CSV does, and the answer opens in them."""
import csv
import io
import random
import struct
import tempfile
import zipfile
from datetime import date, datetime, timedelta
from pathlib import Path

import openpyxl

from tests.e2e.test_exports import orders_in
from tests.support.exports import WEEKLY
from tests.support.service import Service, ServiceTest, run
from tests.support.workbooks import (by_openpyxl, by_xlsxwriter, from_xml, inline, parts_of,
                                     relations, rows_of, streamed, zipped)

TABLES = {
    "demand": [["SKU", "Due date", "Qty"], ["000123", date(2027, 3, 4), 1.234], [],
               ["Écrou <M6>", datetime(2027, 4, 3, 23, 59), 1200],
               [7, date(2027, 3, 1), 0.1 + 0.2]],
    "items": [["SKU", None, "Name", "Unit cost", "MOQ"], ["000123", None, "=1+1", 2.125, None],
              ["Écrou <M6>", None, "two\nlines _x000D_", 3, 1500]]}
HEADER = ["Item", "Date", "Qty"]


def as_csv(rows):
    text = io.StringIO()
    width = max(map(len, rows))
    csv.writer(text).writerows([round(cell, 9) if isinstance(cell, float) else cell
                                for cell in row + [None] * (width - len(row))] for row in rows)
    return text.getvalue()


def merging(*ranges):
    return "".join(f'<x:mergeCell ref="{cells}"/>' for cells in ranges)


def random_tables(rng):
    """Each table's rows, in which equal cells often stand below each other."""
    ids = sorted(rng.sample(["A-1", "007", "Écrou <M6>", 12, "b, c", 'pipe 3"', 4006381333931], 4),
                 key=str)
    days = [date(2027, 3, 1) + timedelta(7 * week) for week in range(4)]

    def some(count, *choices):
        return [[name, *map(rng.choice, choices)] for name in ids
                for _ in range(rng.randint(*count))]

    numbers = [3, 40, 1250, 2.5, 0.125, 1e6]
    return {
        "demand": rng.choice([[HEADER, *some((1, 3), days[:2], numbers)],
                              [["Item", *days], *some((1, 1), *[numbers + [None]] * 4)]]),
        "items": [["SKU", "Supplier", "Unit cost", "Pack size", "Lead time (days)"],
                  *some((1, 1), ["x", "y"], [4.75, 12], [None, 25, 25], [0, 7, None])],
        "stock": [["SKU", "On hand"], *some((1, 1), numbers)],
        "receipts": [HEADER, *some((0, 2), days, numbers)],
        "prices": [["Item", "From", "Unit cost"], *some((0, 1), [50, 100], [3.5, 4])]}


def add_margins(rng, rows):
    """The same table further down and to the right, with gaps and notes."""
    left = [None] * rng.choice([0, 0, 2])
    rows = [left + row for row in rows]
    for row in rows[1:]:
        row += [None] * rng.choice([0, 3, 40]) + ["note"] if rng.random() < 0.1 else []
    rows.insert(rng.randint(1, len(rows)), [])
    return [[]] * rng.choice([0, 3]) + rows


def merge_equal_cells(rng, sheet):
    """All but quantities, which would then count once."""
    for header, *cells in sheet.iter_cols(min_row=sheet.min_row):
        for above, cell in zip(cells[::2], cells[1::2]):
            if (isinstance(header.value, str) and header.value not in ("Qty", "On hand") and
                    above.value == cell.value is not None and rng.random() < 0.7):
                sheet.merge_cells(f"{above.coordinate}:{cell.coordinate}")


class Workbooks(ServiceTest):
    def plan(self, **fields):
        return self.service.tables(**{**WEEKLY, **fields}).json

    def test_each_writers_workbook_plans_as_its_csv_does(self):
        expected = self.plan(**{name: as_csv(rows) for name, rows in TABLES.items()})
        self.assertEqual((expected["failed"], len(expected["items"])), (0, 3))
        for write, options in [(by_openpyxl, {}), (by_openpyxl, {"iso_dates": True}),
                               (by_xlsxwriter, {}), (by_xlsxwriter, {"date_1904": True}),
                               (by_xlsxwriter, {"constant_memory": True})]:
            book = write(TABLES, **options)
            for files in [{"workbook": book}, {"demand": book, "items": book},
                          {name: write({"Sheet A": rows}, **options)
                           for name, rows in TABLES.items()}]:
                answer = self.plan(**files)
                self.assertEqual((answer.get("items"), answer.get("warnings")),
                                 (expected["items"], None), options)

    def test_the_sheet_is_asked_for(self):
        book = by_xlsxwriter({"Sales": TABLES["demand"], "Master": TABLES["items"], "Empty": []})
        answer = self.plan(demand=book)
        self.assertEqual((answer["code"], answer["field"], answer["choices"]),
                         ("ambiguous_table", "sheet", ["demand=Sales", "demand=Master"]))
        answer = self.plan(workbook=book, sheet=["demand=sales", "items=Master"])
        self.assertEqual([table["sheet"] for table in answer["tables"].values()],
                         ["Sales", "Master"])
        self.assertIn('"Slaes"', self.plan(demand=book, sheet="demand=Slaes")["detail"])
        book = by_xlsxwriter({"demand": TABLES["demand"], "Master": TABLES["items"]})
        self.assertIn("Master", self.plan(workbook=book)["warnings"][0]["detail"])

    def test_cells_are_taken_as_they_are_shown(self):
        def change(book):
            book["demand"]["A2"].number_format = "000000"
            book["demand"].row_dimensions[3].hidden = True
            book["items"]["B2"].number_format = "0%"

        answer = self.plan(format="request", holding_cost="", workbook=(book := by_openpyxl(
            {"demand": [["SKU", "Date", "Qty"], [123, date(2027, 3, 1), 2.5],
                        ["b", "2027-03-02", "1,5"], ["c", date(2027, 3, 1), "=1+2"]],
             "items": [["SKU", "Annual carrying rate %"], ["b", 0.25]]}, change=change)))
        self.assertEqual([(item["id"], item.get("annual_carrying_rate"))
                          for item in answer["items"]],
                         [("b", 0.25), ("000123", None), ("c", None)])
        self.assertEqual([item["demand"][0]["quantity"] for item in answer["items"][:2]],
                         [1.5, 2.5])
        self.assertIn("formula without a value", answer["items"][2]["demand"])
        self.assertIn("hidden", self.plan(workbook=book)["warnings"][0]["detail"])

    def test_runs_prefixes_and_missing_references(self):
        answer = self.plan(demand=from_xml(
            f'<x:row>{inline("SKU", "W1")}</x:row><x:row><x:c t="s"><x:v>0</x:v></x:c>'
            '<x:c><x:f>1+2</x:f><x:v>3.0000000000000004</x:v></x:c></x:row>'
            f'<x:row>{inline("b")}<x:c t="e"><x:v>#N/A</x:v></x:c></x:row>',
            "<si><r><t>ね</t></r><r><t>じ</t></r><rPh><t>ネジ</t></rPh></si>"))
        self.assertEqual((answer["items"][0]["id"], answer["items"][0]["plan"]), ("ねじ", [3]))
        self.assertEqual(answer["items"][1]["error"]["row"], 3)

    def test_what_is_no_readable_workbook_is_refused_by_name(self):
        table = parts_of(rows_of(["SKU", "W1"], ["a", "123"]))
        html = "<table><tr><td>SKU</td></tr></table>"
        dbf = struct.pack("<4BIHH20x11sc20x", 3, 127, 3, 1, 1, 65, 9, b"ITEM", b"C") + b"\r bolt"
        for file, words in [
                (zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}), "ODS"),
                (zipped({"_rels/.rels": relations(("officeDocument", "xl/workbook.bin"))}), "XLSB"),
                (zipped({"orders.csv": "a"}), "ZIP"), (streamed(table, flags=9), "encrypted"),
                (b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "XLS"), (dbf, "DBF"), (b"\n%PDF-1.7", "PDF"),
                (b"\xD0\xCF\x11\xE0" + "EncryptedPackage".encode("utf-16le"), "is encrypted"),
                *((text.encode(encoding), "HTML") for encoding in ("utf-8-sig", "utf-16", "cp1251")
                  for text in (f"\r\n {html}", f"<!DOCTYPE html>Заказы{html}", html.upper(),
                               f"Open orders\n{html}", f"<?xml version='1.0'?><html>{html}",
                               f"MIME-Version: 1.0\n\n{html}", f"<b>Orders</b>{html}",
                               f"<html xmlns:x='urn:office:excel'><x:ExcelWorkbook>{html}")),
                ("<ss:Workbook xmlns:ss='urn:schemas-microsoft-com:office:spreadsheet'>", "2003"),
                ("<?xml version='1.0'?><Workbook><Row/></Workbook>", "2003"),
                ("<?xml version='1.0'?><x><table></table></x>", "HTML"),
                ("<?xml version='1.0'?><x><TD>a</TD></x>", "HTML"), ("<p>Orders</p>", "HTML"),
                ("<?xml version='1.0'?><HTML/>", "HTML"), ("<!doctype html>", "HTML"),
                ("<orders><line>a</line></orders>", "an XML file"), ("TABLE\r\n0,1\r\n", "DIF"),
                ('ID;PCALCOOO32\r\nC;X1;Y1;K"SKU"\r\nE', "SYLK"), ("{\\rtf1 a}", "RTF"),
                (by_xlsxwriter(TABLES)[:-30], "cut short"), (from_xml("<x:row>"), "damaged"),
                (zipped(table, zipfile.ZIP_STORED).replace(b">123<", b">923<"), "damaged"),
                (from_xml("", before='<!DOCTYPE a [<!ENTITY b "c">]>'), "DOCTYPE"),
                (from_xml('<x:row><x:c t="s"><x:v>5</x:v></x:c></x:row>'), "lacks"),
                (from_xml('<x:row><x:c t="s"><x:v>x</x:v></x:c></x:row>', "<si><t>a</t></si>"),
                 "lacks"),
                (from_xml('<x:row>' + '<x:c r="A1"><x:v>5</x:v></x:c>' * 2 + '</x:row>'),
                 "two values")]:
            for part in "demand", "workbook":
                answer = self.plan(**{part: file})
                self.assertEqual(answer["code"], "invalid_table")
                self.assertIn(words, answer["detail"], file[:99])
                self.assertIn("XLSX", answer["detail"])

    def test_a_csv_file_that_only_begins_like_another_format_is_read(self):
        for text in ["ID;Product;W1\nC;X1;5\n", "<SKU>,<W1>\nC,5\n", "<Item>,W1\nC,5\n",
                     'SKU,Name,W1\nC,"a\n<table><tr><td>b</td></tr></table>",5\n']:
            for encoding in "utf-8", "utf-16", "utf-16le", "utf-16be":
                answer = self.plan(demand=(text + "\n" * 70).encode(encoding))
                self.assertEqual([item["plan"] for item in answer.get("items", [])], [[5]], answer)

    def test_no_stated_size_is_trusted_and_paths_are_resolved(self):
        parts = parts_of(rows_of(["SKU", "W1"], ["a", "5"]))
        moved = {**parts, "A\\Sheet 1.XML": parts["c.xml"], "c.xml": "",
                 "a/_rels/b.xml.rels": relations(("worksheet", "./x/..\\../a//sheet%201.xml"))}
        odd = {**parts, "a/ab/%4z%z4.xml": parts["c.xml"], "c.xml": "",
               "a/_rels/b.xml.rels": relations(("worksheet", "ab/..x/../%254z%25z4.xml"))}
        for file in [zipped(odd), streamed(parts), streamed(parts, 0), streamed(parts, 2 ** 40),
                     zipped(moved), zipped(parts, zipfile.ZIP_STORED)]:
            self.assertEqual(orders_in(self.plan(demand=file)), [["a", "2027-03-01", 5]])

    def test_cells_go_by_their_addresses_and_errors_name_the_sheets_row(self):
        def cell(address, text):
            return f'<x:c r="{address}" t="str"><x:v>{text}</x:v></x:c>'

        answer = self.plan(demand=from_xml(
            f'<x:row r="1048576">{cell("B1048576", "many")}{cell("A1048576", "b")}</x:row>'
            f'<x:row>{cell("b9", "W1")}{cell("$A$9", "SKU")}{cell("C9", "W2")}</x:row>'
            f'<x:row r="10">{cell("C10", 7)}{cell("A10", "a")}</x:row>'))
        self.assertEqual(answer["items"][0]["plan"], [0, 7])
        self.assertEqual([answer["items"][1]["error"][key] for key in ("row", "column")],
                         [1048576, "W1"])

    def test_merged_cells(self):
        first, second = "2027-03-01", "2027-03-08"
        for name, rows, ranges, orders in [
                ("values that a merge hides", [["A", first, 10], ["B", second, 10]],
                 ["A2:A3", "C2:C3"], [["A", first, 10]]),
                ("to the last row", [["A", first, 1], ["", "", 2], [], ["", "", 4]],
                 ["A2:A1048576", "B2:B9"], [["A", first, 7]]),
                ("no further", [["A", first, 1], ["B", "", 2], ["C", second, 4]], ["B2:B3"],
                 [["A", first, 1], ["B", first, 2], ["C", second, 4]]),
                ("overlapping", [["A", first, 1], ["B", first, 2], ["C", first, 4]],
                 ["A3:A4", "A2:A3", "A2:A3"], [["A", first, 3], ["C", first, 4]]),
                ("a subtotal", [["A", first, 1], ["", second, 2], ["", "", 3]], ["A2:A4"],
                 [["A", first, 1], ["A", second, 2]]),
                ("from the header", [[], ["A", first, 1]], ["A1:A2", "B1:B2", "C1:C2"],
                 [["A", first, 1]])]:
            answer = self.plan(demand=from_xml(rows_of(HEADER, *rows), after=merging(*ranges)))
            self.assertEqual((orders_in(answer), answer["failed"], answer.get("warnings")),
                             (orders, 0, None), name)

    def test_merged_stock_counts_once_and_a_merged_price_for_all(self):
        items = from_xml(
            rows_of(["SKU", "On hand", "Unit cost", "Note"], ["", "", "", ""],
                    ["a", "4", "2,5", ""], ["b"], ["c", "", "1,250"], ["", "", "", "more text"]),
            after=merging("B3:B4", "C3:C4", "A5:A6"))
        answer = self.plan(demand="SKU,W1\na,10\nb,10\nc,10\n", items=items)
        self.assertEqual([(item["plan"], item["cost_breakdown"]["purchase"])
                          for item in answer["items"]], [([6], 15), ([10], 25), ([10], 12.5)])

    def test_an_empty_id_repeats_the_one_above_with_the_cells_before_it(self):
        rows = [["Status", "SKU", "Date", "Qty"], ["open", "a", "2027-03-01", 1],
                [None, None, "2027-03-01", 2], [None, None, "2027-03-08", 4],
                ["shut", "b", "2027-03-01", 8], [None, None, "2027-03-01", 16],
                ["open", "c", "2027-03-01", 32], [None, None, "2027-03-01", 64]]
        for file in as_csv(rows), by_xlsxwriter({"a": rows}):
            self.assertEqual(orders_in(self.plan(demand=file, where="Status=open")),
                             [["a", "2027-03-01", 3], ["a", "2027-03-08", 4],
                              ["c", "2027-03-01", 96]])

    def test_a_header_may_be_merged_from_the_row_above(self):
        answer = self.plan(demand=from_xml(
            rows_of(["SKU", "MOQ", "Forecast"], ["", "", *(f"W{week + 1}" for week in range(26))],
                    ["a", "9", "1"]), after=merging("A1:A2", "B1:B2", "C1:F1")))
        self.assertEqual(answer["items"][0]["plan"], [9] + [0] * 25)

    def test_the_margin_is_a_column_without_a_header(self):
        lines = [["A", date(2027, 3, 1), 1], ["B", date(2027, 3, 1), 2], ["C", date(2027, 3, 1), 3]]
        for save in as_csv, lambda rows: by_xlsxwriter({"a": rows}):
            def warnings(*rows):
                return [(warning["code"], warning["column"])
                        for warning in self.plan(demand=save(list(rows))).get("warnings", [])]

            answer = self.plan(column="quantity=BK", demand=save(
                [HEADER[:2], *(line[:2] + [None] * 60 + line[2:] for line in lines)]))
            self.assertEqual([order[2] for order in orders_in(answer)], [1, 2, 3])
            answer = self.plan(demand=save([HEADER, lines[0] + [None] * 40 + ["checked"]]))
            self.assertEqual(answer["tables"]["demand"]["ignored"], ["AR"])
            self.assertEqual(warnings(HEADER, lines[0] + [None, "Total", 6], *lines[1:],
                                      [None] * 5 + ["checked"]), [])
            self.assertEqual(warnings(HEADER, *(line + [None, 9] for line in lines)),
                             [("unused_column", "E")])
            self.assertEqual(warnings(HEADER, lines[0] + ["cancelled"], *lines[1:]),
                             [("unused_column", "D")])
            self.assertEqual(warnings(["SKU", "W1", "W2"], ["a", 1, 2, 3]),
                             [("unused_column", "D")])

    def test_random_tables_plan_alike_as_csv_and_as_workbooks(self):
        for seed in range(60):
            rng = random.Random(seed)
            tidy = random_tables(rng)
            tables = {name: add_margins(rng, rows) for name, rows in tidy.items()}
            expected = self.plan(**{name: as_csv(rows) for name, rows in tidy.items()})
            self.assertEqual((expected["failed"], len(expected["items"])), (0, 4), seed)
            for files in [
                    {name: as_csv(rows) for name, rows in tables.items()},
                    {"workbook": by_xlsxwriter(tables, constant_memory=seed % 2 == 0)},
                    {"workbook": by_openpyxl(tables, change=lambda book: [
                        merge_equal_cells(rng, book[name]) for name in tables])}]:
                self.assertEqual(self.plan(**files).get("items"), expected["items"], seed)

    def test_much_shared_text_is_read_whole(self):
        cells = "".join(f'<x:c t="s"><x:v>{index}</x:v></x:c>' for index in (0, 201))
        answer = self.plan(demand=from_xml(
            f'{rows_of(["SKU", "W1"])}<x:row>{cells}</x:row>',
            "<si><t>a</t></si>" + f"<si><t>{'b' * 99999}</t></si>" * 200 + "<si><t>7</t></si>"))
        self.assertEqual(orders_in(answer), [["a", "2027-03-01", 7]])

    def test_memory_follows_the_cells_and_not_their_addresses(self):
        far = "".join(f'<x:row r="{row * 500}">{inline("a", "2027-03-01", 1)}<x:c r="XFD1">'
                      "<x:v>1</x:v></x:c></x:row>" for row in range(1, 2001))
        with Service("--memory", "4M") as service:
            answer = service.tables(**WEEKLY, demand=from_xml(
                rows_of(HEADER) + far, after=merging("D2:XFC1048576", "A500:A1048576")))
            self.assertEqual(orders_in(answer.json), [["a", "2027-03-01", 2000]])

    def test_unpacking_draws_on_the_budget(self):
        with Service("--memory", "4M") as service:
            answer = service.tables(demand=from_xml("", f"<si><t>{'a' * 999}</t></si>" * 9000))
            self.assertEqual(answer.refusal, (422, "limit_exceeded"))
            service.wait_until_idle()

    def test_the_answer_is_the_csv_answer_with_types(self):
        book = by_xlsxwriter(TABLES)
        answer = self.service.tables(workbook=book, format="xlsx", **WEEKLY)
        self.assertIn("spreadsheetml", answer.headers["Content-Type"])
        header, *rows = openpyxl.load_workbook(io.BytesIO(answer.body)).active.rows
        as_text = self.service.tables(workbook=book, format="csv", **WEEKLY).rows
        self.assertEqual(([cell.value for cell in header], len(rows)),
                         (list(as_text[0]), len(as_text)))
        first = {name.value: cell for name, cell in zip(header, rows[0])}
        self.assertEqual([(first[name].value, first[name].data_type)
                          for name in ("item", "name", "date", "quantity")],
                         [("000123", "s"), ("=1+1", "s"), (datetime(2027, 3, 1), "d"),
                          (1.234, "n")])
        self.assertEqual(rows[1][1].value, "Écrou <M6>")
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder, "book.xlsx")).write_bytes(book)
            flags = [f"--{name}={value}" for name, value in WEEKLY.items()]
            self.assertEqual(run("plan", path, "--format=xlsx", *flags).stdout, answer.body)
