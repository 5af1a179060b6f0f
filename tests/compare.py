"""Sends seeded requests and forms, good and bad, to two programs, and shows where the bytes differ.

Usage: python3 -m tests.compare OTHER_PROGRAM [ROUNDS]"""
import random
import sys
from datetime import date, timedelta

from tests.support import samples
from tests.support.service import Service, encode, form

START = date(2027, 3, 1)
ODD_VALUES = [-1, 0, "x", "", None, 1e13, 2.5, "1,5", [1], {}, True, 1 / 3]
ODD_CELLS = ["NA", "", "-4", "1e13", "2.50", "33.3333333333", "5%", "0", "x y", "NULL", "007"]


def spoil(rng, node):
    """Changes one value somewhere in the request."""
    key = rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
    if node[key] and isinstance(node[key], (dict, list)) and rng.random() < 0.85:
        spoil(rng, node[key])
    else:
        node[key] = rng.choice(ODD_VALUES)


def day(rng):
    return str(START + timedelta(rng.randint(-3, 40)))


def plan_body(rng):
    items = [{"id": rng.choice([i, f'é"{i}']), **samples.tangled_item(rng, 5)} for i in range(4)]
    body = {"items": items, "brief": rng.random() < 0.3, "defaults": {"demand_continues": False},
            "compare": rng.sample(samples.RULES, rng.randint(0, 2))}
    if rng.random() < 0.5:
        body["calendar"] = {"start": str(START), "end": "2027-04-04", "period": "week"}
        items[0]["demand"] = [{"date": day(rng), "quantity": rng.randint(1, 9)} for _ in range(6)]
    if rng.random() < 0.5:
        body.update(effort=0.1, suppliers=[{"id": "a", "fixed_cost": 9, "min_value": 30},
                                           {"id": "b"}])
        items[1] = samples.with_sources(rng, items[1])
        for item in items:
            item["supplier"] = rng.choice(["a", "a", "b", "c", None])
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
    rows = {name: table for name, table in rows.items() if name == "demand" or rng.random() < 0.5}
    fields = {"fixed_cost": 20, "holding_cost": 0.5, "effort": 0.1, "compare": "groff",
              "format": rng.choice(["json", "csv", "request"])}
    if dated:
        fields.update(start=START + timedelta(rng.choice([0, 0, 2])), working_days="mon-fri",
                      period=rng.choice(["day", "week", "month"]))
    if rng.random() < 0.5:
        row = rng.choice(rng.choice(list(rows.values()))[1:])
        row[rng.randrange(1, len(row))] = rng.choice(ODD_CELLS)
    elif rng.random() < 0.2:
        fields[rng.choice([*fields, "min_order", "carrying_rate"])] = rng.choice(ODD_CELLS)
    return form({**fields, **{name: "".join(",".join(map(str, row)) + "\n" for row in table)
                              for name, table in rows.items()}})


def requests(rng):
    solve = {**samples.year(rng.randint(1, 30)), "id": 'a"\n', "explain": rng.random() < 0.5}
    for path, body in ("/solve", solve), ("/plan", plan_body(rng)):
        if rng.random() < 0.4:
            spoil(rng, body)
        yield path, encode(body)
    yield "/plan/tables", *tables(rng)


def main(other, rounds="2000"):
    count = differences = 0
    with Service() as ours, Service(program=(other,)) as theirs:
        for seed in range(int(rounds)):
            for request in requests(random.Random(seed)):
                count += 1
                new, old = (service.post(*request).body for service in (ours, theirs))
                if new != old:
                    differences += 1
                    at = next(i for i in range(len(new) + 1) if new[i:i + 1] != old[i:i + 1])
                    print(seed, request[0],
                          *(body[max(at - 60, 0):at + 140] for body in (old, new)), sep="\n  ")
    print(f"{differences} of {count} answers differ")
    return differences > 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
