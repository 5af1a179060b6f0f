"""Many clients, slow clients, and clients that leave."""
import contextlib
import os
import resource
import select
import signal
import socket
import struct
import time
import unittest
from concurrent.futures import ThreadPoolExecutor

from tests.support.samples import (TEXTBOOK, TEXTBOOK_COST, catalogue, endless_plan, slow_solve,
                                   year)
from tests.support.service import (BINARY, SANITIZED, Service, encode, post_bytes, read_answer,
                                   wait_for)


def vanish(connection):
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    connection.close()


def is_readable(connection):
    return bool(select.select([connection], [], [], 0)[0])


class Load(unittest.TestCase):
    def test_every_connection_is_served(self):
        most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
        resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))
        low_limit = ("sh", "-c", 'ulimit -Sn 256 && exec "$0" "$@"', BINARY)
        with Service("--threads", "1", program=low_limit) as service:
            for count in 127, 128, 129, 2000:
                with contextlib.ExitStack() as stack:
                    connections = [stack.enter_context(service.connect()) for _ in range(count)]
                    service.wait_until("connections", count + 1)
                    # While the process is stopped, all the events become ready at once.
                    service.process.send_signal(signal.SIGSTOP)
                    for connection in connections:
                        connection.sendall(post_bytes("/solve", TEXTBOOK))
                    service.process.send_signal(signal.SIGCONT)
                    for connection in connections:
                        self.assertEqual(read_answer(connection).json["cost"], TEXTBOOK_COST)

    def test_connections_that_arrive_together_are_served(self):
        with Service("--threads", "1") as service, contextlib.ExitStack() as stack:
            service.process.send_signal(signal.SIGSTOP)
            connections = [stack.enter_context(service.connect(post_bytes("/solve", TEXTBOOK)))
                           for _ in range(100)]
            service.process.send_signal(signal.SIGCONT)
            for connection in connections:
                self.assertEqual(read_answer(connection).json["cost"], TEXTBOOK_COST)

    def test_work_stops_when_its_client_closes(self):
        with Service("--deadline", "1000") as service:
            with service.connect(post_bytes("/plan", endless_plan())):
                service.wait_until("workers_busy", 2)
            service.wait_until('requests_total{route="/plan",status="499"}', 1)
            service.wait_until_idle()

    def test_other_requests_pass_a_busy_worker(self):
        with Service("--threads", "1", "--deadline", "1000") as service:
            endless = service.connect(post_bytes("/plan", endless_plan()))
            service.wait_until("workers_busy", 1)
            self.assertEqual(service.get("/healthz").status, 200)
            self.assertEqual(service.post("/solve", year()).status, 200)
            self.assertEqual(service.post("/solve", year(20000)).status, 200)
            self.assertFalse(is_readable(endless))
            vanish(endless)

    def test_a_batch_uses_every_worker(self):
        with Service("--threads", "3") as service:
            endless = service.connect(post_bytes("/plan", endless_plan()))
            service.wait_until("workers_busy", 3)
            vanish(endless)

    def test_a_full_queue_is_a_503(self):
        request = post_bytes("/solve", slow_solve())
        with Service("--threads", "1") as service:
            connections = [service.connect(request) for _ in range(80)]
            answer = read_answer(wait_for(lambda: next(filter(is_readable, connections[60:]), None),
                                          "a refusal"))
            self.assertEqual(answer.refusal, (503, "overloaded"))
            self.assertEqual(answer.headers["Retry-After"], "1")
            self.assertGreater(service.metric("queue_depth"), 0)
            for connection in connections:
                vanish(connection)
            service.wait_until_idle()

    def test_the_memory_budget_holds(self):
        body = encode({**year(900000), "unit_cost": [9.5, 10.25, 9.75] * 300000})
        with Service("--memory", "256M") as service, ThreadPoolExecutor(16) as pool:
            statuses = set(pool.map(lambda _: service.post("/solve", body).status, range(16)))
            self.assertEqual(statuses - {503}, {200})
            service.wait_until_idle()
            if not SANITIZED:
                self.assertLess(service.peak_bytes(), 300e6)

    def test_a_request_that_could_never_fit_is_told_so(self):
        with Service("--memory", "4M") as service:
            for body, status in (year(300000), 422), (b" " * (5 << 20), 413):
                answer = service.post("/solve", body)
                self.assertEqual(answer.status, status)
                self.assertIn("--memory", answer.json["detail"])
            self.assertEqual(service.post("/solve", year()).status, 200)

    def test_clients_that_vanish_leak_nothing(self):
        large = post_bytes("/solve", year(400000))
        with Service("--deadline", "1000") as service:
            service.wait_until_idle()
            files = len(os.listdir(f"/proc/{service.process.pid}/fd"))
            for leave in vanish, socket.socket.close:
                for data in b"", large[:20], large[:5000], large, post_bytes("/solve", TEXTBOOK):
                    leave(service.connect(data))
            solving = service.connect(post_bytes("/plan", endless_plan()))
            service.wait_until("workers_busy", 2)
            vanish(solving)
            service.wait_until_idle()
            wait_for(lambda: len(os.listdir(f"/proc/{service.process.pid}/fd")) <= files,
                     "the sockets to close")

    def test_mixed_load_gets_the_answers_of_a_quiet_service(self):
        requests = [("/solve", year()), ("/solve", slow_solve(700)), ("/solve", "{"),
                    ("/plan", catalogue(2)), ("/plan", catalogue(60)), ("/nothing", "{}")]
        with Service("--threads", "3", "--access-log") as service, ThreadPoolExecutor(8) as pool:
            quiet = [service.post(*request).body for request in requests]

            def mix(request):
                vanish(service.connect(post_bytes(*request)))
                service.get("/metrics")
                return service.post(*request).body

            self.assertTrue(list(pool.map(mix, requests * 20)) == quiet * 20)
            service.wait_until_idle()


class Deadlines(unittest.TestCase):
    def test_long_work_is_stopped(self):
        fold = {**slow_solve(), "holding_cost": 0, "operators": ["*", "^", "+"] * 3333}
        with Service("--deadline", "0.2") as service:
            for request in ("/plan", endless_plan()), ("/solve", fold):
                self.assertEqual(service.post(*request).refusal, (504, "deadline_exceeded"))
            service.wait_until_idle()

    def test_a_client_that_trickles_is_cut_off(self):
        request = post_bytes("/solve", " " * 200, f"X-Padding: {'x' * 200}\r\n")
        with Service("--deadline", "0.3") as service:
            for start in 0, len(request) - 200:
                with service.connect(request[:start]) as connection:
                    with self.assertRaises(ConnectionError):
                        for byte in request[start:start + 199]:
                            connection.sendall(bytes([byte]))
                            time.sleep(0.05)

    def test_a_client_that_never_reads_is_cut_off(self):
        request = {"periods": ["x" * 10000] * 1000, "defaults": {"holding_cost": 1},
                   "items": [{"demand": [1] * 1000}]}
        with Service("--deadline", "3") as service, service.connect(post_bytes("/plan", request)):
            service.wait_until('requests_total{route="/plan",status="408"}', 1)
            service.wait_until_idle()

    def test_an_idle_connection_outlasts_the_deadline(self):
        with Service("--deadline", "0.3") as service, service.connect() as connection:
            for _ in range(2):
                time.sleep(1)
                connection.sendall(post_bytes("/solve", TEXTBOOK))
                self.assertEqual(read_answer(connection).status, 200)
