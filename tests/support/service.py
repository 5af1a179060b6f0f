"""Starts the real program and talks to it over loopback."""
import csv
import http.client
import io
import json
import os
import re
import signal
import socket
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BINARY = str(ROOT / os.environ.get("TEST_BINARY", "build/lotsize"))
SANITIZED = "san/" in os.environ.get("TEST_BINARY", "")
TOOLS = ROOT / "build/tools"
PATIENCE = 120  # ends a hang; it is not a test of speed


def environment(**extra):
    """This process's variables, less any settings of the user's own service."""
    return {**{name: value for name, value in os.environ.items()
               if not name.startswith("LOTSIZE_") and name != "PORT"}, **extra}


def run(*arguments, variables=(), **options):
    return subprocess.run([BINARY, *map(str, arguments)], capture_output=True,
                          env=environment(**dict(variables)), timeout=PATIENCE, **options)


def wait_for(condition, what):
    end = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < end, f"gave up waiting for {what}"
        time.sleep(0.01)
    return result


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def accepts(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def encode(body):
    if isinstance(body, (dict, list)):
        body = json.dumps(body, separators=(",", ":"))
    return body.encode() if isinstance(body, str) else body


def post_bytes(path, body, headers=""):
    body = encode(body)
    return (f"POST {path} HTTP/1.1\r\nHost: test\r\n{headers}"
            f"Content-Length: {len(body)}\r\n\r\n").encode() + body


def form(fields):
    """A body and its headers. A list is a repeated field."""
    parts = [f'--edge\r\nContent-Disposition: form-data; name="{name}"\r\n\r\n'.encode() +
             (value if isinstance(value, bytes) else str(value).encode()) + b"\r\n"
             for name, values in fields.items()
             for value in (values if isinstance(values, list) else [values])]
    return b"".join(parts) + b"--edge--\r\n", {"Content-Type": "multipart/form-data; boundary=edge"}


class Answer:
    def __init__(self, response):
        self.status, self.headers, self.body = response.status, response.headers, response.read()

    @property
    def json(self):
        return json.loads(self.body)

    @property
    def rows(self):
        text = self.body.decode("utf-8-sig")
        return list(csv.DictReader(io.StringIO(text, newline=""), delimiter=text[len("action")]))

    @property
    def refusal(self):
        return self.status, self.json.get("code")


def read_answer(connection):
    with http.client.HTTPResponse(connection) as response:
        response.begin()
        return Answer(response)


class Client:
    def __init__(self, port):
        self.port = port
        self.url = f"http://127.0.0.1:{port}"

    def request(self, method, path, body=None, headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        try:
            connection.request(method, path, encode(body), headers or {})
            return Answer(connection.getresponse())
        finally:
            connection.close()

    def get(self, path, headers=None):
        return self.request("GET", path, None, headers)

    def post(self, path, body, headers=None):
        return self.request("POST", path, body, headers)

    def tables(self, **fields):
        return self.post("/plan/tables", *form(fields))

    def connect(self, data=b""):
        connection = socket.create_connection(("127.0.0.1", self.port), PATIENCE)
        connection.sendall(data)
        return connection


class Service(Client):
    """Leaving its `with` block stops it, and asserts a clean exit: sanitizers report there."""

    def __init__(self, *flags, port=0, program=(BINARY,), **variables):
        self.directory = tempfile.TemporaryDirectory()
        self.output, self.errors = (Path(self.directory.name, name) for name in ("out", "err"))
        with self.output.open("w") as output, self.errors.open("w") as errors:
            self.process = subprocess.Popen(
                [*program, "--port", str(port), *flags], stdout=output, stderr=errors,
                cwd=self.directory.name, env=environment(**{"LOTSIZE_THREADS": "2", **variables}))
        self.exit_status = 0
        super().__init__(int(wait_for(self.find_port, "the start-up line")[1]))

    def find_port(self):
        assert self.process.poll() is None, self.errors.read_text()
        return re.search(r"listening on http://\S+:(\d+) ", self.errors.read_text())

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.send_signal(signal.SIGINT)
        try:
            assert self.process.wait(PATIENCE) == self.exit_status, self.errors.read_text()
        finally:
            self.process.kill()
            self.directory.cleanup()

    def kill(self):
        self.exit_status = -signal.SIGKILL
        self.process.kill()
        self.process.wait()

    def metric(self, name):
        text = self.get("/metrics").body.decode()
        return float(re.search(f"^lotsize_{re.escape(name)} (.*)$", text, re.M)[1])

    def wait_until(self, name, value):
        wait_for(lambda: self.metric(name) == value, f"{name} to be {value}")

    def wait_until_idle(self):
        self.wait_until("requests_in_progress", 0)
        self.wait_until("memory_used_bytes", 0)
        self.wait_until("connections", 1)

    def peak_bytes(self):
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.search(r"VmHWM:\s+(\d+)", status)[1]) * 1024


class ServiceTest(unittest.TestCase):
    """The tests of one class share a service."""
    flags = ()

    @classmethod
    def setUpClass(cls):
        cls.service = Service(*cls.flags)
        cls.addClassCleanup(cls.service.__exit__)
