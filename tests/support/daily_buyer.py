"""A shop that plans from its own sales, places what is due, and counts its stock every day.

It shares no code with the product. A customer who finds too little takes what there is."""
import json
import math
import random
from collections import Counter
from dataclasses import dataclass, field
from datetime import date, timedelta
from statistics import mean

FIRST_MONDAY = date(2027, 5, 3)
DAYS_A_PERIOD = {"day": 1, "week": 7, "month": 30.4}
WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]


def every_day(_number, _day):
    return 1


def weekends_too(_number, day):
    return (0.6, 0.6, 0.7, 0.8, 1.3, 2.2, 0.8)[day.weekday()]


@dataclass(frozen=True)
class Setting:
    period: str = "week"
    review_days: int = 7
    weekday: int = 0  # of the first run
    lead_time: int = 14
    delay: int = 0  # a delivery comes up to so many days early or late
    fill_rate: float = 0.95
    fixed_cost: float = 15
    calendar: dict = field(default_factory=dict)
    horizon_days: int = 170
    supplier: dict = field(default_factory=dict)
    items_a_supplier: int = 10
    days_of_sales: dict = field(default_factory=dict)  # item keys, such as max_inventory
    days_sold_out: int = 0  # before the first run; the shop then keeps no record of stockouts
    history_days: int = 280
    pattern: object = every_day


SETTINGS = {
    "by week": Setting(),
    "by day": Setting(period="day"),
    "by month": Setting(period="month", weekday=3),
    "run daily": Setting(review_days=1, calendar={"week_start": "mon"}),
    "run every third week": Setting(review_days=21),
    "on Thursdays, with busy weekends": Setting(
        weekday=3, lead_time=9, pattern=weekends_too,
        calendar={"week_start": "mon", "working_days": WEEKDAYS}),
    "a low fill rate, and no cost to order": Setting(fill_rate=0.85, lead_time=3, fixed_cost=0),
    "a supplier's freight": Setting(fill_rate=0.9, supplier={"fixed_cost": 120}),
    "a small shelf": Setting(days_of_sales={"max_inventory": 3}),
    "a tight capacity": Setting(days_of_sales={"capacity": 6}),
    "deliveries early or late": Setting(lead_time=21, delay=10),
    "after weeks without stock": Setting(days_sold_out=70),
}


class Shelf:
    """One item: what it has, what is on its way, and the shop's records of it."""

    def __init__(self, number, rate):
        self.number, self.rate, self.stock = number, rate, 0
        self.sales, self.empty, self.open_orders = [], [], []
        self.totals, self.promises = Counter(), []

    def record_sale(self, day, units):
        if units:
            self.sales.append(f'{{"date":"{day}","quantity":{units}}}')

    def trade(self, day, wanted):
        self.stock += sum(line["quantity"] for comes, line in self.open_orders if comes <= day)
        self.open_orders = [order for order in self.open_orders if order[0] > day]
        if not self.stock:
            self.empty.append({"from": str(day), "to": str(day)})
        sold = min(wanted, self.stock)
        self.totals.update(wanted=wanted, sold=sold, stock=self.stock - sold / 2)
        self.stock -= sold
        self.record_sale(day, sold)


