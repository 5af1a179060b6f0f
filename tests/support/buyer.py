"""A buyer who exports tables, follows the CSV answer day by day, and keeps books of their own.

Nothing here is shared with the product: dates, stock and costs are all worked out again."""
import random
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta

MONDAY = date(2027, 1, 4)
DAILY, TWICE_A_WEEK, WEEKLY = range(5), (0, 3), (0,)
LINE_COST, YEARLY_RATE = 5, 0.3


@dataclass
class Item:
    id: str
    supplier: str
    price: float
    pack: int
    lead_days: int
    stock: int
    needs: dict


@dataclass
class Line:
    item: Item
    quantity: int
    released: date
    due: date


@dataclass
class Books:
    ordering: float = 0
    carrying: float = 0
    units: int = 0
    late: int = 0  # of the units that an order from the first run could have reached
    unwarned: list = field(default_factory=list)  # purchase orders below a minimum
    open_lines: int = 0  # summed over the runs, as are the next two
    plans: int = 0
    warned: int = 0
    advice: Counter = field(default_factory=Counter)

    @property
    def cost(self):
        return self.ordering + self.carrying


def table(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"


def make_catalogue(rng: random.Random, weekly_rows, suppliers):
    """Each week's units fall on one or two of its seven days. `suppliers` has each one's freight,
    and its minimum and fee in weeks of goods, of which either may be None."""
    items = []
    for number, weeks in enumerate(weekly_rows):
        needs = Counter()
        for week, units in enumerate(weeks):
            first = rng.randint(0, units)
            for part in filter(None, (first, units - first)):
                needs[MONDAY + timedelta(7 * week + rng.randrange(7))] += part
        items.append(Item(f"I{number:03}", f"S{number % len(suppliers)}", rng.randint(2, 40),
                          rng.choice([1, 1, 6, 12]), rng.choice([1, 3, 5, 10, 16]),
                          sum(weeks[:3]) + rng.randint(0, 5), dict(needs)))
    terms = {}
    for number, (freight, minimum, fee) in enumerate(suppliers):
        week = sum(item.price * sum(item.needs.values()) / len(weekly_rows[0])
                   for item in items if item.supplier == f"S{number}")
        terms[f"S{number}"] = freight, minimum and round(minimum * week), fee and round(fee * week)
    return items, terms


class Buyer:
    """`plan` takes the tables and fields of a form, and returns the rows of the CSV answer."""
    view = timedelta(13 * 7)

    def __init__(self, items, terms, plan, holidays=(), expedites=True, **fields):
        self.items, self.terms, self.plan = {item.id: item for item in items}, terms, plan
        self.holidays, self.expedites, self.fields = set(holidays), expedites, fields
        self.stock = {item.id: item.stock for item in items}
        self.open, self.books, self.numbered = {}, Books(), 0

    def works(self, day):
        return day.weekday() < 5 and day not in self.holidays

    def earliest(self, item, released):
        day = released + timedelta(item.lead_days)
        while not self.works(day):
            day += timedelta(1)
        return day

    def demand_tables(self, today):
        return {"end": today + self.view, "demand_continues": "true",
                "demand": table("item,date,quantity", (
                    (item.id, day, units) for item in self.items.values()
                    for day, units in item.needs.items() if today <= day <= today + self.view))}

    def export(self, today):
        return {
            **self.demand_tables(today),
            "items": table("item,supplier,unit_cost,order_multiple,lead_time_days", (
                (i.id, i.supplier, i.price, i.pack, i.lead_days) for i in self.items.values())),
            "stock": table("item,quantity", self.stock.items()),
            "receipts": table("id,item,date,quantity", (
                (number, line.item.id, line.due, line.quantity)
                for number, line in self.open.items())),
            "suppliers": table("supplier,fixed_cost,min_value,small_order_fee", (
                (name, *(value or "" for value in terms)) for name, terms in self.terms.items())),
            "start": today, "working_days": "mon-fri", "fixed_cost": LINE_COST,
            "holidays": ",".join(map(str, sorted(self.holidays))),
            "annual_carrying_rate": YEARLY_RATE, **self.fields}

    def place(self, rows, warned):
        """One purchase order: what goes to a supplier on one day, for one period."""
        freight, minimum, fee = self.terms[rows[0]["supplier"]]
        value = 0
        for row in rows:
            item, released = self.items[row["item"]], date.fromisoformat(row["release_date"])
            line = Line(item, int(row["quantity"]), released, date.fromisoformat(row["date"]))
            assert self.works(released) and self.works(line.due), row
            assert line.due >= self.earliest(item, released) and line.quantity % item.pack == 0, row
            self.numbered += 1
            self.open[f"P{self.numbered}"] = line
            value += item.price * line.quantity
        is_small = value < (minimum or 0)
        self.books.ordering += freight + LINE_COST * len(rows) + is_small * (fee or 0)
        if is_small and (rows[0]["supplier"], rows[0]["period"]) not in warned:
            self.books.unwarned.append(rows)

    def run(self, today, next_run):
        self.books.open_lines += len(self.open)
        rows = self.plan(**self.export(today))
        warned = {(row["supplier"], row["period"]) for row in rows
                  if row["detail"].startswith("below_minimum")}
        orders = defaultdict(list)
        for row in rows:
            assert row["action"] not in ("error", "warning"), row
            if row["action"] == "order" and row["release_date"] < str(next_run):
                assert row["release_date"] >= str(today), row
                orders[row["supplier"], row["release_date"], row["period"]].append(row)
            elif row["action"] in ("expedite", "postpone", "cancel"):
                self.books.advice[row["action"]] += 1
            if row["action"] == "expedite" and self.expedites:
                words = row["detail"].split()
                line = self.open[words[2]]
                line.due = max(date.fromisoformat(words[-1]), today,
                               self.earliest(line.item, line.released))
        for lines in orders.values():
            self.place(lines, warned)
        return rows

    def serve(self, item, today):
        """What is short is owed."""
        units = item.needs.get(today, 0)
        self.stock[item.id] -= units
        self.books.units += units
        if today >= self.earliest(item, self.first_day):
            self.books.late += min(units, max(-self.stock[item.id], 0))

    def follow(self, weeks, run_days, first_day=MONDAY):
        def is_run(day):
            return day.weekday() in run_days and self.works(day)

        self.first_day = first_day
        for today in (first_day + timedelta(n) for n in range(7 * weeks)):
            if today == first_day or is_run(today):
                self.run(today, next(day for n in range(1, 99)
                                     if is_run(day := today + timedelta(n))))
            for number in [number for number, line in self.open.items() if line.due == today]:
                line = self.open.pop(number)
                self.stock[line.item.id] += line.quantity
            for item in self.items.values():
                self.serve(item, today)
                self.books.carrying += max(self.stock[item.id], 0) * item.price * YEARLY_RATE / 365
        return self.books


class HistoryBuyer(Buyer):
    """Knows only the past sales, and loses what is not in stock."""

    def demand_tables(self, today):
        return {"history": table("item,date,quantity", (
            (item.id, day, units) for item in self.items.values()
            for day, units in item.needs.items() if day < today))}

    def run(self, today, next_run):
        rows = super().run(today, next_run)
        self.books.plans += len(self.items)
        self.books.warned += len({row["item"] for row in rows
                                  if row["action"] in ("shortfall", "excess", "lost")})
        return rows

    def serve(self, item, today):
        super().serve(item, today)
        self.stock[item.id] = max(self.stock[item.id], 0)
