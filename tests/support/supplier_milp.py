"""One supplier's request as a facility-location program for CBC. It shares no code with the solver.

It takes requests as samples.supplier_request makes them."""
import itertools
import math
import re
import subprocess
import tempfile
from pathlib import Path


def item_part(i, item, minimum, costs, rows):
    """f{i}_{t}_{u} is the share of period u's need that arrives in t, and e what is left over.
    Returns the cost that no plan can avoid."""
    n, price, holding = len(item["demand"]), item["unit_cost"], item["holding_cost"]
    pack, least = item.get("order_multiple", 0), item.get("min_order", 0)
    net = [total - item["initial_inventory"] for total in itertools.accumulate(item["demand"])]
    due = [math.ceil(max(0, total) / (pack or 1)) * (pack or 1) for total in net]
    needs = {u: b - a for u, (a, b) in enumerate(zip([0] + due, due)) if b > a}
    for u in needs:
        rows.append(" + ".join(f"f{i}_{t}_{u}" for t in range(u + 1)) + " = 1")
    for t in range(n):
        served = [u for u in needs if u >= t]
        costs += [f"{item['fixed_cost']} z{i}_{t}", f"{price + holding * (n - t)!r} e{i}_{t}",
                  *(f"{holding * (u - t) * needs[u]!r} f{i}_{t}_{u}" for u in served)]
        rows += [f"q{i}_{t} - e{i}_{t}" + "".join(f" - {needs[u]} f{i}_{t}_{u}" for u in served) +
                 " = 0", f"z{i}_{t} - y{t} <= 0", f"q{i}_{t} - {least} z{i}_{t} >= 0",
                 f"e{i}_{t} - {max(least, math.ceil(minimum / price)) + pack} z{i}_{t} <= 0",
                 *(f"f{i}_{t}_{u} - z{i}_{t} <= 0" for u in served)]
        if pack:
            rows.append(f"q{i}_{t} - {pack} k{i}_{t} = 0")
    return price * due[-1] + holding * sum(bought - used for bought, used in zip(due, net))


def write_program(request):
    (supplier,), items = request["suppliers"], request["items"]
    minimum, fee = supplier.get("min_value", 0), supplier.get("small_order_fee")
    periods, costs, rows = range(len(items[0]["demand"])), [], []
    constant = sum(item_part(i, item, minimum, costs, rows) for i, item in enumerate(items))
    for t in periods:
        costs += [f"{supplier['fixed_cost']} y{t}", f"{fee or 0} w{t}"]
        if minimum:
            rows.append(" + ".join(f"{item['unit_cost']} q{i}_{t}" for i,
                                   item in enumerate(items)) +
                        f" - {minimum} y{t} + {0 if fee is None else minimum} w{t} >= 0")
    cells = list(itertools.product(range(len(items)), periods))
    return "\n".join([
        "Minimize", "\n + ".join(costs), "Subject To", *rows,
        "General", *(f"k{i}_{t}" for i, t in cells if items[i].get("order_multiple")),
        "Binary", *(f"z{i}_{t}" for i, t in cells), *(f"y{t} w{t}" for t in periods),
        "End", ""]), constant


def run_cbc(request, seconds):
    """The cost of CBC's best plan (infinite without one), its bound, and the seconds it took."""
    program, constant = write_program(request)
    with tempfile.TemporaryDirectory() as directory:
        Path(directory, "all.lp").write_text(program)
        log = subprocess.run(["cbc", "all.lp", "ratio", "0", "sec", str(seconds), "solve"],
                             cwd=directory, check=True, text=True, capture_output=True).stdout
    cost, bound = (re.search(rf"^{name}:\s+(\S+)", log, re.M)
                   for name in ("Objective value", "Lower bound"))
    assert cost or bound, log
    return (constant + float(cost[1]) if cost else math.inf, constant + float((bound or cost)[1]),
            float(re.findall(r"Wallclock seconds\):\s+([\d.]+)", log)[-1]))