class Shop:
    """`send` takes the text of a /plan request, and returns the answer."""

    def __init__(self, send, setting, seed, count):
        self.send, self.setting = send, setting
        self.customers, self.carriers = random.Random(seed), random.Random(-seed)
        self.today = FIRST_MONDAY + timedelta(setting.weekday)
        self.shelves = [Shelf(number, 20 ** self.customers.random()) for number in range(count)]
        self.changes, self.deliveries = 0, set()
        for shelf in self.shelves:
            for back in range(setting.history_days, setting.days_sold_out, -1):
                day = self.today - timedelta(back)
                shelf.record_sale(day, self.wanted(shelf, day))
            days = self.customers.uniform(1, 2) * (setting.lead_time + setting.review_days)
            days = setting.lead_time if setting.days_of_sales else days  # no limit is hidden by it
            shelf.stock = 0 if setting.days_sold_out else round(
                shelf.rate * setting.pattern(shelf.number, self.today) * days)

    def wanted(self, shelf, day):
        """A Poisson number of customers, of whom a third take four and the others one."""
        limit = math.exp(-shelf.rate * self.setting.pattern(shelf.number, day) / 2)
        units, product = 0, self.customers.random()
        while product > limit:
            units += self.customers.choice((1, 1, 4))
            product *= self.customers.random()
        return units

    def item_text(self, shelf):
        s = self.setting
        keys = {"id": shelf.number, "initial_inventory": shelf.stock,
                "supplier": shelf.number // s.items_a_supplier,
                "scheduled_receipts": [line for _, line in shelf.open_orders],
                **({} if s.days_sold_out else {"stockouts": shelf.empty}),
                **{key: math.ceil(days * shelf.rate) for key, days in s.days_of_sales.items()}}
        return f'{{"history":[{",".join(shelf.sales)}],{json.dumps(keys)[1:]}'

    def plan(self, **keys):
        s = self.setting
        defaults = {"lead_time_days": s.lead_time, "fill_rate": s.fill_rate, "unit_cost": 10,
                    "lead_time_sd_days": math.sqrt(s.delay * (s.delay + 1) / 3),
                    "fixed_cost": s.fixed_cost, "holding_cost": 0.008 * DAYS_A_PERIOD[s.period]}
        end = self.today + timedelta(s.horizon_days)
        head = {"calendar": {"start": str(self.today), "end": str(end),
                             "period": s.period, "review_days": s.review_days, **s.calendar},
                "suppliers": [{"id": number, **s.supplier} for number in
                              range(math.ceil(len(self.shelves) / s.items_a_supplier))],
                "defaults": defaults, "due_only": True, "brief": True, "effort": 0.1, **keys}
        items = ",".join(map(self.item_text, self.shelves))
        return self.send(f'{{"items":[{items}],{json.dumps(head)[1:]}')

    def order(self, checks):
        """With `checks`, it counts what a second run would change of the orders just placed."""
        s = self.setting
        for shelf, item in zip(self.shelves, self.plan()["items"], strict=True):
            shelf.promises.append(item["forecast"]["fill_rate"])
            for order in item["orders"]:
                comes = date.fromisoformat(order["date"]) + timedelta(
                    self.carriers.randint(-s.delay, s.delay))
                shelf.open_orders.append((comes, {"id": str(self.today), "date": order["date"],
                                                  "quantity": order["quantity"]}))
                shelf.totals["orders"] += 1
                self.deliveries.add((order["supplier"], order["date"]))
        for item in self.plan()["items"] if checks else []:
            self.changes += len(item["orders"]) + sum(
                advice["id"] == str(self.today) for advice in item.get("advice", []))

    def follow(self, days, settling=49):
        """The first days count for nothing."""
        for number in range(settling + days):
            if number == settling:
                self.deliveries.clear()
                for shelf in self.shelves:
                    shelf.totals.clear()
                    del shelf.promises[:-1]
            runs, waited = divmod(number, self.setting.review_days)
            if not waited:
                self.order(checks=runs % 5 == 0)
            for shelf in self.shelves:
                shelf.trade(self.today, self.wanted(shelf, self.today))
            self.today += timedelta(1)
        return self

    def total(self, key):
        return sum(shelf.totals[key] for shelf in self.shelves)

    @property
    def served(self):
        return mean(shelf.totals["sold"] / shelf.totals["wanted"]
                    for shelf in self.shelves if shelf.totals["wanted"])

    @property
    def promised(self):
        return mean(mean(shelf.promises) for shelf in self.shelves)

    @property
    def days_of_stock(self):
        return self.total("stock") / self.total("wanted")


def replay_beside_books(send, setting, seed, count, days):
    """The replay of some days' customers, and a shop that lived through them."""
    told, lived = (Shop(send, setting, seed, count) for _ in range(2))
    for shelf in lived.shelves:
        shelf.stock = 0
    for number in range(days):
        for shelf, twin in zip(told.shelves, lived.shelves):
            shelf.record_sale(told.today, units := told.wanted(shelf, told.today))
            twin.stock += units if number < setting.lead_time else 0
        told.today += timedelta(1)
    periods = round(days / DAYS_A_PERIOD[setting.period])
    return told.plan(replay=periods)["replay"], lived.follow(days, settling=0)
