"""The command line, and stopping."""
import signal
import subprocess
import unittest

from tests.support.samples import TEXTBOOK, TEXTBOOK_COST, slow_solve
from tests.support.service import (BINARY, PATIENCE, Service, accepts, environment, free_port,
                                   post_bytes, read_answer, wait_for)


def run(*flags, **variables):
    return subprocess.run([BINARY, *flags], env=environment(**variables), text=True,
                          capture_output=True, timeout=PATIENCE)


class CommandLine(unittest.TestCase):
    def test_help_and_version(self):
        self.assertRegex(run("--version").stdout, r"^lotsize \d+\.\d+\.\d+\n$")
        self.assertRegex(run("--help").stdout, r"--max-body SIZE +LOTSIZE_MAX_BODY")

    def test_a_bad_setting_stops_the_start(self):
        for flags, variables, named in [(["--prot", "1"], {}, "--prot"),
                                        (["--threads", "0"], {}, "--threads"),
                                        ([], {"LOTSIZE_MEMORY": "lots"}, "LOTSIZE_MEMORY"),
                                        ([], {"LOTSIZE_TOKEN": ""}, "LOTSIZE_TOKEN"),
                                        (["--token-file", "/dev/null"], {}, "empty"),
                                        (["--token-file", "/no/such"], {}, "/no/such")]:
            result = run("--port", "0", *flags, **variables)
            self.assertEqual(result.returncode, 2)
            self.assertIn(named, result.stderr)

    def test_a_port_in_use(self):
        with Service() as service:
            result = run("--port", str(service.port))
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stderr, f"{service.port}.*in use.*--port")

    def test_check_health(self):
        with Service("--drain", "100") as service:
            self.assertEqual(run("--check-health", PORT=str(service.port)).returncode, 0)
            service.process.terminate()
            service.wait_until("ready", 0)
            self.assertEqual(run("--check-health", PORT=str(service.port)).returncode, 1)
        self.assertEqual(run("--check-health", PORT=str(free_port())).returncode, 1)


class Stopping(unittest.TestCase):
    def test_sigterm_fails_readiness_and_serves_on_until_sigint(self):
        with Service("--drain", "1000") as service:
            service.process.terminate()
            wait_for(lambda: service.get("/readyz").status == 503, "/readyz to fail")
            answer = service.post("/solve", TEXTBOOK)
            self.assertEqual(answer.json["cost"], TEXTBOOK_COST)
            self.assertEqual(answer.headers["Connection"].lower(), "close")
            self.assertEqual(service.get("/healthz").status, 200)

    def test_accepted_requests_are_finished(self):
        for stop in signal.SIGTERM, signal.SIGINT:
            request = post_bytes("/solve", TEXTBOOK)
            with (Service("--drain", "0.05") as service, service.connect() as idle,
                  service.connect(request[:-9]) as uploading,
                  service.connect(post_bytes("/solve", slow_solve())) as solving):
                service.wait_until("workers_busy", 1)
                service.process.send_signal(stop)
                wait_for(lambda: not accepts(service.port), "the port to close")
                uploading.sendall(request[-9:])
                self.assertEqual(read_answer(uploading).json["cost"], TEXTBOOK_COST)
                self.assertEqual(len(read_answer(solving).json["plan"]), 10000)
                self.assertEqual(idle.recv(1), b"")
                self.assertEqual(service.process.wait(PATIENCE), 0)
