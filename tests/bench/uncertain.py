"""Planning from history: how well the orders do when they are followed, and how long they take."""
import csv
import json
import math
import random
import tempfile
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta
from pathlib import Path
from statistics import mean

from tests.bench.from_files import time_command
from tests.bench.table import figure, heading, memory_row, ratio_row, row, verdict
from tests.support.daily_buyer import SETTINGS, Shop
from tests.support.service import ROOT, Service, run
from tests.support.stock_keeper import Books, cost_of, follow_history, follow_known_demand, total

CASES = json.loads((ROOT / "tests/e2e/cases/known-demand.json").read_text())
MONDAY = date(2027, 1, 4)
TERMS = "lead_time", "fixed_cost", "holding_cost"
# The periods that are replayed, and the terms.
FILES = {"store-sales.csv": (46, 2, 5, 0.05), "weekly-sales.csv": (26, 2, 20, 0.05),
         "car-parts.csv": (24, 2, 5, 0.4), "juice-sales.csv": (52, 2, 20, 0.05),
         "tourism.csv": (24, 2, 50, 0.02)}


def calendar_from(first):
    return lambda week: {"start": str(first + timedelta(7 * week)), "period": "week",
                         "end": str(first + timedelta(7 * (week + 27)))}


def seeded_sales(count, weeks=156):
    rng = random.Random(1)
    for _ in range(count):
        level, swing = rng.lognormvariate(1, 1.3), rng.uniform(0.1, 0.5)
        yield [int(rng.gammavariate(1 + level / 3, 1) / (1 + level / 3) * level
                   * (1 + swing * math.sin(week * math.tau / 52.18)) + rng.random())
               for week in range(weeks)]


