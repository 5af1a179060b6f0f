"""lotsize plan and lotsize solve."""
import json
import os
import pty
import subprocess
from datetime import date

from tests.support import samples
from tests.support.service import BINARY, ServiceTest, encode, run


class Command(ServiceTest):
    def test_it_gives_the_bytes_of_the_route(self):
        tables = samples.example_tables()
        flags = [f"--{name}={samples.EXAMPLE / name}.csv" for name in tables if name != "demand"]
        for name, value in samples.EXAMPLE_FIELDS.items():
            flags += ["--" + name.replace("_", "-"), value]
        for kind in "", "json", "request":
            done = run("plan", "--brief", "-", *flags, f"--format={kind}", input=tables["demand"])
            self.assertEqual(done.returncode, 0, done.stderr)
            self.assertEqual(done.stdout, self.service.tables(
                **tables, **samples.EXAMPLE_FIELDS, brief="true", format=kind or "csv").body)
            self.assertIn(b" 6 items from 2027-03-01", done.stderr)

    def test_it_takes_bodies(self):
        for route, body, flags in [("plan", samples.catalogue(99), ["--format", "json"]),
                                   ("solve", samples.TEXTBOOK, [])]:
            done = run(route, "-", *flags, input=json.dumps(body).encode("utf-16"))
            self.assertEqual(done.stdout, self.service.post("/" + route, body).body)

    def test_today_is_the_local_date(self):
        before = date.today()
        done = run("plan", "-", "--start", "today", "--end", "today", "--format", "request",
                   input=b"item,date,qty\na,2020-01-01,1\n")
        self.assertIn(json.loads(done.stdout)["calendar"]["start"],
                      map(str, (before, date.today())))

    def test_today_follows_the_offset_and_is_never_utc_in_silence(self):
        """Zones that are a day apart never have the same date."""
        def start(*flags):
            done = run("plan", "-", "--start=today", "--end=today", "--format=request", *flags,
                       input=b"item,date,qty\na,2020-01-01,1\n", variables={"TZ": "No/Where"})
            return json.loads(done.stdout)["calendar"]["start"], b"UTC" in done.stderr

        west, unset, east = start("--utc-offset=-12:00"), start(), start("--utc-offset=+12:00")
        self.assertLess(west[0], east[0])
        self.assertEqual((west[1], unset[1], east[1]), (False, True, False))

    def test_control_characters_of_a_file_do_not_reach_the_terminal(self):
        for table in ["item,W1,W2,a\x1b[2J\x9bb\na,1,2,x\n", "a\x1b[2J\x9bb,W1\na,1\n"]:
            shown = run("plan", "-", input=table.encode()).stderr.decode()
            self.assertIn("\\x1B[2J\\x9B", shown)
            self.assertNotRegex(shown, "[\x1b\x9b]")

    def test_the_exit_status_says_how_much_was_planned(self):
        for arguments, given, status, words in [
            (["plan", "-"], "item,1\na,1\nb,NA\n", 1, "1 item failed"),
            (["plan", "-"], "item,1\nb,NA\n", 2, "1 item failed"),
            (["plan", "-", "--start", "2027-01-01"], "item,date,qty\na,03/04/2027,1\n", 2,
             "Add --date-order dmy"),
            (["plan", "-", "--min-order", "5"], '{"items": []}', 2, "in the body"),
            (["plan", "-", "--items", "-"], "item,1\n", 2, "only one"),
            (["plan", "absent.csv"], "", 2, "cannot read absent.csv"),
            (["plan", "a.csv", "b.csv"], "", 2, "second file"),
            (["plan", "-", "--start"], "", 2, "needs a value"),
            (["plan"], "", 2, "--help"),
            (["solve", "-"], '{"demand": [0, 1]}', 2, "at /demand/0"),
        ]:
            with self.subTest(words):
                done = run(*arguments, input=given, text=True)
                self.assertEqual(done.returncode, status)
                self.assertIn(words, done.stderr)
                self.assertEqual(bool(done.stdout), "failed" in words)

    def test_an_answer_that_cannot_be_written_is_a_failure(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run([BINARY, "plan", "-"], input=b"item,1\na,1\n", stdout=full,
                                  stderr=subprocess.PIPE)
        self.assertEqual(done.returncode, 2)
        self.assertIn(b"not complete", done.stderr)

    def test_a_terminal_sees_progress(self):
        ours, theirs = pty.openpty()
        with subprocess.Popen([BINARY, "plan", "-"], stdin=subprocess.PIPE,
                              stdout=subprocess.DEVNULL, stderr=theirs) as process:
            os.close(theirs)
            try:
                process.stdin.write(encode(samples.endless_plan()))
                process.stdin.close()
                shown = b""
                while b" plans, " not in shown:
                    shown += os.read(ours, 999)
            finally:
                process.kill()
                os.close(ours)
        self.assertRegex(shown, rb"Planning: \d+ of 300 plans")
