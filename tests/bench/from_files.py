"""The command, from a file of dated lines to its CSV answer."""
import random
import subprocess
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

import xlsxwriter

from tests.bench.table import CORES, figure, memory_row, on_cores, ratio_row
from tests.support import limits
from tests.support.service import BINARY, ROOT

START = date(2027, 1, 4)
FLAGS = f"--start={START}", "--period=week", "--fixed-cost=60", "--holding-cost=0.25"
ROUNDS = 9


def write_lines(path, count):
    rng = random.Random(1)
    with path.open("w") as file:
        file.write("item,date,quantity\n")
        for i in range(count):
            day = START + timedelta(364 * i // count)
            file.write(f"SKU-{rng.randrange(count // 50):06},{day},{rng.randint(1, 40)}\n")


def time_command(*arguments, cores=CORES[:1], output=subprocess.DEVNULL, exit_status=0,
                 program=BINARY):
    """Its seconds, and its peak in bytes."""
    start = time.perf_counter()
    process = subprocess.run([*on_cores(*cores), ROOT / "build/timer", "peak", program, "plan",
                              *arguments], stdout=output, stderr=subprocess.PIPE)
    assert process.returncode == exit_status
    return time.perf_counter() - start, int(process.stderr.split()[-1])


def write_workbook(lines, path):
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        sheet = book.add_worksheet()
        for number, line in enumerate(lines.read_text().splitlines()):
            item, day, quantity = line.split(",")
            sheet.write_row(number, 0, [item, date.fromisoformat(day), int(quantity)] if number
                            else [item, day, quantity])


def time_split(path):
    start = time.perf_counter()
    with path.open() as file:
        subprocess.run([*on_cores(CORES[0]), ROOT / "build/timer",
                        path if path.suffix == ".xlsx" else "split"], stdin=file,
                       stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def dated_lines():
    with tempfile.TemporaryDirectory() as folder:
        large, small = Path(folder, "large.csv"), Path(folder, "small.csv")
        write_lines(large, 1000000)
        write_lines(small, 100000)
        rounds = [(*time_command(large, *FLAGS), time_split(large), time_command(small, *FLAGS)[0])
                  for _ in range(ROUNDS)]
        ratio_row("1,000,000 dated lines, file to CSV / libcsv's split of the file",
                  [(ours, split) for ours, _, split, _ in rounds], 4.5, 3)
        ratio_row("1,000,000 dated lines / 100,000",
                  [(ours, tenth) for ours, _, _, tenth in rounds], 13, 10)
        ratio_row("1,000,000 dated lines: peak memory / the file's size",
                  [(peak, large.stat().st_size) for _, peak, _, _ in rounds], 10, 5,
                  lambda size: f"{figure(size / 1e6)} MB")
        write_workbook(large, book := Path(folder, "large.xlsx"))
        rounds = [(*time_command(book, *FLAGS), time_split(book)) for _ in range(3)]
        ratio_row("The same as a workbook, file to CSV / minizip and expat's walk of it",
                  [(ours, walk) for ours, _, walk in rounds], 2, 2)
        memory_row("The same as a workbook: peak memory", rounds[0][1], 300, 300)


def refusals():
    with tempfile.TemporaryDirectory() as folder:
        for name, (make, _) in limits.FILES.items():
            Path(folder, name).write_bytes(make())
        runs = {name: min(time_command(Path(folder, name), exit_status=2) for _ in range(3))
                for name in limits.FILES}
    slowest = max(runs, key=runs.get)
    ratio_row(f"The slowest refusal of a file past a limit ({slowest}) / a second",
              [(runs[slowest][0], 1)], 1, 1)
    memory_row("The same: the highest peak", max(peak for _, peak in runs.values()), 100, 100)
