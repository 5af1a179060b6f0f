"""The forecast's error on real sales, beside that of the last release."""
import csv
import json
import math
from collections import defaultdict
from datetime import date, timedelta
from statistics import mean

from tests.bench.releases import LAST, build
from tests.bench.table import heading, row, verdict
from tests.support.service import Service

# The columns before the sales, the period, the first period that is forecast, and how many are.
FILES = {"store-sales.csv": (2, "week", 66, 8), "weekly-sales.csv": (1, "week", 16, 8),
         "juice-sales.csv": (3, "week", 40, 8), "car-parts.csv": (1, "month", 21, 6),
         "tourism.csv": (1, "month", 28, 6)}
STARTS = 12


def read_rows(path):
    with path.open() as file:
        return list(csv.reader(file))


def day_of(header, period, index):
    """The first day of a period. Columns without dates begin on some Monday."""
    if period == "week":
        return date.fromisoformat(header if "-" in header else "2026-01-05") + timedelta(7 * index)
    year, month = divmod(12 * int(header[:4]) + int(header[5:7]) - 1 + index, 12)
    return date(year, month + 1, 1)


def read_items(path, keys):
    header, *rows = read_rows(path)
    items = {tuple(cells[:2]) if keys > 1 else cells[0]: {
        "history": [None if cell == "NA" else float(cell) for cell in cells[keys:]],
        **({"group": cells[2]} if keys > 2 else {})} for cells in rows}
    if path.name == "store-sales.csv":
        for *key, first, last in read_rows(path.with_name("store-stockouts.csv"))[1:]:
            for index, day in enumerate(header[keys:]):
                if first <= day <= last:
                    items[tuple(key)]["history"][index] = None
    return header[keys], items


def scaled_error(history, start, forecast):
    """The root mean square, over that of its past changes. None if either is not known."""
    past = history[:start]
    past = past[next((index for index, units in enumerate(past) if units), start):]
    changes = [(a - b) ** 2 for a, b in zip(past, past[1:]) if None not in (a, b)]
    errors = [(a - b) ** 2 for a, b in zip(history[start:], forecast) if a is not None]
    is_known = errors and len(changes) >= 4 and sum(changes)
    return math.sqrt(mean(errors) / mean(changes)) if is_known else None


def mean_error(service, path, events=None):
    keys, period, first, ahead = FILES[path.name]
    header, items = read_items(path, keys)
    last = len(next(iter(items.values()))["history"]) - ahead
    errors = []
    for start in (first + (last - first) * k // (STARTS - 1) for k in range(STARTS)):
        calendar = {"start": str(day_of(header, period, start)), "period": period,
                    "end": str(day_of(header, period, start + ahead - 1))}
        answer = service.post("/plan", json.dumps({"calendar": calendar, "items": [
            {**item, "history": item["history"][:start], "safety_stock": 0,
             **({"events": events[key]} if events else {})}
            for key, item in items.items()]}).encode()).json
        errors += [scaled_error(item["history"], start, planned["forecast"]["demand"])
                   for item, planned in zip(items.values(), answer["items"], strict=True)]
    return mean(error for error in errors if error is not None)


def error_row(name, ours, before, must, aim):
    row(name, f"{ours:.3f} / {before:.3f}", f"{ours / before:.3f}×",
        *verdict(ours / before, must, aim, "×", False))
    return ours / before


def beside_last_release(data):
    """`data` is a folder with some of FILES, or None."""
    paths = [data / name for name in FILES if data and (data / name).exists()]
    if not paths or not (program := build(LAST)):
        return
    heading(f"Forecast error / that of {LAST}", "figures", "result", "must", "aim", "reached")
    with Service() as ours, Service(program=(str(program),)) as theirs:
        before = {path.name: mean_error(theirs, path) for path in paths}
        share = mean(error_row(path.name, mean_error(ours, path), before[path.name], 1.03, 0.9)
                     for path in paths)
        row("The mean of those", "", f"{share:.3f}×", *verdict(share, 0.98, 0.9, "×", False))
        if "juice-sales.csv" in before:
            events = defaultdict(list)
            for *key, name, first, last in read_rows(data / "juice-promotions.csv")[1:]:
                events[tuple(key)].append({"name": name, "from": first, "to": last})
            error_row("juice-sales.csv, with its promotions as events",
                      mean_error(ours, data / "juice-sales.csv", events),
                      before["juice-sales.csv"], 0.93, 0.8)
