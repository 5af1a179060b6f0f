"""Prints the tables of docs/performance.md.

An argument names a CSV file: a header line, then on each line a name and 52 whole numbers. The
histories of uncertain.FILES are taken from its folder, if they are there."""
import csv
import math
import random
import subprocess
import sys
from pathlib import Path
from statistics import median

from tests.bench import (following, forecasts, from_files, over_http, releases, rolling, suppliers,
                         uncertain)
from tests.bench.table import CORES, duration, figure, heading, on_cores, ratio_row, row
from tests.support import milp
from tests.support.samples import (RULES, daily_items, mixed_item, repeated, weekly_demand,
                                   with_max_order, with_sources)
from tests.support.service import ROOT, Service, encode

WORK_BUDGET = 2e8  # LOT_WORK_BUDGET


def read_rows():
    if len(sys.argv) < 2:
        rng = random.Random(1)
        return [weekly_demand(rng) for _ in range(811)]
    with open(sys.argv[1], newline="") as file:
        return [[int(cell) for cell in line[1:53]] for line in list(csv.reader(file))[1:]]


def run_timer(mode, lines):
    output = subprocess.check_output([*on_cores(CORES[0]), ROOT / "build/timer", mode],
                                     input=b"\n".join(lines))
    return [[float(word) for word in line.split()] for line in output.splitlines()]


def time_items(items):
    return run_timer("items", [encode({"items": [item]}) for item in items])


def beside_the_scan(rows):
    demand = [b"%d" % value for line in rows for value in line]
    for periods, prices, must, aim in [(10000, "steady", 100, 1000), (10000, "varying", 100, 1000),
                                       (52, "steady", 3, 5), (365, "steady", 20, 40)]:
        ratio_row(f"the paper's scan / the solver, {periods:,} periods, {prices} prices",
                  run_timer(prices, repeated(demand, periods)), must, aim)


def beside_cbc(rows, service):
    rng = random.Random(1)
    items = [mixed_item(rng, line) for line in rng.choices(rows, k=25)]
    pairs = []
    for i, plan in enumerate(service.post("/plan", {"items": items}).json["items"]):
        optimum, seconds = milp.run_cbc(items[i], sum(e["quantity"] for e in plan["excesses"]), 5)
        assert optimum is None or abs(optimum - plan["cost"]) <= 1e-6 * optimum, items[i]
        # Other items run in between, so that the processor cannot learn this one's branches.
        ours = median(timing[0] for timing in time_items(items * 5)[i::len(items)])
        pairs.append((min(max(seconds, 0.005), 5), ours))
    ratio_row("CBC / lotsize, 25 items of 52 periods with mixed rules", pairs, 1000, 10000)


def work(rows):
    heading("periods", "parts to a piece", "median time", "longest", "most of the work budget")
    for periods in 52, 104, 365:
        for unit in 1, 100000:
            rng = random.Random(1)
            seconds, steps = zip(*time_items(
                [mixed_item(rng, repeated(line, periods), unit) for line in rows]))
            row(str(periods), f"{unit:,}", duration(median(seconds)), duration(max(seconds)),
                f"{figure(100 * max(steps) / WORK_BUDGET)} %")


def long_horizons():
    short, long, longest = (daily_items(periods) for periods in (365, 3650, 10000))
    for name in short:
        timings = time_items([short[name], long[name]] * 5 + [longest[name]])
        assert timings[-1][1] < 20 * WORK_BUDGET, f"{name} is too complex at 10,000 periods"
        ratio_row(f"3,650 / 365 days, {name}",
                  [(timings[i + 1][0], timings[i][0]) for i in range(0, 10, 2)], 20, 10)


def breaks_and_capacity():
    rng = random.Random(7)
    demand = [max(0, round(rng.gauss(40 + 12 * math.sin(day * math.tau / 365), 15)))
              for day in range(3650)]
    for capacity in 70, 120, 200, 500:
        for kind in "all_units", "incremental":
            tiers = [{"from": capacity // 2, "unit_cost": 9.5}, {"from": capacity, "unit_cost": 9}]
            item = {"fixed_cost": 120, "unit_cost": 10, "holding_cost": 0.007,
                    "initial_inventory": 300, "capacity": capacity,
                    "price_breaks": {"kind": kind, "tiers": tiers}}
            timings = time_items([{**item, "demand": demand[:days]} for days in (365, 3650)] * 3)
            ratio_row(f"3,650 / 365 days of 40 units, {kind} breaks, a capacity of {capacity}",
                      [(timings[i + 1][0], timings[i][0]) for i in range(0, 6, 2)], 15, 10)


def more_ways(rows):
    heading("periods", "item", "median time", "longest", "most of the work budget")
    for periods in 52, 365:
        for name, vary in ("three sources", with_sources), ("a maximum order", with_max_order):
            rng = random.Random(1)
            seconds, steps = zip(*time_items(
                [vary(rng, mixed_item(rng, repeated(line, periods))) for line in rows]))
            row(str(periods), name, duration(median(seconds)), duration(max(seconds)),
                f"{figure(100 * max(steps) / WORK_BUDGET)} %")


def savings(rows, service):
    rng = random.Random(1)
    plain = [{"demand": line, **over_http.COSTS} for line in rows]
    answers = [service.post("/plan", {"items": items, "compare": RULES}).json["items"]
               for items in (plain, [mixed_item(rng, line) for line in rows])]
    heading("rule", "no rules: saving on ordering and carrying", "mixed rules: saving on all costs",
            "mixed rules: items on which it breaks a limit")
    for rule in RULES:
        cells = []
        for items, purchase_counts in zip(answers, (False, True)):
            fair = [item for item in items if item["baselines"][rule]]
            saved = sum(item["baselines"][rule]["cost"] - item["cost"] for item in fair)
            spent = sum(item["baselines"][rule]["cost"] -
                        (0 if purchase_counts else item["cost_breakdown"]["purchase"])
                        for item in fair)
            cells.append(f"{100 * saved / spent:.1f} %")
        row(f"`{rule}`", *cells, f"{len(items) - len(fair)} of {len(items)}")


def main():
    if len(CORES) < 2:
        sys.exit("The benchmark needs two cores: one for the server, and one for its load.")
    rows = read_rows()
    heading("measure", "medians", "result (range)", "must", "aim", "reached")
    releases.beside_releases(rows)
    over_http.request_rate(rows[0])
    beside_the_scan(rows)
    over_http.long_horizon(rows)
    over_http.large_batch(rows)
    from_files.dated_lines()
    from_files.refusals()
    long_horizons()
    breaks_and_capacity()
    suppliers.many_suppliers(rows)
    with Service() as service:
        beside_cbc(rows, service)
        over_http.two_threads(rows)
        work(rows)
        more_ways(rows)
        rolling.weekly_use(rows, service)
        savings(rows, service)
        suppliers.savings(rows, service)
    following.ways_of_running(rows)
    data = Path(sys.argv[1]).parent if len(sys.argv) > 1 else None
    uncertain.from_history(data)
    forecasts.beside_last_release(data)
    suppliers.beside_cbc(rows)
    suppliers.large_suppliers(rows)
    suppliers.burst(rows)


if __name__ == "__main__":
    main()
