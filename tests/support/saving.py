"""Saves rows in the ways that people and spreadsheets do."""
import csv
import io
from datetime import date

DATE_FORMATS = ["%Y-%m-%d", "%Y%m%d", "%d.%m.%Y", "%m/%d/%Y", "%d/%m/%Y", "%d-%b-%y",
                "%Y-%m-%d 08:30:00", "%Y-%m-%dT23:59:59Z"]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "cp1252"]


class Style:
    def __init__(self, rng):
        self.separator = rng.choice(",;\t|")
        self.mark = rng.choice(".,")
        self.thousands = rng.choice(["", " ", "'", ".,".replace(self.mark, "")])
        self.dates = rng.choice(DATE_FORMATS)
        self.encoding = rng.choice(ENCODINGS)
        self.line_end = rng.choice(["\n", "\r\n", "\r"])
        self.quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        self.padding = rng.choice(["", " "])
        self.minus = rng.choice(["-{}", "{}-"])
        self.top = rng.choice([[], [["Stock report"], []], [[f"sep={self.separator}"]]])
        self.gap = rng.choice([[], [[]]])

    @property
    def fields(self):
        """What a person would answer if the service asked."""
        return {"decimal_mark": "point" if self.mark == "." else "comma",
                "date_order": "mdy" if self.dates.startswith("%m") else "dmy"}

    def cell(self, value):
        if isinstance(value, date):
            value = value.strftime(self.dates)
        elif isinstance(value, (int, float)):
            digits = f"{abs(value):,}".translate({ord(","): self.thousands, ord("."): self.mark})
            value = self.minus.format(digits) if value < 0 else digits
        return self.padding + value + self.padding

    def save(self, header, *rows):
        out = io.StringIO(newline="")
        out.writelines("".join(row) + self.line_end for row in self.top)
        csv.writer(out, delimiter=self.separator, lineterminator=self.line_end,
                   quoting=self.quoting).writerows(
            [map(self.cell, row) for row in (header, *rows[:1], *self.gap, *rows[1:])])
        return out.getvalue().encode(self.encoding)
