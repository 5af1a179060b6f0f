"""Long plans that come at once, and the memory and threads that they need."""
import contextlib
import random
import re
import select
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tests.support import samples
from tests.support.service import ROOT, SANITIZED, Service, post_bytes, read_answer


def supplied(suppliers, items_each, **keys):
    rng = random.Random(1)
    parts = [samples.supplier_request(
        rng, "minimum", [samples.weekly_demand(rng) for _ in range(items_each)], name)
        for name in range(suppliers)]
    return {**{key: [entry for part in parts for entry in part[key]] for key in parts[0]},
            "brief": True, **keys}


def resident_bytes(service):
    status = Path(f"/proc/{service.process.pid}/status").read_text()
    return int(re.search(r"VmRSS:\s+(\d+)", status)[1]) * 1024


@unittest.skipIf(SANITIZED, "a sanitizer has its own speed and its own allocator")
class Burst(unittest.TestCase):
    def test_an_older_long_plan_ends_before_newer_ones_of_half_its_length(self):
        older, newer = (post_bytes("/plan", supplied(1, 100, effort=effort)) for effort in (4, 2))
        with Service("--threads", "1", "--deadline", "1000") as service, \
                contextlib.ExitStack() as stack:
            first = stack.enter_context(service.connect(older))
            service.wait_until("workers_busy", 1)
            others = [stack.enter_context(service.connect(newer)) for _ in range(3)]
            self.assertEqual(select.select([first, *others], [], [])[0], [first])
            self.assertEqual(read_answer(first).status, 200)

    def test_a_plan_that_waited_for_another_gets_a_503(self):
        request = post_bytes("/plan", supplied(1, 300, effort=100))
        with Service("--threads", "1", "--deadline", "1") as service:
            with service.connect(request) as first, service.connect(request) as second:
                answers = [read_answer(first), read_answer(second)]
            self.assertEqual([answer.refusal for answer in answers], [(503, "overloaded")] * 2)
            self.assertIn("Retry-After", answers[1].headers)
            with service.connect(request) as alone:
                self.assertEqual(read_answer(alone).refusal, (504, "deadline_exceeded"))

    def test_memory_goes_back_to_the_system(self):
        """An idle service needs less than half of the manual's 2 MB a thread."""
        request = supplied(20, 100, effort=0.1)
        with Service("--threads", "8", "--memory", "128M") as service, \
                ThreadPoolExecutor(8) as pool:
            statuses = set(pool.map(lambda _: service.post("/plan", request).status, range(8)))
            self.assertEqual(statuses, {200})
            service.wait_until_idle()
            self.assertLess(resident_bytes(service), (12 + 8) << 20)

    def test_what_fits_with_one_thread_fits_with_eight(self):
        answers = []
        for threads in "1", "8":
            with Service("--threads", threads, "--memory", "16M") as service:
                answers.append(service.post("/plan", supplied(8, 120, effort=0.1)))
        self.assertEqual([answer.status for answer in answers], [200, 200])
        self.assertEqual(answers[0].body, answers[1].body)

    def test_work_goes_on_with_the_threads_that_exist(self):
        """The log has one thread, so three allow one worker and no thread for a supplier."""
        request = supplied(3, 40, effort=0.1)
        with Service("--threads", "4", MOST_THREADS="3",
                     LD_PRELOAD=str(ROOT / "build/failing_malloc.so")) as few, Service() as usual:
            self.assertEqual(few.metric("workers"), 1)
            self.assertEqual(few.post("/plan", request).json, usual.post("/plan", request).json)

    def test_too_many_rows_are_counted_before_memory_is_spent_on_them(self):
        with Service("--max-body", "64M", "--memory", "128M") as service:
            answer = service.tables(demand=b"item,1\n" + b"\n" * 50000000)
        self.assertEqual((answer.json["code"], answer.json["row"]), ("limit_exceeded", 50000001))
