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

const planExample = (...flags) => execFileSync(fromRoot("build/lotsize"), ["plan", ...flags,
  ...["history", "items", "stock", "receipts", "prices", "suppliers"].map((t) => `--${t}=${t}.csv`),
  "--start=2027-03-01", "--period=week", "--week-start=mon", "--working-days=mon-fri", "--fixed-cost=5",
  "--annual-carrying-rate=0.3", "--fill-rate=0.97"], { cwd: fromRoot("docs/example"), stdio: "pipe" });

// Both items get 30, 0 and 20, at a total of 1,025. So does a fixed cycle of two weeks.
const FREIGHT = {
  "forecast.csv": "item;vendor;price;holding cost;W1;W2;W3\na;Müller;8;1;20;10;20\nb;Müller;12;1,5;20;10;20\n",
  "vendors.csv": "vendor,min value,small order fee\nMüller,400,40\n",
};

describe("the view of a catalogue", () => {
  const scenario = scenarios("/", settled);

  scenario("opens on what to release, and keeps it over a reload", async (page) => {
    await set(page, { start: "" });
    await choose(page, FREIGHT);
    for (let turn = 0; turn < 2; turn++) {
      assert.match(await page.textContent(".purchase"),
        /^Müller600.00Release in W1.*Meets the minimum of 400.00a 30240.00b 30360.00/);
      assert.deepEqual(await texts(page, "#totals dd:not(.note)"), ["1,025.00", "0.00", "None"]);
      await page.reload();
      await settled(page);
    }
    await page.click("#all-purchases");
    assert.deepEqual(await texts(page, ".purchase .heading b"), ["600.00", "400.00"]);
  });

  scenario("says that no stock is given, and shows all that is due before the next run", async (page) => {
    await set(page, { start: "2027-03-01", holding_cost: "1", review_days: "14" });
    await choose(page, { "history.csv": "item,W1,W2,W3\na,10,10,10\n" });
    assert.match(await page.textContent("#attention"), /No stock is given/);
    assert.equal((await texts(page, ".purchase")).length, 2);
    await choose(page, { "stock.csv": "item,on hand\na,0\n" });
    assert.doesNotMatch(await page.textContent("#attention"), /No stock is given/);
  });

  scenario("loads the example, and downloads what the command prints", async (page) => {
    await loadExample(page);
    for (const [id, format] of [["#save", "xlsx"], ["#save-csv", "csv"]]) {
      const [file] = await Promise.all([page.waitForEvent("download"), page.click(id)]);
      assert.deepEqual(readFileSync(await file.path()), planExample(`--format=${format}`));
    }
    const [, item, quantity] = /^order,([\w-]+),(?:[^,]*,){6}(\d+)/m.exec(readFileSync(fromRoot("README.md"), "utf8"));
    assert.ok((await texts(page, ".purchase tr")).some((text) => RegExp(`^${item} \\D*${quantity}`).test(text)));
    assert.equal(await page.evaluate(() => JSON.parse(localStorage.getItem("lotsize"))?.settings.fixed_cost), undefined);
  });

  scenario("replays the example as the command does, and says why an order has its size", async (page) => {
    await loadExample(page);
    await page.click("#replay");
    await page.waitForSelector("#replay-result table");
    const { lotsize, reorder_point: rule } = JSON.parse(planExample("--format=json", "--replay=26")).replay;
    assert.deepEqual(await texts(page, "#replay-result tbody tr:nth-child(4) td"),
      ["Order lines", `${lotsize.orders}`, `${rule.orders}`]);
    await page.click("#items button");
    await page.waitForSelector("#detail-chart .band");
    assert.match(await page.textContent("#detail-reason"), /70 in stock.*The order of \d+ .*safety stock of/);
    const sold = readFileSync(fromRoot("docs/example/history.csv"), "utf8").split("\n")[1].split(",").at(-1);
    assert.ok((await texts(page, "#detail-chart title")).includes(`Feb 22, 2027: sold ${sold}`));
  });

  scenario("finds the history, settles its warnings, and remembers that for next week's file", async (page) => {
    const lines = (column) => ({ "export.csv": `SKU,Date,Qty,Shop,${column}\n${[9, 8, 7, 6, 5, 4, 3, 2, 1]
      .flatMap((weeks) => ["10,N,Paid", "500,N,Cancelled", "3,S,Paid"].map((rest) =>
        `a,${new Date(Date.now() - weeks * 7 * 864e5).toISOString().slice(0, 10)},${rest}\n`)).join("")}` });
    const rates = async () => {
      await page.click("#items button");
      await page.waitForSelector("#detail-chart .forecast", { state: "attached" });
      const reason = await page.textContent("#detail-reason");
      await page.keyboard.press("Escape");
      return [await texts(page, "#items td:first-child"), /about (\S+) a week/.exec(reason)[1]];
    };
    await set(page, { fixed_cost: "5", holding_cost: "0.1", fill_rate: "97" });
    await choose(page, lines("Status"));
    assert.equal(await page.getByLabel("What export.csv is").inputValue(), "history");
    for (const words of ["Keep only the ticked", "Plan each location apart"]) {
      assert.doesNotMatch(await page.textContent("#doubts"), /_|field|=/);
      await page.click(`#doubts button:text-is("${words}")`);
      await settled(page);
    }
    for (const week of ["this", "next"]) {
      assert.deepEqual([await page.isVisible("#doubts"), await rates()], [false, [["a at N", "a at S"], "10"]], week);
      await page.evaluate(() => sessionStorage.clear());
      await page.reload();
      assert.deepEqual([await page.locator("#tables li").count(), await page.inputValue("[data-field=fill_rate]")], [0, "97"]);
      await choose(page, lines("Status"));
    }
    await choose(page, lines("State"));
    assert.match(await page.textContent("#doubts"), /"State" looks like a status/);
  });

  scenario("opens preferences of version 1, and warns of a start in the past", async (page) => {
    await page.evaluate(() => localStorage.setItem("lotsize", JSON.stringify({
      version: 1, settings: { holding_cost: "2" }, kinds: { "x.csv": "demand" },
      choices: { demand: { told: { Boxes: "quantity" }, where: { Kind: "!=old" } } },
    })));
    await page.reload();
    await set(page, { start: "2020-01-06" });
    await choose(page, { "x.csv": "SKU,Date,Qty,Boxes,Kind\na,2020-01-06,9,4,new\na,2020-01-06,9,50,old\n" });
    assert.deepEqual(await texts(page, ".purchase td"), ["a ", "4"]);
    assert.match(await page.textContent("#doubts"), /^The plan begins on Jan 6, 2020, which is past/);
  });

  scenario("takes a workbook, and asks for its sheet", async (page) => {
    const buffer = execFileSync("/usr/bin/python3", ["-B", "-c", `
import sys
from tests.e2e.test_workbooks import by_xlsxwriter
sys.stdout.buffer.write(by_xlsxwriter({name: [["SKU", "W1"], [name, 5]] for name in ("Old", "New")}))`],
    { cwd: fromRoot("") });
    await page.setInputFiles("#files", { name: "book.xlsx", mimeType: "application/zip", buffer });
    await settled(page);
    await answer(page, "New");
    assert.deepEqual(await texts(page, ".purchase td"), ["New ", "5"]);
  });

  scenario("asks what a table leaves open, and takes a correction", async (page) => {
    await set(page, { start: "" });
    await choose(page, {
      "export.csv": "SKU;Promised date;Due date;Qty;Boxes\nnut;01/02/2027;03/04/2027;1.200;7\n",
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
