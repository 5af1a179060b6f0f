"""The rows on suppliers."""
import json
import random
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tests.bench.from_files import time_command
from tests.bench.over_http import start
from tests.bench.table import (CORES, duration, figure, heading, memory_row, ratio_row, row,
                               verdict)
from tests.support import supplier_milp
from tests.support.samples import SUPPLIER_KINDS, repeated, supplied_catalogue, supplier_request
from tests.support.service import Service, encode

CBC_SECONDS, DEADLINE = 30, 30


def timed(service, request):
    body = encode(request)
    begun = time.perf_counter()
    answer = service.post("/plan", body)
    seconds = time.perf_counter() - begun
    assert answer.status == 200, answer.body
    return seconds, answer.json


def overhead(answer):
    return answer["total_cost"] - sum(i["cost_breakdown"]["purchase"] for i in answer["items"])


def gap(answer):
    return f"{100 * (answer['total_cost'] - answer['lower_bound']) / overhead(answer):.2f} %"


def beside_cbc(rows):
    """The effort rises until the plan is as good as CBC's."""
    rng = random.Random(1)
    heading("20 items, 52 weeks", "CBC's cost", "its bound", "our cost", "our bound", "effort",
            "time", "30 s / that", "must", "aim", "reached")
    with start() as service:
        for kind in SUPPLIER_KINDS:
            request = supplier_request(rng, kind, rng.sample(rows, 20))
            cost, bound, _ = supplier_milp.run_cbc(request, CBC_SECONDS)
            for effort in 0.1, 0.3, 1, 3, 10, 100:
                seconds, answer = timed(service, {**request, "effort": effort})
                if answer["total_cost"] <= cost + 1e-3:
                    break
            ratio = CBC_SECONDS / seconds if answer["total_cost"] <= cost + 1e-3 else 0
            row(kind, *(f"{money:,.1f}" for money in (cost, bound, answer["total_cost"],
                                                      answer["lower_bound"])),
                str(effort), duration(seconds), f"{figure(ratio)}×",
                *verdict(ratio, 100, 1000, "×", True))


def many_suppliers(rows):
    large, small = (supplied_catalogue(random.Random(1), rows, count, 50) for count in (200, 20))
    with start(2) as service:
        pairs = [(timed(service, large)[0], timed(service, small)[0]) for _ in range(3)]
        ratio_row("10,000 items of 200 suppliers, two cores / the default deadline",
                  [(seconds, DEADLINE) for seconds, _ in pairs], 0.667, 0.333)
        ratio_row("200 suppliers / 20", pairs, 13, 10)
        memory_row("peak memory in that run", service.peak_bytes(), 320, 160)


def burst(rows):
    """Two cores can finish twelve plans in the time that one core needs for six."""
    rng = random.Random(1)
    request = supplier_request(rng, "minimum", rng.choices(rows, k=500))
    with start() as service:
        alone = min(timed(service, request)[0] for _ in range(3))
    body = encode(request)
    with Service("--deadline", f"{6 * alone:.3f}") as service, ThreadPoolExecutor(24) as pool:
        begun = time.perf_counter()
        ends = list(pool.map(
            lambda _: (service.post("/plan", body).status, time.perf_counter() - begun), range(24)))
    statuses = [status for status, _ in ends]
    refused = sorted(seconds for status, seconds in ends if status == 503) or [0]
    heading("24 plans at once", "deadline", "answered", "503", "median wait for a 503", "reached")
    row(f"{duration(alone)} each on one core", duration(6 * alone),
        f"{statuses.count(200)} of a possible 12", str(statuses.count(503)),
        duration(refused[len(refused) // 2]),
        "yes" if statuses.count(200) >= 8 and set(statuses) <= {200, 503} else "MISSED")


def large_suppliers(rows):
    heading("one supplier", "terms", "one core", "two cores", "proven gap", "the same bytes")
    for count, periods in (2000, 52), (100, 365):
        for kind in "packs", "minimum":
            rng = random.Random(1)
            request = supplier_request(
                rng, kind, [repeated(line, periods) for line in rng.choices(rows, k=count)])
            with tempfile.TemporaryDirectory() as folder:
                body, seconds, answers = Path(folder, "body"), [], []
                body.write_bytes(encode(request))
                for cores in CORES[:1], CORES[:2]:
                    with Path(folder, "answer").open("w+b") as out:
                        seconds.append(time_command(body, "--format=json", cores=cores,
                                                    output=out)[0])
                        out.seek(0)
                        answers.append(out.read())
            row(f"{count:,} items, {periods} periods", kind, *map(duration, seconds),
                gap(json.loads(answers[0])), "yes" if answers[0] == answers[1] else "MISSED")


def savings(rows, service):
    heading("terms", "saving on `each_alone`", "on `fixed_cycle`", "proven gap")
    for kind in SUPPLIER_KINDS:
        rng = random.Random(1)
        answers = [service.post("/plan", {**supplier_request(rng, kind, rows[i:i + 20]),
                                          "compare": []}).json
                   for i in range(0, len(rows) - 19, 20)]
        cells = []
        for name in "each_alone", "fixed_cycle":
            fair = [(answer,
                     answer["suppliers"][0]["baselines"][name]["cost"] - answer["total_cost"])
                    for answer in answers if answer["suppliers"][0]["baselines"][name]]
            share = sum(saved for _, saved in fair) / (
                sum(overhead(answer) + saved for answer, saved in fair) or 1)
            cells.append(f"{100 * share:.1f} %" if fair else "always breaks the minimum")
        gaps = sorted(100 * answer["suppliers"][0]["gap"] / overhead(answer) for answer in answers)
        row(kind, *cells, f"median {gaps[len(gaps) // 2]:.1f} %, at most {gaps[-1]:.1f} %")
