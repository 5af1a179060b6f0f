"""This build beside earlier releases, which are built from the repository's history."""
import json
import random
import subprocess
import tempfile
from pathlib import Path

from tests.bench.from_files import FLAGS, ROUNDS, time_command, write_lines
from tests.bench.table import figure, ratio_row, row
from tests.bench.uncertain import MONDAY, calendar_from, seeded_sales
from tests.support.samples import mixed_item, supplier_request
from tests.support.service import BINARY, ROOT

FIRST_WITH_TABLES, LAST = "77a7b90", "f45c9b5"


def build(release):
    """Its program, or None in a copy without that history."""
    folder = ROOT / "build/releases" / release
    source = subprocess.run(["git", "archive", release], cwd=ROOT, capture_output=True)
    if source.returncode:
        row(f"{release} is not in this copy's history")
        return None
    folder.mkdir(parents=True, exist_ok=True)
    subprocess.run(["tar", "x"], cwd=folder, input=source.stdout, check=True)
    subprocess.run(["make", "-s", "-j2", "build/lotsize"], cwd=folder, check=True,
                   stdout=subprocess.DEVNULL)
    return folder / "build/lotsize"


def write_requests(folder, rows):
    rng = random.Random(1)
    costs = {"lead_time": 2, "fixed_cost": 20, "holding_cost": 0.1}
    histories = {"calendar": calendar_from(MONDAY)(0), "defaults": costs,
                 "items": [{"history": sales} for sales in seeded_sales(3000)]}
    for name, request in {
        "30,000 plain items": {"defaults": costs,
                               "items": [{"demand": line} for line in rng.choices(rows, k=30000)]},
        "3,000 items with mixed rules": {
            "items": [mixed_item(rng, line) for line in rng.choices(rows, k=3000)]},
        "3,000 items from history": histories,
        "3,000 items with a replay of 3 periods": {**histories, "replay": 3},
        "200 items of one supplier": supplier_request(rng, "packs", rng.choices(rows, k=200)),
    }.items():
        (folder / f"{name}.json").write_text(json.dumps(request))
    write_lines(folder / "1,000,000 dated lines.csv", 1000000)


def rounds_beside(program, path):
    flags = FLAGS if path.suffix == ".csv" else ["--format=json"]
    return [[time_command(path, *flags, program=one) for one in (BINARY, program)]
            for _ in range(ROUNDS)]


def beside_releases(rows):
    with tempfile.TemporaryDirectory() as folder:
        write_requests(Path(folder), rows)
        if program := build(FIRST_WITH_TABLES):
            rounds = rounds_beside(program, *Path(folder).glob("*.csv"))
            ratio_row(f"1,000,000 dated lines / the same with {FIRST_WITH_TABLES}",
                      [(ours[0], theirs[0]) for ours, theirs in rounds], 0.9, 0.55)
        for path in sorted(Path(folder).iterdir()) if (program := build(LAST)) else ():
            rounds = rounds_beside(program, path)
            ratio_row(f"{path.stem} / the same with {LAST}",
                      [(ours[0], theirs[0]) for ours, theirs in rounds], 1, 1)
            ratio_row("The same: peak memory", [(ours[1], theirs[1]) for ours, theirs in rounds],
                      1, 1, lambda size: f"{figure(size / 1e6)} MB")
