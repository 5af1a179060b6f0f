import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { fromRoot, startService } from "./service.js";

function run(tool, ...args) {
  // The variables keep Redocly off the network.
  execFileSync(fromRoot(`tests/web/node_modules/.bin/${tool}`), args, {
    encoding: "utf8", stdio: "pipe",
    env: { ...process.env, REDOCLY_TELEMETRY: "off", REDOCLY_SUPPRESS_UPDATE_NOTICE: "true" },
  });
}

test("Redocly's linter passes", () => {
  run("redocly", "lint", "--extends=recommended-strict", "--skip-rule=info-license",
    "--skip-rule=info-license-strict", "--skip-rule=info-license-url", fromRoot("api/openapi.json"));
});

test("a generated client compiles and calls the service", async () => {
  const service = await startService();
  const work = mkdtempSync(fromRoot("tests/web/client-"));
  try {
    writeFileSync(`${work}/openapi.json`, await (await fetch(`${service.url}/openapi.json`)).text());
    copyFileSync(fromRoot("tests/web/client.ts"), `${work}/client.ts`);
    run("openapi-typescript", `${work}/openapi.json`, "-o", `${work}/schema.d.ts`);
    run("tsc", "--strict", "--skipLibCheck", "--module", "nodenext", `${work}/client.ts`);
    const { costs } = await import(`${work}/client.js`);
    assert.deepEqual(await costs(service.url), [1380, 1380, 1380, 1380, "out_of_range"]);
  } finally {
    service.stop();
    rmSync(work, { recursive: true });
  }
});
