"""A buyer follows `lotsize plan` for half a year, in each way of running it."""
import csv
import io
import random
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tests.bench.table import heading, row
from tests.support import buyer
from tests.support.service import run

WEEKS, ITEMS = 26, 120
SUPPLIERS = [(40, None, None), (80, None, None), (20, 2, None), (0, 3, None), (10, 3, 0.05),
             (0, None, None)]
WEEK_START = {"period": "week", "week_start": "mon"}
WAYS = [("weeks with `week_start`", WEEK_START), ("sliding weeks", {"period": "week"}),
        ("days", {"period": "day"}), ("months", {"period": "month"})]
RUNS = {"weekly": buyer.WEEKLY, "twice a week": buyer.TWICE_A_WEEK, "daily": buyer.DAILY}


def plan_with_command(**form):
    with tempfile.TemporaryDirectory() as folder:
        flags = []
        for name, value in form.items():
            if "\n" in str(value):
                Path(folder, name).write_text(value)
                value = Path(folder, name)
            flags.append(f"--{name}={value}")
        done = run("plan", *flags)
    assert done.returncode == 0, done.stderr
    return list(csv.DictReader(io.StringIO(done.stdout.decode("utf-8-sig"), newline="")))


def ways_of_running(rows):
    rng = random.Random(1)
    items, terms = buyer.make_catalogue(rng, rng.sample(rows, ITEMS), SUPPLIERS)
    ways = [(name, fields, runs) for name, fields in WAYS for runs in RUNS]
    with ThreadPoolExecutor(2) as pool:
        results = list(pool.map(lambda way: buyer.Buyer(
            items, terms, plan_with_command, **way[1]).follow(WEEKS, RUNS[way[2]]), ways))
    heading("periods", "runs", "late units", "open lines with advice", "ordering and carrying",
            "above the first row", "reached")
    for (name, fields, runs), books in zip(ways, results):
        above = books.cost / results[0].cost - 1
        holds = books.late == 0 and not books.unwarned and (fields != WEEK_START or above <= 0.05)
        row(name, runs, f"{books.late} of {books.units:,}",
            f"{100 * books.advice.total() / books.open_lines:.1f} %", f"{books.cost:,.0f}",
            f"{100 * above:.1f} %", "yes" if holds else "MISSED")
