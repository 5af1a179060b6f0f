import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe } from "node:test";
import { fromRoot, scenarios, texts } from "./service.js";

const settled = (page) => page.waitForSelector("#catalogue[aria-busy=false]", { state: "attached" });

async function choose(page, files) {
  await page.setInputFiles("#files", Object.entries(files).map(([name, text]) =>
    ({ name, mimeType: "text/csv", buffer: Buffer.from(text, "latin1") })));
  await settled(page);
}

async function set(page, values) {
  for (const [name, value] of Object.entries(values)) {
    await page.fill(`[data-field=${name}]`, value);
  }
  await settled(page);
}

async function answer(page, words) {
  await page.click(`#question button:text-is("${words}")`);
  await settled(page);
}

async function loadExample(page) {
  await page.click("#example");
  await page.waitForSelector("#catalogue[aria-busy=false]");
}

// Both items get 30, 0 and 20, at a total of 1,025. Alone they would cost 1,040, with the fee.
const FREIGHT = {
  "forecast.csv": "item;vendor;price;holding cost;W1;W2;W3\na;Müller;8;1;20;10;20\nb;Müller;12;1,5;20;10;20\n",
  "vendors.csv": "vendor,min value,small order fee\nMüller,400,40\n",
};

describe("the view of a catalogue", () => {
  const scenario = scenarios("/#catalogue", settled);

  scenario("opens on what to release, and keeps it over a reload", async (page) => {
    await choose(page, FREIGHT);
    for (let turn = 0; turn < 2; turn++) {
      assert.match(await page.textContent(".purchase"),
        /^Müller600.00Release in W1.*Meets the minimum of 400.00a 30240.00b 30360.00/);
      assert.deepEqual(await texts(page, "#totals dd:not(.note)"), ["1,025.00", "15.00", "None"]);
      await page.reload();
      await settled(page);
    }
    await page.click("#all-purchases");
    assert.deepEqual(await texts(page, ".purchase .heading b"), ["600.00", "400.00"]);
  });

  scenario("loads the example, and downloads what the command prints", async (page) => {
    await loadExample(page);
    assert.deepEqual(await texts(page, "#attention .tag"), ["shortfall", "postpone"]);
    const [file] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
    assert.deepEqual(readFileSync(await file.path()), execFileSync(fromRoot("build/lotsize"), [
      "plan", "sales.csv",
      ...["items", "stock", "receipts", "prices", "suppliers"].map((t) => `--${t}=${t}.csv`),
      "--start=2027-03-01", "--period=week", "--working-days=mon-fri", "--fixed-cost=5",
      "--annual-carrying-rate=0.3"], { cwd: fromRoot("docs/example"), stdio: "pipe" }));
  });

  scenario("asks what a table leaves open, and takes a correction", async (page) => {
    await choose(page, {
      "export.csv": "SKU;Order date;Due date;Qty;Boxes\nnut;01/02/2027;03/04/2027;1.200;7\n",
    });
    for (const words of ["Due date", "Day first: 31/01", "Comma: 1.200,5", "Start on Apr 3, 2027"]) {
      assert.doesNotMatch(await page.textContent("#question"), /_|field|=/);
      await answer(page, words);
    }
    assert.deepEqual(await texts(page, ".purchase td"), ["nut ", "1,200"]);
    await page.click("#tables summary");
    await page.getByLabel("Boxes in export.csv holds").selectOption("quantity");
    await settled(page);
    assert.deepEqual(await texts(page, ".purchase td"), ["nut ", "7"]);
    assert.equal(await page.getByLabel("Qty in export.csv holds").inputValue(), "ignore");
  });

  scenario("takes a paste and a drop, and keeps a user's text as text", async (page) => {
    await page.evaluate(() => {
      const [clipboardData, dataTransfer] = [new DataTransfer(), new DataTransfer()];
      clipboardData.setData("text/plain", "item\t1\t2\n<i>a</i>\t5\t0\nb\tNA\t1\n");
      dataTransfer.items.add(new File(["item,moq\n<i>a</i>,8\n"], "<i>.csv"));
      document.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
      document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
    });
    await settled(page);
    assert.deepEqual(await texts(page, ".purchase td"), ["<i>a</i> ", "8"]);
    assert.match(await page.textContent("#attention"), /^errorb: Demand table, row 3, column “1”/);
    assert.equal(await page.locator("i").count(), 0);
  });

  scenario("searches, sorts and opens 10,000 items by keyboard", async (page) => {
    const rows = Array.from({ length: 10000 }, (_, i) => `p${i},2027-03-${10 + i % 9},${1 + i}\n`);
    await set(page, { start: "2027-03-09", fixed_cost: "9", holding_cost: "1" });
    let release;
    await page.route("**/plan/tables", (route) => (release = () => route.continue()), { times: 1 });
    const chosen = choose(page, { "sales.csv": `item,date,qty\n${rows.join("")}p8,2027-03-01,4\n` });
    await page.waitForSelector("#working");
    while (!release) {
      await page.waitForTimeout(10);
    }
    release();
    await chosen;
    assert.equal(await page.isVisible("#working"), false);
    assert.ok(await page.locator("#catalogue *").count() < 1000);
    await page.press("th button:text('Orders')", "Enter");
    await page.keyboard.press("Enter");
    assert.equal(await page.textContent("#items td"), "p8");
    await page.press("#items button", "Enter");
    await page.waitForSelector("#detail-chart .period", { state: "attached" });
    const tips = await texts(page, "#detail-chart title");
    assert.deepEqual([tips[0], tips.at(-1)], ["Mar 9, 2027: demand 4, order 4, stock 0",
      "Mar 18, 2027: demand 9, order 9, stock 0"]);
    await page.keyboard.press("Escape");
    await page.fill("#search", "P999");
    assert.equal(await page.textContent("#items-title"), "11 items");
  });

  scenario("fits a phone, in the dark", async (page) => {
    await loadExample(page);
    assert.ok((await page.locator("#purchases").boundingBox()).y < 200);
    await page.click("#tables summary");
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  }, { viewport: { width: 360, height: 700 }, colorScheme: "dark" });
});
