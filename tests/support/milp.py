"""An item of /plan as a mixed-integer program for CBC. It shares no code with the solver.

It takes items as samples.mixed_item makes them: whole quantities and steady costs."""
import itertools
import re
import subprocess
import tempfile
from pathlib import Path


def price_ranges(item, largest):
    """(least, most, price, lump): an order in the range costs lump + price * quantity."""
    breaks = item.get("price_breaks", {"tiers": []})
    tiers = [(0, item["unit_cost"])] + [(t["from"], t["unit_cost"]) for t in breaks["tiers"]]
    lump = item["fixed_cost"]
    for (start, price), (end, next_price) in zip(tiers, tiers[1:] + [(largest, 0)]):
        yield max(start, item.get("min_order", 0)), min(end, largest), price, lump
        if breaks.get("kind") == "incremental":
            lump += (price - next_price) * end


def write_program(item, excess):
    """Least cost with at most `excess` above the maximum, or least excess if that is None."""
    pack, lead = item.get("order_multiple", 0), item["lead_time"]
    bare = [item["initial_inventory"] - total for total in itertools.accumulate(item["demand"])]
    tiers = item.get("price_breaks", {"tiers": []})["tiers"]
    enough = max(0, item["safety_stock"] - min(bare), item.get("min_order", 0),
                 *(tier["from"] for tier in tiers)) + pack
    largest = min(item.get("capacity", enough), enough)
    largest -= largest % pack if pack else 0
    costs, rows, whole, binary, arrived, due = [], [], [], [], "", 0
    for j, stock in enumerate(bare):
        if j >= lead and largest >= item.get("min_order", 0):
            ranges = [r for r in price_ranges(item, largest) if r[0] <= r[1]]
            for t, (least, most, price, lump) in enumerate(ranges):
                rows += [f"x{j}_{t} - {least} z{j}_{t} >= 0", f"x{j}_{t} - {most} z{j}_{t} <= 0"]
                costs += [f"{price!r} x{j}_{t}", f"{lump!r} z{j}_{t}"]
                binary.append(f"z{j}_{t}")
            rows.append(" + ".join(f"z{j}_{t}" for t in range(len(ranges))) + " <= 1")
            arrived = "".join(f" - x{j}_{t}" for t in range(len(ranges)))
            if pack:
                rows.append(f"{pack} k{j}{arrived} = 0")
                whole.append(f"k{j}")
            due = max(due, min(item["safety_stock"] - stock,
                               item.get("capacity", 10 ** 15) // (pack or 1) * (pack or 1)
                               * (j + 1 - lead)))
        rows += [f"t{j}{f' - t{j - 1}' if j else ''}{arrived} = 0", f"t{j} >= {due}",
                 f"s{j} - t{j} >= {stock}",
                 f"e{j} - t{j} >= {stock - item.get('max_inventory', 10 ** 9)}"]
        costs.append(f"{item['unit_cost'] * item['carrying_rate']!r} s{j}")
    excesses = "\n + ".join(f"e{j}" for j in range(len(bare)))
    if excess is not None:
        rows.append(f"{excesses} <= {excess}")
    return "\n".join(["Minimize", excesses if excess is None else "\n + ".join(costs), "Subject To",
                      *rows, "General", *whole, "Binary", *binary, "End", ""])


def run_cbc(item, excess, seconds):
    """The proven optimum or None, and the seconds that CBC reports."""
    with tempfile.TemporaryDirectory() as directory:
        Path(directory, "item.lp").write_text(write_program(item, excess))
        log = subprocess.run(["cbc", "item.lp", "ratio", "0", "sec", str(seconds), "solve",
                              "solu", "answer"], cwd=directory, check=True, text=True,
                             capture_output=True).stdout
        verdict = Path(directory, "answer").read_text().splitlines()[0]
    assert verdict.startswith(("Optimal", "Stopped")), verdict
    spent = float(re.findall(r"Wallclock seconds\):\s+([\d.]+)", log)[-1])
    return float(verdict.split()[-1]) if verdict.startswith("Optimal") else None, spent
