// Starts the real program, and the system's Chromium.
import assert from "node:assert/strict";
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export async function startService(env = {}) {
  const child = spawn(fromRoot("build/lotsize"), ["--port", "0"], { env });
  const [line] = await once(child.stderr, "data");
  return { url: /http:\S+/.exec(line)[0], stop: () => child.kill("SIGINT") };
}

export function startBrowser() {
  return chromium.launch({
    executablePath: execSync("command -v chromium", { encoding: "utf8" }).trim(),
    ignoreDefaultArgs: ["--headless=old"],
    args: ["--headless", "--disable-gpu", "--disable-quic", "--no-proxy-server",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
}

export const texts = (page, selector) => page.locator(selector).allTextContents();

/** Returns a function like `test`. Each test also shows that the page raises no error and asks no
 * other host. */
export function scenarios(path, prepare) {
  let service, browser;
  before(async () => {
    [service, browser] = [await startService(), await startBrowser()];
  });
  after(async () => {
    service.stop();
    await browser.close();
  });
  return (name, steps, options = {}) => test(name, async () => {
    const page = await browser.newPage({ locale: "en-US", ...options });
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (line) => /Security Policy/.test(line.text()) && faults.push(line.text()));
    page.on("request", (request) =>
      /^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url()) || faults.push(request.url()));
    const response = await page.goto(service.url + path);
    assert.match(response.headers()["content-security-policy"], /^default-src 'none'/);
    await prepare(page);
    await steps(page);
    await page.close();
    assert.deepEqual(faults, []);
  });
}
