"""The rows that go through the running service."""
import os
import random
import subprocess
import tempfile
import time
from pathlib import Path

from tests.bench.table import CORES, figure, memory_row, on_cores, ratio_row
from tests.support.samples import mixed_item, repeated
from tests.support.service import (BINARY, TOOLS, Client, Service, accepts, encode, free_port,
                                   post_bytes, wait_for)

WRK_ROUNDS, TIMED_ROUNDS = 7, 15
COSTS = {"fixed_cost": 60, "unit_cost": 10, "holding_cost": 0.25}

NGINX = """daemon off; master_process off; pid nginx.pid; error_log stderr;
events {}
http {
    access_log off; keepalive_requests 1000000000; default_type application/json;
    client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .;
    uwsgi_temp_path .; scgi_temp_path .;
    server { listen 127.0.0.1:%d; return 200 '%s'; }
}"""
WRK = """wrk.method, wrk.body = "POST", [[%s]]
function done(all, latency)
    local e = all.errors
    print(all.requests / all.duration * 1e6, latency:percentile(99) / 1e6,
          latency:percentile(50) / 1e6, e.status + e.connect + e.read + e.write + e.timeout)
end"""


def start(threads=1):
    return Service("--threads", str(threads), program=(*on_cores(*CORES[:threads]), BINARY))


def run_wrk(script, url):
    output = subprocess.check_output(
        [*on_cores(CORES[-1]), "wrk", "-t1", "-c32", "-d3", "-s", script, f"{url}/solve"])
    *figures, errors = map(float, output.splitlines()[-1].split())
    assert errors == 0, output
    return figures


def request_rate(demand):
    body = encode({"demand": demand, **COSTS, "allow_covered_start": True})
    with start() as service, tempfile.TemporaryDirectory() as directory:
        answer, peer = service.post("/solve", body).body, Client(free_port())
        script, configuration = Path(directory, "post.lua"), Path(directory, "nginx.conf")
        script.write_text(WRK % body.decode())
        configuration.write_text(NGINX % (peer.port, answer.decode()))
        with subprocess.Popen([*on_cores(CORES[0]), TOOLS / "nginx", "-e", "stderr",
                               "-p", directory, "-c", configuration]) as nginx:
            try:
                wait_for(lambda: accepts(peer.port), "nginx")
                assert peer.post("/solve", body).body == answer
                runs = [(run_wrk(script, service.url), run_wrk(script, peer.url))
                        for _ in range(WRK_ROUNDS)]
            finally:
                nginx.terminate()
    ratio_row("requests a second, 52-period `/solve` / nginx's fixed reply",
              [(ours[0], theirs[0]) for ours, theirs in runs], 0.6, 0.9, figure)
    ratio_row("p99 latency in that run / its median", [ours[1:] for ours, _ in runs], 5, 2)


def time_request(service, request):
    """Drops the answer as it comes, so that the client's memory is not what is timed."""
    room = bytearray(1 << 20)
    begun = time.perf_counter()
    with service.connect(request) as connection:
        assert connection.recv(12) == b"HTTP/1.1 200"
        while connection.recv_into(room):
            pass
    return time.perf_counter() - begun


def alternate(*sides):
    sides = [(service, post_bytes(path, body, "Connection: close\r\n"))
             for service, path, body in sides]
    os.sched_setaffinity(0, CORES[-1:])
    pairs = [[time_request(*side) for side in sides] for _ in range(TIMED_ROUNDS + 1)]
    os.sched_setaffinity(0, CORES)
    return pairs[1:]


def growth(measure, path, large, small, *memory_targets):
    with start() as service:
        ratio_row(measure, alternate((service, path, large), (service, path, small)), 13, 10)
        memory_row("peak memory in that run", service.peak_bytes(), *memory_targets)


def long_horizon(rows):
    rng = random.Random(1)
    demand = repeated([value for row in rows for value in row], 10 ** 6)
    prices = [rng.randint(800, 1200) / 100 for _ in demand]
    growth("`/solve`, 1,000,000 / 100,000 periods, demand and price per period", "/solve",
           *({**COSTS, "demand": demand[:n], "unit_cost": prices[:n], "allow_covered_start": True}
             for n in (10 ** 6, 10 ** 5)), 200, 100)


def large_batch(rows):
    items = [{"id": i, "demand": row} for i, row in enumerate(repeated(rows, 10 ** 5))]
    growth("`/plan`, 100,000 / 10,000 items of 52 periods", "/plan",
           *({"defaults": COSTS, "items": items[:n]} for n in (10 ** 5, 10 ** 4)), 120, 100)


def two_threads(rows):
    rng = random.Random(1)
    body = {"items": [mixed_item(rng, row) for row in repeated(rows, 20000)]}
    with start(1) as one, start(2) as two:
        ratio_row("20,000 items with mixed rules, one thread / two",
                  alternate((one, "/plan", body), (two, "/plan", body)), 1.7, 1.95)
