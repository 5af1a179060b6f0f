"""Files that are past each limit of the table readers, and the words with which each is refused."""
from tests.support.workbooks import (deflated, from_xml, inline, parts_of, rows_of, streamed,
                                     zipped)

MIB = 1 << 20
TABLE = rows_of(["item", "W1"], ["a", "1"])
OPEN, CLOSE = "<w><sheetData><row>", "</row></sheetData></w>"


def with_part(name, head, piece, megabytes, tail, **options):
    piece *= MIB // len(piece) + 1
    return streamed({**parts_of(TABLE), name: deflated(head, piece, megabytes, tail)}, **options)


def numbers(**options):
    return with_part("c.xml", OPEN, "<c><v>1</v></c>" * 9 + "</row><row>", 1030, CLOSE, **options)


FILES = {
    "nesting": (lambda: with_part("c.xml", OPEN, "<a>", 300, ""), "nested deeper"),
    "row": (lambda: from_xml(f'{TABLE}<x:row r="1048577">{inline("a")}</x:row>'), "1,048,576"),
    "rows": (lambda: with_part("c.xml", OPEN, "<c/></row><row>", 99, CLOSE), "1,048,576"),
    "column": (lambda: from_xml(f'{TABLE}<x:row><x:c r="XFE3"/></x:row>'), "XFD"),
    "columns": (lambda: with_part("c.xml", OPEN, "<c/>", 99, CLOSE), "XFD"),
    "unpacked size": (numbers, "1024 MiB"),
    "unpacked size, stated as small": (lambda: numbers(stated_size=999), "1024 MiB"),
    "spaces, stated as few": (lambda: with_part("c.xml", OPEN, " ", 1030, CLOSE, stated_size=9),
                              "1024 MiB"),
    "one text in many cells": (lambda: from_xml(
        '<x:row><x:c t="s"><x:v>0</x:v></x:c></x:row>' * 9000,
        f"<si><t>{'a' * 130000}</t></si>"), "1024 MiB"),
    "one merged text in many rows": (lambda: from_xml(
        rows_of(["a" * 130000, "1"], *[["", "1"]] * 9000),
        after='<x:mergeCell ref="A1:A9001"/>'), "1024 MiB"),
    "shared text": (lambda: with_part("a/d.xml", "<sst>", f"<si><t>{'a' * 999}</t></si>", 132,
                                      "</sst>"), "128 MiB"),
    "cell": (lambda: with_part("c.xml", OPEN + "<c><v>", "1", 20, "</v></c>" + CLOSE), "131072"),
    "tag": (lambda: with_part("c.xml", OPEN + "<c a='", "1", 300, "'/>" + CLOSE), "damaged"),
    "names of elements": (lambda: from_xml(
        "".join(f'<a{i} b{i}=""/>' for i in range(400000))), "damaged"),
    "styles": (lambda: with_part("a/e.xml", "<cellXfs>", "<xf/>", 300, ""), "too many styles"),
    "merged cells": (lambda: with_part("c.xml", "<w>", '<mergeCell ref="A1:A2"/>', 300, ""),
                     "too many merged"),
    "sheets": (lambda: from_xml(TABLE, sheets=257), "256 sheets"),
    "parts": (lambda: zipped({**parts_of(TABLE), **dict.fromkeys(map(str, range(10000)), "")}),
              "too many parts"),
    "CSV columns": (lambda: b"item,W1\na" + b"," * 20 * MIB + b"1\n", "16384 columns"),
    "CSV rows": (lambda: b"item,W1\n" + b"\n" * 50000000, "50000000 rows"),
    "CSV cell": (lambda: b'item,W1\n"' + b"a" * 20 * MIB + b'",1\n', "131072"),
    "items": (lambda: b"item,W1\n" + b"".join(b"%d,1\n" % i for i in range(100001)),
              "100000 items")}
