// Starts the real program, and the system's Chromium.
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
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
