"""Installing, packaging, and the set-up of a fresh machine."""
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from tests.support.samples import TEXTBOOK, TEXTBOOK_COST
from tests.support.service import ROOT, SANITIZED, Service


def run(*command, **options):
    return subprocess.run(command, cwd=ROOT, text=True, capture_output=True, **options)


@unittest.skipIf(SANITIZED, "only the plain build is delivered")
class Delivery(unittest.TestCase):
    def setUp(self):
        self.work = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def assert_serves(self, program):
        with Service(program=(program,)) as service:
            self.assertEqual(service.post("/solve", TEXTBOOK).json["cost"], TEXTBOOK_COST)
            self.assertEqual(service.get("/").body, (ROOT / "server/page/index.html").read_bytes())

    def test_install_and_uninstall(self):
        places = f"DESTDIR={self.work}", "PREFIX=/opt/lot"
        run("make", "install", *places, check=True)
        self.assert_serves(self.work / "opt/lot/bin/lotsize")
        run("make", "uninstall", *places, check=True)
        self.assertEqual([path for path in self.work.rglob("*") if path.is_file()], [])

    @unittest.skipUnless(shutil.which("dpkg-deb"), "this is not Debian")
    def test_the_package(self):
        run("make", "deb", check=True)
        package = max(ROOT.glob("build/lotsize_*.deb"), key=lambda path: path.stat().st_mtime)
        depends = run("dpkg-deb", "-f", package, "Depends", check=True).stdout
        self.assertRegex(depends, r"^libc6 \(.*libcjson1 \(.*libmicrohttpd12\S* \(")
        run("dpkg-deb", "-x", package, self.work, check=True)
        self.assert_serves(self.work / "usr/bin/lotsize")

    def test_without_apt_the_missing_packages_are_named(self):
        for tool in "cat", "sort", "xargs", "echo":
            (self.work / tool).symlink_to(shutil.which(tool))
        result = run(".scripts/need", "build", env={"PATH": str(self.work)})
        self.assertEqual(result.returncode, 1)
        self.assertIn("gcc libc6-dev libcjson-dev libmicrohttpd-dev pkg-config", result.stderr)
