"""Writes workbooks: with two libraries, and from bare XML for what those would never write."""
import io
import struct
import zipfile
import zlib

import openpyxl
import xlsxwriter

NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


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


def relations(*pairs):
    return "<Relationships>" + "".join(
        f'<Relationship Id="{kind}" Type="{RELATIONS}/{kind}" Target="{target}"/>'
        for kind, target in pairs) + "</Relationships>"


def parts_of(rows, shared="", before="", after="", sheets=1):
    """With prefixes, absolute targets and unusual names."""
    return {
        "_rels/.rels": relations(("officeDocument", "/a/b.xml")),
        "a/_rels/b.xml.rels": relations(("worksheet", "/c.xml"), ("sharedStrings", "d.xml"),
                                        ("styles", "e.xml")),
        "a/b.xml": f'<x:workbook xmlns:x="{NAMESPACE}" xmlns:q="{RELATIONS}"><x:sheets>' +
                   '<x:sheet name="S" q:id="worksheet"/>' * sheets + "</x:sheets></x:workbook>",
        "a/d.xml": f"<sst>{shared}</sst>",
        "c.xml": f'{before}<x:worksheet xmlns:x="{NAMESPACE}"><x:dimension ref="A1"/>'
                 f"<x:sheetData>{rows}</x:sheetData>{after}</x:worksheet>"}


def zipped(parts, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as book:
        for name, text in parts.items():
            book.writestr(name, text)
    return file.getvalue()


def from_xml(*arguments, **options):
    return zipped(parts_of(*arguments, **options))


def inline(*texts):
    return "".join(f'<x:c t="inlineStr"><x:is><x:t>{text}</x:t></x:is></x:c>' for text in texts)


def rows_of(*rows):
    return "".join(f"<x:row>{inline(*row)}</x:row>" for row in rows)


def deflated(head, piece="", count=0, tail=""):
    """The bytes, size and checksum of a part that repeats a piece, which is packed only once."""
    def pack(text, flush):
        packer = zlib.compressobj(9, wbits=-15)
        return packer.compress(text) + packer.flush(flush)

    head, piece, tail = head.encode(), piece.encode(), tail.encode()
    checksum = zlib.crc32(head)
    for _ in range(count):
        checksum = zlib.crc32(piece, checksum)
    return (pack(head, zlib.Z_FULL_FLUSH) + pack(piece, zlib.Z_FULL_FLUSH) * count +
            pack(tail, zlib.Z_FINISH),
            len(head) + len(piece) * count + len(tail), zlib.crc32(tail, checksum))


def streamed(parts, stated_size=None, flags=8):
    """As writers that stream make it: no size before a part, and all three numbers as Zip64."""
    body = directory = b""
    for name, part in parts.items():
        data, size, checksum = deflated(part) if isinstance(part, str) else part
        extra = struct.pack("<HHB", 0x5455, 1, 0) + struct.pack(
            "<HHQQQ", 1, 24, size if stated_size is None else stated_size, len(data), len(body))
        directory += struct.pack("<I6H3I5H2I", 0x02014B50, 45, 45, flags, 8, 0, 0, checksum,
                                 2 ** 32 - 1, 2 ** 32 - 1, len(name), len(extra), 0, 0, 0, 0,
                                 2 ** 32 - 1) + name.encode() + extra
        body += struct.pack("<I5H3I2H", 0x04034B50, 45, flags, 8, 0, 0, 0, 0, 0, len(name), 0)
        body += name.encode() + data + struct.pack("<IIQQ", 0x08074B50, checksum, len(data), size)
    return body + directory + struct.pack("<I4H2IH", 0x06054B50, 0, 0, len(parts), len(parts),
                                          len(directory), len(body), 0)
