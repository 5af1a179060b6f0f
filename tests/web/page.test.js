import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe } from "node:test";
import { scenarios, startService, texts } from "./service.js";

// Snyder and Shen, example 3.9: it costs 1380.
const TEXTBOOK = { demand: "Demand\t90\t120\t80\t70\t\t", fixed_cost: "500", holding_cost: "2" };

const settled = (page) => page.waitForSelector("#result[aria-busy=false]", { state: "attached" });
const cost = (page) => page.textContent("#costs dd");

async function fill(page, values) {
  for (const [name, value] of Object.entries(values)) {
    await page.fill(`[name="${name}"]`, value);
  }
  await settled(page);
}

describe("the view of one item", () => {
  const scenario = scenarios("/#item", settled);

  scenario("opens on a solved example", async (page) => {
    assert.equal(await cost(page), "501.20"); // the least of all 2,048 vertex plans
    assert.equal(await page.locator("#orders tr").count(), 7);
  });

  scenario("follows a paste, and shows the chain only without rules", async (page) => {
    await fill(page, TEXTBOOK);
    assert.deepEqual(await texts(page, "#costs dd"), ["1,380.00", "1,000.00", "380.00", "0.00"]);
    assert.deepEqual(await texts(page, "#chain li"), ["1", "1", "1", "3"]);
    assert.deepEqual(await texts(page, "#savings tr:first-child td"),
      ["Lot for lot", "2,000.00", "620.00 (31.0%)"]);
    await fill(page, { initial_inventory: "100", lead_time: "1", order_multiple: "50" });
    assert.deepEqual(await texts(page, "#orders td"), ["1", "2", "300"]);
    assert.equal(await page.isVisible("#chain"), false);
  });

  scenario("marks shortfalls and excesses", async (page) => {
    await fill(page, { demand: "10 10 10", lead_time: "1", min_order: "100", max_inventory: "50" });
    assert.equal(await page.locator("#chart .shortfall").count(), 1);
    assert.equal(await page.locator("#chart .excess").count(), 2);
    assert.match(await page.textContent("#warnings"), /1 \(by 10\).*2 \(by 30\), 3 \(by 20\)/);
  });

  scenario("shows a fault at its field, and sets the old plan aside", async (page) => {
    await page.click("#add-tier");
    await page.click("#add-tier");
    for (const [values, name, words] of [
      [{ demand: "1,000\t2" }, "demand", /decimals or thousands/],
      [{ demand: "1 2", capacity: "0" }, "capacity", /ambiguous/],
      [{ capacity: "", scheduled_receipts: "0 -1" }, "scheduled_receipts", /period 2/],
    ]) {
      await fill(page, values);
      assert.equal(await page.getAttribute("[aria-invalid]", "name"), name);
      assert.match(await page.textContent("[aria-invalid] + #fault"), words);
      assert.equal(await page.locator("#result.stale[inert]").count(), 1);
    }
    await page.fill(".tier:last-child [data-key=from]", "3");
    await page.fill(".tier:last-child [data-key=unit_cost]", "9");
    await fill(page, { scheduled_receipts: "", unit_cost: "5" });
    assert.equal(await page.inputValue("[aria-invalid]"), "9");
    await fill(page, { "price_breaks/tiers/0/unit_cost": "4" });
    assert.equal(await cost(page), "66.80"); // 54 + 3 × 4 + 2 × 0.4
    assert.equal(await page.locator("#fault, .stale").count(), 0);
  });

  scenario("keeps a user's text as text", async (page) => {
    const id = `=1+1"<b>'$(echo x)';@a`;
    await fill(page, { ...TEXTBOOK, id, demand: "a<b>\t90\t120\t80\t70" });
    assert.equal(await page.inputValue("[name=id]"), "a<b>");
    await fill(page, { ...TEXTBOOK });
    await fill(page, { id });
    assert.equal(await page.locator("b").count(), 0);
    const [file] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    const cell = `"'=1+1""<b>'$(echo x)';'@a"`;
    assert.equal(readFileSync(await file.path(), "utf8"),
      `\ufeffitem,release_period,period,quantity\r\n${cell},1,1,210\r\n${cell},3,3,150\r\n`);
    const answer = JSON.parse(execSync(await page.textContent("#curl"),
      { stdio: "pipe", env: { PATH: process.env.PATH } }));
    assert.deepEqual([answer.items[0].id, answer.total_cost], [id, 1380]);
  });

  scenario("asks for the token", async (page) => {
    const guarded = await startService({ LOTSIZE_TOKEN: "s3cret" });
    try {
      await page.goto(`${guarded.url}/#item`);
      await fill(page, { token: "wrong" });
      assert.equal(await page.textContent("[name=token] + #fault"), "The token is wrong.");
      await fill(page, { token: "s3cret" });
      assert.equal(await cost(page), "501.20");
      assert.match(await page.textContent("#curl"), /Bearer \$LOTSIZE_TOKEN/);
    } finally {
      guarded.stop();
    }
  });

  scenario("tries again when the service is busy", async (page) => {
    await page.route("**/plan", (route) => route.fulfill({ status: 503 }), { times: 1 });
    await page.fill("[name=demand]", "7");
    await page.waitForSelector("#costs dd:text-is('54.00') >> nth=0");
    await page.waitForSelector("#status", { state: "hidden" });
    assert.deepEqual(await texts(page, "#orders td"), ["1", "1", "7"]);
  });

  scenario("takes dates and the further rules, and keeps them over a reload", async (page) => {
    await page.click("summary:text('Dates')");
    await page.click("summary:text('More rules')");
    await page.selectOption("[name=period]", "day");
    await page.selectOption("[name=lead_time_unit]", "lead_time_working_days");
    await page.check("[name=weekdays]");
    await page.click("#add-source");
    await page.fill("#sources [data-key=supplier]", "Cheap");
    await page.fill("#sources [data-key=unit_cost]", "12,50 €");
    await fill(page, {
      "calendar/start": "2027-03-01", demand: "0 0 0 0 0 0 0 0 40", lead_time: "3", unit_cost: "20",
      holding_cost: "", carrying_rate: "26%", max_order: "25",
    });
    for (let turn = 0; turn < 2; turn++) {
      assert.deepEqual(await texts(page, "#orders td"), ["Mar 4, 2027", "Mar 9, 2027", "Cheap", "25",
        "Mar 4, 2027", "Mar 9, 2027", "Cheap", "15"]);
      assert.equal(await cost(page), "608.00"); // 2 × 54 + 40 × 12.5
      await page.reload();
      await settled(page);
    }
  });

  scenario("counts many orders, and leaves the goods out of a saving's share", async (page) => {
    await fill(page, { ...TEXTBOOK, unit_cost: "1000" });
    assert.equal(await page.textContent("#savings td:last-child"), "620.00 (31.0%)");
    await fill(page, { demand: "300 ".repeat(365) });
    assert.equal(await page.textContent("#order-count"), "365 orders");
    await page.click("#result .more button");
    assert.equal(await page.textContent("#result .more span"), "212 of 365");
  });

  scenario("speaks of its own fields, not of keys", async (page) => {
    await page.click("summary:text('More rules')");
    for (const values of [{ capacity: "0" }, { max_inventory: "0" }, { safety_stock: "-1" },
      { lead_time: "1.5" }, { carrying_rate: "1%" }, { carrying_rate: "1%", holding_cost: "" },
      { min_order: "9", max_order: "5" }, { scheduled_receipts: "1 ".repeat(13) }]) {
      await fill(page, values);
      assert.doesNotMatch(await page.textContent("[aria-invalid] + #fault"), /_|array|key|null|POST/i);
      await fill(page, { ...Object.fromEntries(Object.keys(values).map((name) => [name, ""])),
        holding_cost: "1" });
    }
  });

  scenario("works by keyboard", async (page) => {
    const reached = [];
    for (let i = 0; i < 30; i++) {
      await page.keyboard.press("Tab");
      reached.push(await page.evaluate(() =>
        document.activeElement.name || document.activeElement.id));
    }
    for (const stop of ["demand", "fixed_cost", "max_inventory", "add-tier", "download", "copy"]) {
      assert.ok(reached.includes(stop), stop);
    }
  });

  scenario("fits a phone, in the dark", async (page) => {
    await fill(page, { demand: "1234567 ".repeat(52) });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    assert.match(await page.evaluate(() => getComputedStyle(document.body).backgroundColor),
      /^rgb\(\d\d, \d\d, \d\d\)$/);
  }, { viewport: { width: 360, height: 700 }, colorScheme: "dark" });
});
