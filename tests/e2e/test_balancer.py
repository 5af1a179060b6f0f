"""Two replicas behind HAProxy, on the configuration that ships."""
import contextlib
import signal
import subprocess
import threading
import time
import unittest
from collections import Counter

from tests.support.samples import catalogue, year
from tests.support.service import (PATIENCE, ROOT, TOOLS, Client, Service, accepts, encode,
                                   environment, free_port, wait_for)

SOLVED = 'requests_total{route="/solve",status="200"}'


class Balancer(unittest.TestCase):
    def setUp(self):
        self.stack = contextlib.ExitStack()
        self.addCleanup(self.stack.close)
        self.replicas = [self.start_replica(0), self.start_replica(0)]
        self.front = Client(free_port())
        haproxy = subprocess.Popen(
            [TOOLS / "haproxy", "-db", "-q", "-f", ROOT / "server/deploy/haproxy.cfg"],
            stdout=subprocess.DEVNULL,
            env=environment(FRONT=f"127.0.0.1:{self.front.port}",
                            REPLICA_1=f"127.0.0.1:{self.replicas[0].port}",
                            REPLICA_2=f"127.0.0.1:{self.replicas[1].port}"))
        self.stack.callback(haproxy.wait)
        self.stack.callback(haproxy.kill)
        wait_for(lambda: accepts(self.front.port), "HAProxy")

    def start_replica(self, port):
        return self.stack.enter_context(Service("--drain", "2", port=port))

    def wait_for_traffic(self, replica):
        enough = replica.metric(SOLVED) + 50
        wait_for(lambda: replica.metric(SOLVED) >= enough, "traffic")

    @contextlib.contextmanager
    def load(self, *requests):
        """Asserts that every answer on the way is, byte for byte, that of the first replica."""
        expected = {(path, encode(body)): self.replicas[0].post(path, body).body
                    for path, body in requests}
        outcomes, done = [], threading.Event()

        def post_until_done():
            while not done.is_set():
                for request, body in expected.items():
                    try:
                        answer = self.front.post(*request)
                        outcomes.append((answer.status, answer.body == body))
                    except Exception as error:
                        outcomes.append(repr(error))

        clients = [threading.Thread(target=post_until_done) for _ in range(6)]
        for client in clients:
            client.start()
        try:
            for replica in self.replicas:
                self.wait_for_traffic(replica)
            yield
        finally:
            done.set()
            for client in clients:
                client.join()
        self.assertEqual(Counter(outcomes), {(200, True): len(outcomes)})

    def test_restarting_each_replica_fails_no_request(self):
        with self.load(("/solve", year()), ("/solve", year(20000)), ("/plan", catalogue(20))):
            for replica in self.replicas:
                replica.process.terminate()
                self.assertEqual(replica.process.wait(PATIENCE), 0)
                self.wait_for_traffic(self.start_replica(replica.port))

    def test_killing_a_replica_fails_no_small_request(self):
        with self.load(("/solve", year())):
            # A stopped process holds requests that it has not answered, so some must be replayed.
            self.replicas[0].process.send_signal(signal.SIGSTOP)
            time.sleep(0.2)
            self.replicas[0].kill()
            self.wait_for_traffic(self.replicas[1])
