"""Seeded requests for the tests and the benchmark."""
import math
import random
from pathlib import Path

# Snyder and Shen, example 3.9.
TEXTBOOK = {"demand": [90, 120, 80, 70], "fixed_cost": 500, "holding_cost": 2}
TEXTBOOK_COST = 1380
RULES = ["lot_for_lot", "silver_meal", "least_unit_cost", "part_period", "groff"]


def weekly_demand(rng, periods=52):
    level = rng.choice([0.5, 3, 10, 35])
    return [max(0, round(rng.gauss(level, 1.3 * level ** 0.5))) for _ in range(periods)]


def repeated(demand, periods):
    return (demand * (periods // len(demand) + 1))[:periods]


def mixed_item(rng, demand, unit=1):
    """An item with some of every rule, counted in parts of which `unit` make a piece."""
    mean = max(1, sum(demand) / len(demand))

    def weeks(least, most):
        return max(1, round(mean * unit * rng.uniform(least, most)))

    price = rng.choice([2, 8.5, 40]) / unit
    item = {"demand": [d * unit + (rng.randrange(unit) if d else 0) for d in demand],
            "fixed_cost": rng.choice([25, 60, 150]), "unit_cost": price, "carrying_rate": 0.005,
            "initial_inventory": weeks(0, 4), "safety_stock": weeks(0, 1),
            "lead_time": rng.randint(0, 3)}
    rules = {"min_order": weeks(2, 6), "order_multiple": weeks(0.3, 2), "capacity": weeks(8, 14),
             "max_inventory": weeks(10, 20),
             "price_breaks": {"kind": rng.choice(["all_units", "incremental"]),
                              "tiers": [{"from": weeks(3, 5), "unit_cost": price * 0.97},
                                        {"from": weeks(7, 12), "unit_cost": price * 0.93}]}}
    for name in rng.sample(sorted(rules), rng.randint(2, 5)):
        item[name] = rules[name]
    return item


def with_sources(rng, item):
    """Three sources with different packs; the slower ones are cheaper."""
    item = {key: value for key, value in item.items() if key != "price_breaks"}
    return {**item, "sources": [
        {"supplier": i, "order_multiple": pack, "lead_time": 2 * i,
         "unit_cost": round(item["unit_cost"] * (1 - 0.03 * i), 4),
         "fixed_cost": rng.choice([25, 60, 150])}
        for i, pack in enumerate(sorted(rng.sample([1, 5, 6, 10, 12, 24, 25, 50], 3)))]}


def with_max_order(rng, item):
    weeks = round(sum(item["demand"]) / len(item["demand"]) * rng.uniform(0.5, 4))
    return {**item, "max_order": max(1, weeks, item.get("min_order", 0) +
                                     item.get("order_multiple", 0))}


def tangled_item(rng, periods):
    """A small item in whole numbers, whose rules often clash."""
    def series(least, most):
        return rng.choice([rng.randint(max(least, 1), most),
                           [rng.randint(least, most) for _ in range(periods)]])

    rules = {"initial_inventory": rng.randint(-3, 14), "safety_stock": series(0, 4),
             "scheduled_receipts": [rng.choice([0, 0, 4, 7]) for _ in range(periods)],
             "lead_time": rng.randint(0, 2), "min_order": rng.randint(2, 11),
             "order_multiple": rng.randint(1, 5), "capacity": series(0, 20),
             "max_inventory": series(0, 16),
             "price_breaks": {"kind": rng.choice(["all_units", "incremental"]),
                              "tiers": [{"from": rng.randint(3, 15), "unit_cost": 3}]}}
    return {"demand": [rng.randint(-1, 9) for _ in range(periods)],
            "fixed_cost": rng.choice([0, 7, 30]), "unit_cost": rng.choice([3.5, 4]),
            "holding_cost": rng.choice([0.25, 1, 2]),
            **{key: value for key, value in rules.items() if rng.random() < 0.4}}


def daily_items(periods):
    """Items whose search once grew with the square of the horizon, by name."""
    rng = random.Random(7)
    base = {"demand": [max(0, round(rng.gauss(40 + 12 * math.sin(day * math.tau / 365), 15)))
                       for day in range(periods)], "fixed_cost": 120, "unit_cost": 10,
            "holding_cost": 0.007, "initial_inventory": 300, "capacity": 1500}

    def breaks(*tiers):
        return {"price_breaks": {"kind": "all_units", "tiers": [
            {"from": start, "unit_cost": round(price, 2)} for start, price in tiers]}}

    packed = {**base, "order_multiple": 12, "min_order": 250, **breaks((500, 9.7), (1000, 9.4))}
    return {"capacity 1,500": base, "with a pack, a minimum and two breaks": packed,
            "and a maximum stock that is 100 for one week": {
                **packed, "max_inventory": [100 if 200 <= day < 207 else 2000
                                            for day in range(periods)]},
            "capacity 70": {**base, "capacity": 70, "fixed_cost": 30},
            "capacity 1,500 and 16 breaks": {
                **base, **breaks(*((90 * i, 10 - 0.05 * i) for i in range(1, 17)))}}


def catalogue(count):
    rng = random.Random(1)
    return {"items": [{"id": i, **mixed_item(rng, weekly_demand(rng))} for i in range(count)]}


SUPPLIER_KINDS = ["shared", "packs", "fee", "minimum"]


def supplier_request(rng, kind, demands, name="s"):
    """One supplier. Stock costs 0.5 % of its price a week, a delivery 1 to 5 % of a week's goods,
    and a minimum is 3 to 5.5 weeks of goods."""
    items = []
    for demand in demands:
        mean, price = max(1, round(sum(demand) / len(demand))), rng.randint(2, 40)
        items.append({"supplier": name, "demand": demand, "fixed_cost": rng.randint(1, 8),
                      "unit_cost": price, "holding_cost": price / 200,
                      "initial_inventory": rng.randint(0, 3 * mean)})
        if kind != "shared":
            items[-1].update(min_order=rng.choice([0, 2, 4]) * mean,
                             order_multiple=rng.choice([1, 6, 12, 24]))
    week = sum(item["unit_cost"] * sum(item["demand"]) / len(item["demand"]) for item in items)
    supplier = {"id": name, "fixed_cost": round(week * rng.uniform(0.01, 0.05))}
    if kind in ("fee", "minimum"):
        supplier.update(fixed_cost=supplier["fixed_cost"] // 5,
                        min_value=round(week * rng.uniform(3, 5.5)))
    if kind == "fee":
        supplier["small_order_fee"] = round(week * rng.uniform(0.025, 0.065))
    return {"suppliers": [supplier], "items": items}


def supplied_catalogue(rng, rows, suppliers, items_each):
    """Suppliers of each kind in turn, so that half of them have a minimum value."""
    parts = [supplier_request(rng, SUPPLIER_KINDS[i % 4], rng.choices(rows, k=items_each), i)
             for i in range(suppliers)]
    return {key: [entry for part in parts for entry in part[key]] for key in parts[0]}


EXAMPLE = Path(__file__).resolve().parents[2] / "docs/example"
EXAMPLE_FIELDS = {"start": "2027-03-01", "period": "week", "working_days": "mon-fri",
                  "fixed_cost": 5, "annual_carrying_rate": "30%"}


def example_tables():
    return {"demand" if path.stem == "sales" else path.stem: path.read_bytes()
            for path in sorted(EXAMPLE.glob("*.csv")) if path.stem != "history"}


def year(periods=52):
    return {"demand": repeated([1 + d for d in weekly_demand(random.Random(5))], periods),
            "fixed_cost": 60, "holding_cost": 0.25}


def slow_solve(periods=10000):
    """A power for each pair of periods: about a second at full length."""
    return {**year(periods), "unit_cost": 3, "scale_exponent": 0.9}


def endless_plan():
    """Minutes of work."""
    rng = random.Random(2)
    item = {"demand": [rng.randint(1, 10 ** 6) for _ in range(500)]}
    return {"defaults": {"fixed_cost": 10 ** 6, "holding_cost": 0.001, "min_order": 900000,
                         "capacity": [rng.randint(900000, 900100) for _ in range(500)]},
            "items": [item] * 300}
