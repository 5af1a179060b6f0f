"""Seeded requests and forms of every kind, good and bad."""
import random
from datetime import date, timedelta

from tests.support import samples
from tests.support.service import encode, form
from tests.support.workbooks import by_xlsxwriter

START = date(2027, 3, 1)
ODD_VALUES = [-1, 0, "x", "", None, 1e13, 2.5, "1,5", [1], {}, True, 1 / 3]
WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]
WITH_LOCATION = {"demand", "history", "stock", "receipts"}
ODD_CELLS = ["NA", "", "-4", "1e13", "2.50", "33.3333333333", "5%", "0", "x y", "NULL", "007"]


def spoil(rng, node):
    """Changes one value somewhere in the request."""
    key = rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
    if node[key] and isinstance(node[key], (dict, list)) and rng.random() < 0.85:
        spoil(rng, node[key])
    else:
        node[key] = rng.choice(ODD_VALUES)


def day(rng, first=-3, last=40):
    return str(START + timedelta(rng.randint(first, last)))


def some_of(rng, share, **keys):
    return {key: value for key, value in keys.items() if rng.random() < share}


def calendar(rng):
    """It has five periods."""
    length, days = rng.choice([("day", 1), ("week", 7), ("week", 7), ("month", 30)])
    start = START + timedelta(rng.choice([0, 0, 2, 5]))
    fixed = some_of(rng, 0.3 * (length == "week"), week_start="mon")
    end = (start if length == "day" or (length == "week" and not fixed) else START)
    return {"start": str(start), "end": str(end + timedelta(4 * days + 3 * (days > 1))), **fixed,
            "period": length, **some_of(rng, 0.4, working_days=WEEKDAYS, holidays=[day(rng, 0, 9)])}


def lines(rng, count, unit, is_dated, least=1):
    return [{**({"date": day(rng)} if is_dated and rng.random() < 0.9 else
                {"period": rng.randint(1, 6)}), "quantity": rng.randint(least, 9) * unit,
             **some_of(rng, 0.3, id=f"L{i}")} for i in range(rng.randint(0, count))]


def history(rng, unit, is_by_line):
    rate = rng.choice([0, 0.3, 4, 30])
    if is_by_line:
        step = rng.choice([1, 1, 7])
        return [{"date": str(START - timedelta(back * step)), "quantity": rng.randint(1, 9) * unit}
                for back in range(rng.choice([-2, 1, 1]), 70) if rng.random() < rate]
    return [rng.choice([None, 900] if rng.random() < 0.03 else [round(rng.expovariate(1) * rate)])
            for _ in range(rng.choice([3, 20, 110]))] + rng.choice([[], [], [0] * 20, [unit]])


def any_item(rng, is_dated, has_history):
    """Five periods, under any of the keys, and in a unit that six decimal places may not hold."""
    item = samples.tangled_item(rng, 5)
    unit = rng.choice([1, 1, 1, 1, 2.5, 1 / 3, 0.45359237])
    for key in item.keys() & {"demand", "order_multiple", "initial_inventory", "safety_stock"}:
        item[key] = ([value * unit for value in item[key]] if isinstance(item[key], list) else
                     item[key] * unit)
    item |= some_of(rng, 0.25, scheduled_receipts=lines(rng, 4, unit, is_dated),
                    lost_sales=rng.random() < 0.7, demand_continues=rng.random() < 0.5,
                    expedite_within=rng.randint(0, 2), name="n", location=rng.choice("NS"))
    item |= some_of(rng, 0.08, max_order=rng.randint(9, 30), demand_sd=rng.choice([0.5, 4]),
                    fixed_cost=0, holding_cost=None, unit_cost=None)
    if rng.random() < 0.15:
        item |= {"initial_inventory": 18 * unit, "expiring_stock": lines(rng, 2, unit, is_dated)}
    if is_dated:
        item |= some_of(rng, 0.6, demand=lines(rng, 9, unit, True, least=-1))
        item |= rng.choice([{}, {"lead_time": None, "lead_time_days": rng.randint(0, 16)},
                            {"lead_time": None, "lead_time_working_days": rng.randint(1, 8)}])
        item |= rng.choice([{}, {}, {"holding_cost": None, "annual_carrying_rate": 3}])
    if has_history and rng.random() < 0.8:
        item |= {"history": history(rng, unit, has_history == "lines"), "demand_sd": None,
                 **some_of(rng, 0.6, demand=None), **some_of(rng, 0.3, group="g", stockouts=[
                     {"from": day(rng, -40, -20), "to": day(rng, -20, 0)}])}
    if item.get("history") is not None or item.get("demand_sd"):
        item |= rng.choice([{}, {"fill_rate": 0.9}, {"shortage_cost": rng.choice([0.1, 9])}])
    if rng.random() < 0.2 and item["unit_cost"]:
        item = samples.with_sources(rng, item)
        item["sources"][0] |= {"supplier": "a", **some_of(rng, 0.5 * is_dated, lead_time=None)}
    return item