def known_demand(service):
    rng, copies, periods = random.Random(1), 400, 250
    above, misses = [], []
    for case in CASES:
        terms = {key: case[key] for key in (*TERMS, "shortage_cost")}
        totals = follow_known_demand(service, rng, case, terms, copies, periods)
        above.append(100 * (cost_of(totals, terms) / copies / periods / case["least"] - 1))
        # Whole units leave an item that sells 0.3 a period no fill rate near the one asked for.
        for rate in (0.9, 0.95, 0.98) if case["mean"] >= 5 else ():
            terms = {**{key: case[key] for key in TERMS}, "fill_rate": rate}
            totals = follow_known_demand(service, rng, case, terms, copies // 4, periods)
            misses.append(100 * abs(totals["served"] / totals["sales"] - rate))
    for name, value, must, aim, unit in [
            ("Known demand: cost above the least possible, mean", mean(above), 1.5, 1, " %"),
            ("The same, worst", max(above), 5, 5, " %"),
            ("Known demand: worst miss of a fill rate", max(misses), 1.5, 1.5, " points")]:
        row(name, "", figure(value) + unit, *verdict(value, must, aim, unit, False))


def daily_buyer(service):
    def follow(setting):
        return Shop(lambda text: service.post("/plan", text.encode()).json, setting, 1,
                    100).follow(315)

    with ThreadPoolExecutor(2) as pool:
        shops = dict(zip(SETTINGS, pool.map(follow, SETTINGS.values())))
    for name, shop in shops.items():
        miss = 100 * abs(shop.served - shop.promised)
        row(f"A daily buyer, {name}: fill rate asked / said / served", " / ".join(
            f"{100 * rate:.1f}" for rate in (shop.setting.fill_rate, shop.promised, shop.served)),
            f"{miss:.1f} points", *verdict(miss, 2.5, 1.5, " points", False))
    days, weeks = (shops[name].days_of_stock for name in ("by day", "by week"))
    row("A daily buyer: days of stock, by day / by week", f"{days:.1f} / {weeks:.1f}",
        f"{days / weeks:.2f}×", *verdict(days / weeks, 1.1, 1.05, "×", False))
    changes = sum(shop.changes for shop in shops.values())
    row("A daily buyer: changes in second runs", "", str(changes),
        *verdict(changes, 0, 0, "", False))


def replay(path, periods, *terms, rate=0.95):
    flags = [f"--{key}={value}" for key, value in zip(TERMS, terms)]
    if path.name == "store-sales.csv":
        flags += ["--by-location", f"--stockouts={path.with_name('store-stockouts.csv')}"]
    elif path.name == "juice-sales.csv":
        flags += ["--by-location", f"--events={path.with_name('juice-promotions.csv')}"]
    elif path.name not in ("car-parts.csv", "tourism.csv"):
        flags += [f"--start={MONDAY}"]
    answer = run("plan", "--history", path, f"--replay={periods}", f"--fill-rate={rate}",
                 "--format=json", "--brief", *flags)
    return json.loads(answer.stdout)["replay"]


def replay_rows(path, terms):
    ours, rule = map(replay(path, *terms).get, ("lotsize", "reorder_point"))
    miss = 100 * abs(ours["fill_rate"] - 0.95)
    row(f"{path.name}: fill rate for 95 %", f"{100 * ours['fill_rate']:.1f} %",
        f"{miss:.1f} points", *verdict(miss, 2.5, 1, " points", False))
    for key, aim in ("mean_daily_stock", 0.75), ("cost", 1):
        row(f"{path.name}: {key} / the reorder-point rule's, at {100 * rule['fill_rate']:.1f} %",
            f"{figure(ours[key])} / {figure(rule[key])}", f"{ours[key] / rule[key]:.2f}×",
            *verdict(ours[key] / rule[key], 1, aim, "×", False))


def competition(service, folder, first=111, last=157):
    """The VN2 challenge's rules. Its start has stock and open orders, which a replay's has not."""
    (_, _, *days), *rows = csv.reader((folder / "store-sales.csv").open())
    items = {(store, product): {"history": [float(cell) for cell in cells[:last]], "stockouts": []}
             for store, product, *cells in rows}
    for store, product, *span in list(csv.reader((folder / "store-stockouts.csv").open()))[1:]:
        items[store, product]["stockouts"].append(dict(zip(("from", "to"), span)))
    books = [Books(round(mean(item["history"][first - 8:first]))) for item in items.values()]
    for one in books:
        one.due.update({first: one.stock, first + 1: one.stock})
    terms = {"lead_time": 2, "holding_cost": 0.2, "shortage_cost": 1}
    request = {"brief": True, "defaults": terms, "items": list(items.values())}
    for week, _, _ in follow_history(service, calendar_from(date.fromisoformat(days[0])), request,
                                     first, books):
        for one in books if week == first + 1 else ():
            one.totals.clear()
    return cost_of(total(books), terms)


def speed(folder):
    def write(name, items, **keys):
        (path := Path(folder, name)).write_text(json.dumps({
            "calendar": calendar_from(MONDAY)(0), "brief": True, "items": items, **keys,
            "defaults": {"lead_time": 2, "fixed_cost": 20, "holding_cost": 0.1,
                         "demand_continues": True, "lost_sales": True}}))
        return path

    items = [{"history": sales, "initial_inventory": sum(sales[-3:])}
             for sales in seeded_sales(3000)]
    small, large = write("small", items), write("large", items * 10)
    given = write("given", [{"demand": item["history"][104:132],
                             "initial_inventory": item["initial_inventory"]}
                            for item in items * 10])
    replayed = write("replayed", items, replay=10)
    rounds = [[time_command(path, "--format=json") for path in (large, given, small, replayed)]
              for _ in range(3)]
    ratio_row("30,000 items from 156 weeks of history / from a given forecast",
              [(a[0], b[0]) for a, b, _, _ in rounds], 10, 4)
    ratio_row("30,000 items from history / 3,000", [(a[0], c[0]) for a, _, c, _ in rounds], 13, 10)
    memory_row("30,000 items from history: peak memory", rounds[0][0][1], 300, 300)
    ratio_row("A replay of 10 periods, less its own plan / 10 plans",
              [(d[0] - c[0], 10 * c[0]) for _, _, c, d in rounds], 1.2, 1)


def from_history(data):
    """`data` is a folder with some of FILES, or None."""
    heading("From history", "figures", "result", "must", "aim", "reached")
    paths = [data / name for name in FILES if data and (data / name).exists()]
    with Service() as service, tempfile.TemporaryDirectory() as folder:
        speed(folder)
        known_demand(service)
        daily_buyer(service)
        for path in paths:
            replay_rows(path, FILES[path.name])
            if path.name == "store-sales.csv":
                cost = competition(service, data)
                row(f"{path.name}: cost under its competition's rules, weeks 114 to 157", "",
                    figure(cost), *verdict(cost, 31300, 30000, "", False))
        if not paths:
            with (path := Path(folder, "seeded sales")).open("w") as file:
                csv.writer(file).writerows([["item", *(f"W{week}" for week in range(156))], *(
                    [f"p{i}", *sales] for i, sales in enumerate(seeded_sales(600)))])
            replay_rows(path, FILES["store-sales.csv"])
