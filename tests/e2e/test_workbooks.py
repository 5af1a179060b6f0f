"""Workbooks from other programs plan as their CSV does, and the answer opens in them."""
import csv
import io
import tempfile
import zipfile
from datetime import date, datetime
from pathlib import Path

import openpyxl
import xlsxwriter

from tests.support.exports import WEEKLY
from tests.support.service import Service, ServiceTest, run

TABLES = {
    "demand": [["SKU", "Due date", "Qty"], ["000123", date(2027, 3, 4), 1.234], [],
               ["Écrou <M6>", datetime(2027, 4, 3, 23, 59), 1200],
               [7, date(2027, 3, 1), 0.1 + 0.2]],
    "items": [["SKU", None, "Name", "Unit cost", "MOQ"], ["000123", None, "=1+1", 2.125, None],
              ["Écrou <M6>", None, "two\nlines _x000D_", 3, 1500]]}
NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows([round(cell, 9) if isinstance(cell, float) else cell for cell in row]
                               for row in rows)
    return text.getvalue()


def by_openpyxl(sheets, iso_dates=False, change=lambda book: None):
    book = openpyxl.Workbook(iso_dates=iso_dates)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([cell.replace("_x", "_x005F_x") if isinstance(cell, str) else cell
                          for cell in row])
        for cell in (cell for row in sheet.rows for cell in row if cell.value == "=1+1"):
            cell.data_type = "s"
    change(book)
    book.save(file := io.BytesIO())
    return file.getvalue()


def by_xlsxwriter(sheets, **options):
    with xlsxwriter.Workbook(file := io.BytesIO(), {
            "default_date_format": 'dd"."mm"."yyyy', "strings_to_formulas": False,
            **options}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return file.getvalue()


def by_hand(rows, shared="", before=""):
    """With prefixes, absolute targets, unusual names, and no `r`."""
    def relations(*pairs):
        return "<Relationships>" + "".join(
            f'<Relationship Id="{kind}" Type="{RELATIONS}/{kind}" Target="{target}"/>'
            for kind, target in pairs) + "</Relationships>"

    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("_rels/.rels", relations(("officeDocument", "/a/b.xml")))
        book.writestr("a/_rels/b.xml.rels", relations(("worksheet", "/c.xml"),
                                                      ("sharedStrings", "d.xml")))
        book.writestr("a/b.xml",
                      f'<x:workbook xmlns:x="{NAMESPACE}" xmlns:q="{RELATIONS}"><x:sheets>'
                      '<x:sheet name="S" q:id="worksheet"/></x:sheets></x:workbook>')
        book.writestr("a/d.xml", f"<sst>{shared}</sst>")
        book.writestr("c.xml", f'{before}<x:worksheet xmlns:x="{NAMESPACE}"><x:dimension ref="A1"/>'
                      f"<x:sheetData>{rows}</x:sheetData></x:worksheet>")
    return file.getvalue()


def inline(*texts):
    return "".join(f'<x:c t="inlineStr"><x:is><x:t>{text}</x:t></x:is></x:c>' for text in texts)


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
        answer = self.plan(demand=by_hand(
            f'<x:row>{inline("SKU", "W1")}</x:row><x:row><x:c t="s"><x:v>0</x:v></x:c>'
            '<x:c><x:f>1+2</x:f><x:v>3.0000000000000004</x:v></x:c></x:row>'
            f'<x:row>{inline("b")}<x:c t="e"><x:v>#N/A</x:v></x:c></x:row>',
            "<si><r><t>ね</t></r><r><t>じ</t></r><rPh><t>ネジ</t></rPh></si>"))
        self.assertEqual((answer["items"][0]["id"], answer["items"][0]["plan"]), ("ねじ", [3]))
        self.assertEqual(answer["items"][1]["error"]["row"], 3)

    def test_what_is_no_readable_workbook_is_refused_by_name(self):
        with zipfile.ZipFile(ods := io.BytesIO(), "w") as archive:
            archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        huge = bytearray(by_hand(""))
        at = huge.rindex(b"PK\x01\x02") + 24
        huge[at:at + 4] = (2 ** 31).to_bytes(4, "little")
        at = huge.rindex(b"PK\x03\x04") + 22
        huge[at:at + 4] = (2 ** 31).to_bytes(4, "little")
        for file, words in [
                (ods.getvalue(), "ODS"), (b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "XLS"),
                (by_xlsxwriter(TABLES)[:-30], "cut short"), (by_hand("<x:row>"), "damaged"),
                (by_hand("", before='<!DOCTYPE a [<!ENTITY b "c">]>'), "DOCTYPE"),
                (by_hand(f'<x:row a="{"b" * 3000000}"/>'), "damaged"), (bytes(huge), "1024 MiB"),
                (by_hand('<x:row><x:c t="s"><x:v>5</x:v></x:c></x:row>'), "lacks"),
                (by_hand('<x:row><x:c r="ZZZZ1"><x:v>5</x:v></x:c></x:row>'), "16384 columns")]:
            self.assertIn(words, self.plan(demand=file)["detail"])

    def test_unpacking_draws_on_the_budget(self):
        with Service("--memory", "4M") as service:
            answer = service.tables(demand=by_hand("", f"<si><t>{'a' * 999}</t></si>" * 9000))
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
