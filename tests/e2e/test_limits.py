"""A file past a limit is refused by that limit, and not for lack of memory."""
import resource
import tempfile
import unittest
from pathlib import Path

from tests.support import limits
from tests.support.service import SANITIZED, run


def cap_memory():
    resource.setrlimit(resource.RLIMIT_DATA, (100 * 10 ** 6,) * 2)


@unittest.skipIf(SANITIZED, "a sanitizer needs far more memory")
class Limits(unittest.TestCase):
    def test_each_is_refused_within_100_mb(self):
        for name, (make, words) in limits.FILES.items():
            with self.subTest(name), tempfile.TemporaryDirectory() as folder:
                (path := Path(folder, "table")).write_bytes(make())
                result = run("plan", path, preexec_fn=cap_memory)
                self.assertEqual(result.returncode, 2)
                self.assertIn(words, result.stderr.decode())
