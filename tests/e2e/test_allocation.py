"""Fails each allocation of a request in turn, libmicrohttpd's too."""
import itertools
import mmap
import tempfile
import unittest

from tests.support.samples import EXAMPLE_FIELDS, RULES, TEXTBOOK, catalogue, example_tables, year
from tests.support.service import ROOT, SANITIZED, Service, form, wait_for
from tests.support.workbooks import by_xlsxwriter, from_xml, rows_of

COUNTDOWN, PERSIST, LIVE = range(3)
REQUESTS = [("POST", "/solve", TEXTBOOK), ("POST", "/solve", {**year(9000), "explain": True}),
            ("POST", "/plan", {**catalogue(150), "compare": RULES}), ("POST", "/solve", "{"),
            *(("POST", "/plan/tables",
               *form({**example_tables(), **EXAMPLE_FIELDS, "format": kind}))
              for kind in ("json", "csv", "request")),
            ("POST", "/plan/tables", *form({
                "history": by_xlsxwriter({"a": [["SKU", "Vendor", "W1", "W2", "W3"],
                                                ["a", "x", 4, 5, 6], ["b", "", 1, 0, 2]]}),
                "suppliers": "Vendor,fixed_cost\nx,9\n", "start": "2027-03-01", "holding_cost": 1,
                "end": "2027-03-28", "replay": 2, "format": "xlsx"})),
            ("POST", "/plan/tables", *form({"history": from_xml(
                rows_of(["SKU", "Date", "Qty"], *[["a", "2027-03-01", "4"]] * 9,
                        ["", "2072-03-01", "1"]).replace("<x:row>", '<x:row r="50">', 2)
                .replace('r="50"', 'r="1"', 1) + '<x:row r="2"><x:c r="Z2"><x:v>1</x:v></x:c>'
                "</x:row>", after='<x:mergeCell ref="A50:A52"/>'), "holding_cost": 1})),
            ("GET", "/metrics", None), ("GET", "/nothing", None)]


@unittest.skipIf(SANITIZED, "a sanitizer has an allocator of its own")
class Allocation(unittest.TestCase):
    def test_every_failure_is_a_clean_503(self):
        with tempfile.NamedTemporaryFile() as file:
            file.truncate(24)
            controls = memoryview(mmap.mmap(file.fileno(), 24)).cast("q")
            with Service("--threads", "1", "--access-log", FAILING_MALLOC=file.name,
                         LD_PRELOAD=str(ROOT / "build/failing_malloc.so")) as service:
                for request, persist in itertools.product(REQUESTS, (0, 1)):
                    with self.subTest(request[1], persist=persist):
                        self.fail_in_turn(service, controls, request, persist)
                service.wait_until_idle()

    def fail_in_turn(self, service, controls, request, persist):
        usual = service.request(*request)
        service.wait_until_idle()
        with service.connect(b"GET /healthz HTTP/1.0\r\n\r\n") as last:
            while last.recv(999):
                pass
        live = controls[LIVE]
        for turn in range(1, 1000):
            controls[COUNTDOWN], controls[PERSIST] = turn, persist
            answer = service.request(*request)
            reached = controls[COUNTDOWN] <= 0
            controls[COUNTDOWN] = controls[PERSIST] = 0
            wait_for(lambda: controls[LIVE] <= live, f"the memory of turn {turn} to be freed")
            if not reached:
                break
            # Work goes on without a thread that cannot be created.
            if (answer.status, answer.body) != (usual.status, usual.body):
                self.assertEqual(answer.refusal, (503, "overloaded"), f"turn {turn}")
        self.assertEqual(answer.status, usual.status)
        self.assertGreater(turn, 3)
