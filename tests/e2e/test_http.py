"""Routes, headers, the token, metrics and the access log."""
import json
import os
import re
import socket
import subprocess
import tempfile
import unittest

from tests.support.samples import TEXTBOOK, TEXTBOOK_COST, slow_solve
from tests.support.service import (BINARY, TOOLS, Service, ServiceTest, post_bytes, read_answer,
                                   wait_for)


class Routes(ServiceTest):
    flags = ("--max-body", "64K")

    def test_head_works_wherever_get_does(self):
        for path in "/", "/healthz", "/readyz", "/metrics", "/openapi.json", "/healthz?x=1":
            got, head = self.service.get(path), self.service.request("HEAD", path)
            self.assertEqual((got.status, head.status, head.body), (200, 200, b""))
            self.assertEqual(got.headers["Content-Type"], head.headers["Content-Type"])

    def test_unknown_paths_and_methods(self):
        for path in "/nothing", "/solve//", "/solve%00x":
            self.assertEqual(self.service.post(path, TEXTBOOK).refusal, (404, "not_found"))
        for method, path, allowed in ("GET", "/solve", "POST"), ("PUT", "/healthz", "GET, HEAD"):
            answer = self.service.request(method, path)
            self.assertEqual(answer.refusal, (405, "method_not_allowed"))
            self.assertEqual(answer.headers["Allow"], allowed)

    def test_a_closing_slash_is_accepted(self):
        self.assertEqual(self.service.post("/solve/", TEXTBOOK).json["cost"], TEXTBOOK_COST)
        self.assertEqual(self.service.post("/plan/", {"items": []}).status, 200)

    def test_a_body_never_runs_as_a_second_request(self):
        body = b"GET /healthz HTTP/1.1\r\nHost: a\r\n\r\n"
        for header in (b"Content-Length : 34", b"Content-Length:\r\n 34",
                       b"Content-Length: 3\r\n 4", b"Content-Length\t: 34",
                       b"Transfer-Encoding : chunked", b"Transfer-Encoding:\r\n chunked"):
            with self.subTest(header), self.service.connect(
                    b"POST /solve HTTP/1.1\r\nHost: a\r\n%s\r\n\r\n%s" % (header, body)) as peer:
                peer.shutdown(socket.SHUT_WR)
                with peer.makefile("rb") as stream:
                    self.assertEqual(set(re.findall(rb"HTTP/1.1 (\d+)", stream.read())), {b"400"})

    def test_spaces_after_a_value_are_trimmed(self):
        answer = self.service.post("/solve", TEXTBOOK,
                                   {"X-Request-Id": "a \t", "Content-Encoding": "identity "})
        self.assertEqual((answer.status, answer.headers["X-Request-Id"]), (200, "a"))

    def test_a_fit_request_id_is_echoed(self):
        for path in "/healthz", "/nothing":
            for sent, kept in ("a b-1", True), ("x" * 128, True), ("x" * 129, False), ("é", False):
                echoed = self.service.get(path, {"X-Request-Id": sent}).headers["X-Request-Id"]
                self.assertRegex(echoed, f"^{sent}$" if kept else "^[0-9a-f]{32}$")
        self.assertEqual(len({self.service.get("/").headers["X-Request-Id"] for _ in range(9)}), 9)

    def test_the_body_limit_is_exact(self):
        body = json.dumps(TEXTBOOK).encode()
        for wrap in bytes, lambda data: iter([data]):
            self.assertEqual(self.service.post("/solve", wrap(body.ljust(65536))).status, 200)
            for size in 65537, 8 << 20:
                answer = self.service.post("/solve", wrap(body.ljust(size)))
                self.assertEqual(answer.refusal, (413, "body_too_large"))
                self.assertIn("--max-body", answer.json["detail"])
                self.assertRegex(answer.headers["Date"], r"^\w{3}, \d\d \w{3} \d{4} .* GMT$")

    def test_refusals_before_the_body(self):
        for headers, status in [(b"Content-Length: 99999\r\nExpect: 100-continue", b"413"),
                                (b"Content-Length: 9\r\nContent-Length: 0", b"400"),
                                # libmicrohttpd 1.0 refuses this one itself.
                                (b"Transfer-Encoding: gzip", b"415|400")]:
            with self.service.connect(b"POST /solve HTTP/1.1\r\nHost: a\r\n%s\r\n\r\n"
                                      % headers) as connection:
                self.assertRegex(connection.recv(12)[9:], status)

    def test_nothing_follows_a_body_that_is_framed_twice(self):
        request = post_bytes("/solve", 'e\r\n{"demand":[1]}\r\n0\r\n\r\n',
                             "Transfer-Encoding: chunked\r\n")
        with self.service.connect(request) as connection:
            answer = read_answer(connection)
        self.assertEqual((answer.json["plan"], answer.headers["Connection"]), ([1], "close"))

    def test_one_connection_serves_requests_of_every_kind(self):
        with self.service.connect() as connection:
            for body, status in (TEXTBOOK, 200), ("{", 400), (slow_solve(900), 200), ({}, 422):
                connection.sendall(post_bytes("/solve", body))
                self.assertEqual(read_answer(connection).status, status)

    def test_pipelined_requests_are_answered_in_order(self):
        requests = [post_bytes("/solve", {**body, "id": i})
                    for i, body in enumerate([TEXTBOOK, slow_solve(900)] * 2)]
        last = post_bytes("/solve", {**TEXTBOOK, "id": 4}, "Connection: close\r\n")
        with self.service.connect(b"".join(requests) + last) as connection:
            with connection.makefile() as lines:
                ids = [json.loads(line)["id"] for line in lines if line.startswith("{")]
        self.assertEqual(ids, [0, 1, 2, 3, 4])

    def test_a_client_that_has_finished_sending_gets_its_answer(self):
        for body in TEXTBOOK, slow_solve():
            with self.service.connect(post_bytes("/solve", body)) as connection:
                connection.shutdown(socket.SHUT_WR)
                self.assertEqual(read_answer(connection).status, 200)