def plan_body(rng):
    is_dated = rng.random() < 0.7
    has_history = is_dated and rng.choice([None, "lines", "periods"])
    items = [{"id": rng.choice([i, f'é"{i}']), **any_item(rng, is_dated, has_history)}
             for i in range(4)]
    body = {"items": items, "brief": rng.random() < 0.3,
            "defaults": some_of(rng, 0.2, demand_continues=False, min_order=2, location="W"),
            **some_of(rng, 0.5, compare=rng.sample(samples.RULES, rng.randint(0, 2))),
            **some_of(rng, 0.4 * bool(has_history), replay=rng.randint(1, 6)),
            **({"calendar": calendar(rng)} if is_dated else some_of(rng, 0.3, periods=[*"ABCDE"]))}
    if rng.random() < 0.6:
        for item in items:
            item["supplier"] = rng.choice(["a", "a", "a", "b", "c", None])
        body |= some_of(rng, 0.85, suppliers=[{"id": "b"}, {"id": 1, "fixed_cost": 4}, {
            "id": "a", "fixed_cost": 9, **rng.choice([
                {}, {"min_value": 30}, {"min_value": 60, "small_order_fee": 5}])}], effort=0.1)
    if not is_dated and rng.random() < 0.1:
        items[3] = {"demand": [1, 2], "supplier": "a", "unit_cost": 1}
    return body


def tables(rng):
    names = ["bolt", "nut", "007", "Écrou"]
    dated = rng.random() < 0.6
    when = "date" if dated else "period"

    def moment():
        return day(rng) if dated else rng.randint(1, 5)

    def some(count, make):
        return [[rng.choice(names), *make()] for _ in range(count)]

    weeks = [str(START + timedelta(7 * j)) if dated else f"W{j + 1}" for j in range(5)]
    rows = {
        "demand": rng.choice([
            [["item", when, "quantity"], *some(9, lambda: [moment(), rng.randint(0, 30)])],
            [["item", *weeks], *([name, *rng.choices(range(20), k=5)] for name in names[1:])]]),
        "items": [["item", "name", "unit_cost", "min_order", "supplier", "capacity", "lost_sales"],
                  *([name, name * 2, 4.5, rng.choice([0, 12]), rng.choice("ab"),
                     rng.choice([0, 50]), rng.choice(["yes", ""])] for name in names[:3])],
        "stock": [["item", "quantity", "expires"],
                  *some(3, lambda: [rng.randint(0, 20), rng.choice(["", moment()])])],
        "receipts": [["item", "id", when, "quantity"], *some(3, lambda: ["P1", moment(), 8])],
        "prices": [["item", "from", "unit_cost", "kind"],
                   *some(3, lambda: [rng.choice([1, 20, 40]), rng.choice([3, 4]), ""])],
        "sources": [["item", "supplier", "unit_cost", "lead_time"],
                    *some(2, lambda: [rng.choice("ab"), 5, rng.randint(0, 2)])],
        "suppliers": [["supplier", "fixed_cost", "min_value"], ["a", 9, 50], ["b", "", ""]]}
    past = [str(START - timedelta(7 * back)) for back in range(14, 0, -1)]
    if dated:
        rows["history"] = rng.choice([
            [["item", "date", "qty"], *some(60, lambda: [day(rng, -99, -1), rng.randint(1, 9)])],
            [["item", *past], *([name, *rng.choices([0, 3, 20, "NA"], k=14)] for name in names)]])
    rows = {name: table for name, table in rows.items() if name == "demand" or rng.random() < 0.5}
    fields = {"fixed_cost": 20, "holding_cost": 0.5, "effort": 0.1, "compare": "groff",
              "format": rng.choice(["json", "csv", "xlsx", "request"])}
    if "history" in rows:
        fields.update(end=START + timedelta(45), replay=rng.choice([0, 0, 3]))
    if rng.random() < 0.3:
        fields["by_location"] = "true"
        for table in (rows[name] for name in rows.keys() & WITH_LOCATION):
            for row in table:
                row.append("location" if row is table[0] else "N" if len(str(row)) % 3 else "S")
    if dated:
        fields.update(start=START + timedelta(rng.choice([0, 0, 2])), working_days="mon-fri",
                      period=rng.choice(["day", "week", "month"]))
    if rng.random() < 0.5:
        row = rng.choice(rng.choice(list(rows.values()))[1:])
        row[rng.randrange(1, len(row))] = rng.choice(ODD_CELLS)
    elif rng.random() < 0.2:
        fields[rng.choice([*fields, "min_order", "carrying_rate"])] = rng.choice(ODD_CELLS)
    if rng.random() < 0.25:
        return form({**fields, "workbook": by_xlsxwriter(rows)})
    return form({**fields, **{name: "".join(",".join(map(str, row)) + "\n" for row in table)
                              for name, table in rows.items()}})


def requests(seed):
    """Each is a path, a body, and perhaps its headers."""
    rng = random.Random(seed)
    solve = {**samples.year(rng.randint(1, 30)), "id": 'a"\n', "explain": rng.random() < 0.5}
    for path, body in ("/solve", solve), ("/plan", plan_body(rng)), ("/plan", plan_body(rng)):
        if rng.random() < 0.3:
            spoil(rng, rng.choice([body, *body.get("items", [])]))
        yield path, encode(body)
    for _ in range(2):
        yield "/plan/tables", *tables(rng)
