"""Runs the examples of the README and docs/. The block after an example is its output."""
import http.server
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

from tests.support.service import BINARY, ROOT, ServiceTest, environment

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def examples(language):
    found = []
    for page in PAGES:
        blocks = re.findall(r"^```(\w+)\n(.*?)^```$", page.read_text(), re.M | re.S)
        found += [(code, blocks[i + 1][1]) for i, (kind, code) in enumerate(blocks)
                  if kind == language and not code.startswith("make ")]
    assert found
    return found


def output_of(*command):
    return subprocess.run(command, cwd=ROOT, env=environment(no_proxy="*"), text=True, check=True,
                          capture_output=True).stdout


class Manual(ServiceTest):
    def test_requests_and_commands(self):
        """A command that prints nothing shows its standard error. Only make has no output shown."""
        work = Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copytree(ROOT / "docs/example", work / "docs/example")
        (work / "build").symlink_to(Path(BINARY).parent)
        variables = environment(no_proxy="*", PATH=f"{work}/build:{os.environ['PATH']}")
        for code, shown in examples("sh"):
            with self.subTest(code):
                done = subprocess.run(
                    ["sh", "-c", code.replace("localhost:8080", self.service.url)], env=variables,
                    cwd=work if code.startswith("cd ") else work / "docs/example",
                    capture_output=True, encoding="utf-8-sig")
                read = json.loads if shown.startswith("{") else str
                self.assertEqual(read(done.stdout or done.stderr), read(shown))

    def test_the_python_call_retries_what_may_go_away(self):
        service, statuses = self.service, [503, 502, None, 200]

        class Busy(http.server.BaseHTTPRequestHandler):
            def do_POST(self):
                body = self.rfile.read(int(self.headers["Content-Length"]))
                answer = service.post(self.path, body)
                if not (status := statuses.pop(0)):
                    return
                self.send_response_only(status)
                self.send_header("Retry-After", "0")
                self.end_headers()
                self.wfile.write(answer.body)

        (code, shown), = examples("python")
        with http.server.HTTPServer(("127.0.0.1", 0), Busy) as front:
            threading.Thread(target=front.serve_forever).start()
            try:
                self.assertIn("localhost:8080", code)
                code = code.replace("localhost:8080", f"127.0.0.1:{front.server_port}")
                self.assertEqual(output_of(sys.executable, "-c", code), shown)
            finally:
                front.shutdown()
        self.assertEqual(statuses, [])

    def test_the_c_program(self):
        (code, shown), = examples("c")
        with tempfile.TemporaryDirectory() as work:
            (ROOT / work / "example.c").write_text(
                code.replace("<lotsize.h>", '"solver/lotsize.h"'))
            output_of("sh", "-c", f"${{CC:-cc}} -I. {work}/example.c solver/*.c -lm -o {work}/run")
            self.assertEqual(output_of(f"{work}/run"), shown)

    def test_links_and_names_lead_somewhere(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
                target = page.parent / (path or page.name)
                self.assertTrue(target.exists(), target)
                if anchor:
                    headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
                    self.assertIn(anchor, [re.sub(r"\W+", "-", text) for text in headings])
        source = "".join(path.read_text() for path in ROOT.glob("solver/*/*.[ch]"))
        source += "".join(path.read_text() for path in ROOT.glob("tests/solver/*/*.c"))
        table = (ROOT / "docs/model.md").read_text().split("## From the paper")[1]
        for name in re.findall(r"`(\w+)`", table):
            self.assertTrue(re.search(rf"\b{name}[()]", source), name)
