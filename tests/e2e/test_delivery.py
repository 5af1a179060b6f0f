"""Installing, packaging, and the set-up of a fresh machine."""
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from tests import layout
from tests.support.samples import TEXTBOOK, TEXTBOOK_COST
from tests.support.service import BINARY, ROOT, SANITIZED, Service, environment

USER = r"""#include <lotsize.h>
#include <stdio.h>
static lot_problem problem;
static lot_solution solution;
int main(void) {
    lot_quantity demand[] = {90 * LOT_UNIT, 120 * LOT_UNIT, 80 * LOT_UNIT, 70 * LOT_UNIT}, room[8];
    uint32_t chain[4];
    problem.periods = 4, problem.demand = demand;
    problem.costs.fixed_cost.every = 500, problem.costs.holding_cost.every = 2;
    solution.plan = room, solution.inventory = room + 4, solution.argmin_chain = chain;
    return lot_solve(&problem, NULL, &solution, NULL) || !printf("%g\n", solution.cost.total);
}
"""


def run(*command, **options):
    return subprocess.run(command, cwd=ROOT, text=True, capture_output=True, **options)


@unittest.skipIf(SANITIZED, "only the plain build is delivered")
class Delivery(unittest.TestCase):
    def setUp(self):
        self.work = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def assert_serves(self, program):
        with Service(program=(program,)) as service:
            self.assertEqual(service.post("/solve", TEXTBOOK).json["cost"], TEXTBOOK_COST)
            self.assertEqual(service.tables(demand="item,1\na,7\n").json["items"][0]["plan"], [7])
            self.assertEqual(service.get("/").body, (ROOT / "server/page/index.html").read_bytes())

    def test_install_and_uninstall(self):
        places = f"DESTDIR={self.work}", "PREFIX=/opt/lot"
        run("make", "install", *places, check=True)
        self.assert_serves(self.work / "opt/lot/bin/lotsize")
        run("make", "uninstall", *places, check=True)
        self.assertEqual([path for path in self.work.rglob("*") if not path.is_dir()], [])

    def test_the_library_outlives_its_checkout(self):
        clone, prefix = self.work / "clone", self.work / "prefix"
        run("git", "clone", f"file://{ROOT}", clone, check=True)
        run("make", "-C", clone, "-j2", "install", "CFLAGS=-O0", f"PREFIX={prefix}", check=True)
        shutil.rmtree(clone)
        variables = environment(PKG_CONFIG_PATH=f"{prefix}/lib/pkgconfig",
                                LD_LIBRARY_PATH=f"{prefix}/lib")
        (self.work / "user.c").write_text(USER)
        for compiler, kind in ("cc", ""), ("g++ -x c++", ""), ("cc -static", "--static"):
            result = run("sh", "-c", f"cd {self.work} && {compiler} -Wall -Wpedantic -Werror user.c"
                         f" $(pkg-config {kind} --cflags --libs lotsize) && ./a.out", env=variables)
            self.assertEqual(result.stdout, f"{TEXTBOOK_COST}\n", result.stderr)
        exported = run("nm", "-D", "--defined-only", "-j", prefix / "lib/liblotsize.so.1").stdout
        header = (prefix / "include/lotsize.h").read_text()
        self.assertEqual(set(exported.split()), set(re.findall(r"^\w+ (lot_\w+)\(", header, re.M)))

    def test_the_man_page_has_every_flag(self):
        page = (ROOT / "server/deploy/lotsize.1.in").read_text().replace("\\-", "-")
        for flag in re.findall(r"--[a-z][\w-]+", run(BINARY, "--help").stdout +
                               run(BINARY, "plan", "--help").stdout):
            self.assertIn(flag, page)

    def test_lint_finds_a_circle(self):
        for name, used in ("a", "b"), ("b", "a"):
            (self.work / "api").mkdir(exist_ok=True)
            (self.work / f"api/{name}.c").write_text(f'#include "api/{used}.h"')
        self.assertRegex(next(layout.faults(self.work)), "circle: api/. <- api/. <- api/.")

    def test_lint_finds_a_private_header_of_the_solver_in_api(self):
        (self.work / "api").mkdir()
        for header, count in ("catalogue/catalogue.h", 0), ("catalogue/days.h", 1):
            (self.work / "api/a.c").write_text(f'#include "solver/{header}"')
            self.assertEqual(len(list(layout.faults(self.work))), count)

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
        self.assertIn("libcsv-dev libexpat1-dev libmicrohttpd-dev libminizip-dev pkg-config",
                      result.stderr)