class Origins(unittest.TestCase):
    SITE = "https://erp.example.com"

    def preflight(self, service, origin):
        return service.request("OPTIONS", "/plan", None, {
            "Origin": origin, "Access-Control-Request-Method": "POST"})

    def test_only_listed_origins_may_call(self):
        with Service("--allow-origin", f"http://a:1, {self.SITE}/", LOTSIZE_TOKEN="t") as service:
            answer = self.preflight(service, self.SITE)
            self.assertEqual(answer.status, 204)
            self.assertIn("Authorization", answer.headers["Access-Control-Allow-Headers"])
            for origin, allowed in (self.SITE, self.SITE), (self.SITE + ".org", None):
                for answer in (self.preflight(service, origin),
                               service.post("/solve", TEXTBOOK, {"Origin": origin})):
                    self.assertEqual(answer.headers["Access-Control-Allow-Origin"], allowed)
                    self.assertEqual(answer.headers["Vary"], "Origin")

    def test_all_or_none(self):
        for flags, allowed in (["--allow-origin", "*"], "*"), ([], None):
            with Service(*flags) as service:
                headers = self.preflight(service, self.SITE).headers
                self.assertEqual(headers["Access-Control-Allow-Origin"], allowed)


class Observation(unittest.TestCase):
    def test_a_log_that_nobody_reads_holds_up_nothing(self):
        unread, log = os.pipe()
        self.addCleanup(os.close, unread)
        self.addCleanup(os.close, log)
        piped = "sh", "-c", f'exec "$0" "$@" >/proc/{os.getpid()}/fd/{log}', BINARY
        with Service("--access-log", program=piped) as service, service.connect() as connection:
            for _ in range(4000):
                connection.sendall(b"GET /%s HTTP/1.1\r\nHost: a\r\n\r\n" % (b"x" * 190))
                self.assertEqual(read_answer(connection).status, 404)
            self.assertGreater(service.metric("log_lines_dropped_total"), 0)

    def test_broken_requests_are_counted(self):
        start = b"POST /solve HTTP/1.1\r\nHost: a\r\n"
        with Service("--deadline", "0.6") as service:
            with service.connect(start + b"Transfer-Encoding: chunked\r\n\r\nxyz\r\n") as peer:
                self.assertEqual(peer.recv(12), b"HTTP/1.1 400")
            service.wait_until('requests_total{route="/solve",status="400"}', 1)
            service.connect().close()
            service.connect(start).close()
            with service.connect(start):
                wait_for(lambda: b'"other",status="408"} 1' in service.get("/metrics").body, "408")
            self.assertEqual(service.metric('requests_total{route="other",status="499"}'), 1)

    def test_metrics(self):
        with Service() as service:
            for path, body in ("/solve", TEXTBOOK), ("/solve", {}), ("/solve", {}), ("/mine", {}):
                service.post(path, body)
            service.wait_until('requests_total{route="/solve",status="200"}', 1)
            service.wait_until('requests_total{route="/solve",status="422"}', 2)
            service.wait_until('request_duration_seconds_count{route="other"}', 1)
            text = service.get("/metrics").body
        self.assertNotIn(b"mine", text)
        self.assertIn(b'lotsize_build_info{version="', text)
        subprocess.run([TOOLS / "promtool", "check", "metrics"], input=text, check=True)

    def test_client_text_stays_text_in_the_log(self):
        with Service("--access-log", LOTSIZE_TOKEN="secret") as service:
            with service.connect(b'GET /a"\\\xff\x1b?secret HTTP/1.1\r\nHost: a\r\n'
                                 b'X-Request-Id: "},{\\\r\n\r\n') as connection:
                read_answer(connection)
            wait_for(service.output.read_text, "the first line")
            service.post("/solve", {**TEXTBOOK, "id": "secret"}, {"Authorization": "Bearer secret"})
            wait_for(lambda: service.output.read_text().count("\n") == 2, "the second line")
            log = service.output.read_text()
        odd, plain = map(json.loads, log.splitlines())
        self.assertEqual((odd["path"], odd["request_id"], odd["code"]),
                         ('/a"\\%FF%1B', '"},{\\', "not_found"))
        self.assertEqual((plain["method"], plain["path"], plain["status"]), ("POST", "/solve", 200))
        self.assertNotIn("secret", log)

    def test_the_token_guards_the_two_routes_before_the_body(self):
        with tempfile.NamedTemporaryFile(buffering=0) as file:
            file.write(b"s3cret\n")
            with Service("--token-file", file.name, LOTSIZE_TOKEN="other") as service:
                for route in "/solve", "/plan":
                    for wrong in "", "Bearer other", "Bearer s3cre", "Bearer s3crets", "s3cret":
                        answer = service.post(route, TEXTBOOK, {"Authorization": wrong})
                        self.assertEqual(answer.refusal, (401, "unauthorized"))
                        self.assertEqual(answer.headers["WWW-Authenticate"], "Bearer")
                with service.connect(post_bytes("/solve", "x" * 99)[:-99]) as connection:
                    self.assertEqual(read_answer(connection).status, 401)
                answer = service.post("/solve", TEXTBOOK, {"Authorization": "bearer s3cret"})
                self.assertEqual(answer.json["cost"], TEXTBOOK_COST)
                self.assertEqual(service.get("/readyz").status, 200)
