import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fromRoot } from "./service.js";

// Node 18 takes a .js file outside a package for CommonJS.
const { readNumber, readSeries } = await import(
  `data:text/javascript;base64,${readFileSync(fromRoot("server/page/paste.js"), "base64")}`);

test("what is certain is read", () => {
  for (const [text, values] of [
    ["90\t120\t80\t\t\r\n", [90, 120, 80]],
    ["Demand\r\n90\r\n120\r\n\r\n", [90, 120]],
    ["Plant 3 2027\n5\n6", [5, 6]],
    ["Bolt M8;1,5;2;;", [1.5, 2]],
    ["90 120 80\n", [90, 120, 80]],
    ["90, 120, 80,", [90, 120, 80]],
    ["P1,90,120,80", [90, 120, 80]],
    ["1,5 2,25", [1.5, 2.25]],
    ["1,000\t2.5", [1000, 2.5]],
    ["1.000\t2,5", [1000, 2.5]],
    ["1,250\n0,125\n3", [1.25, 0.125, 3]],
    ["1,234,567\n1,000", [1234567, 1000]],
    ["1.234,5;7", [1234.5, 7]],
    ["1\u202f200,5\n1\u00a0300", [1200.5, 1300]],
    ["1 200\n1 050", [1200, 1050]],
    ["1'200\t−3\t\"4\"\t.5", [1200, -3, 4, 0.5]],
    [" \n", []],
  ]) {
    assert.deepEqual(readSeries(text).values, values, text);
  }
  assert.deepEqual(
    ["0,4", " 12.5 ", "1 000", "0.125", "26%", "12,50 €"].map((text) => readNumber(text)),
    [0.4, 12.5, 1000, 0.125, 0.26, 12.5]);
});

test("the user's choices settle the rest", () => {
  for (const [text, choices, values, name] of [
    ["1.200\n980", { mark: "," }, [1200, 980]],
    ["1.200\n980", { mark: "." }, [1.2, 980]],
    ["1,90\n2,12", { mark: "," }, [1.9, 2.12]],
    ["100234\t90\t120", { first: "item" }, [90, 120], "100234"],
    ["100234\t90\t120", { first: "quantity" }, [100234, 90, 120]],
    ["Nut M6\t90\t120", {}, [90, 120], "Nut M6"],
  ]) {
    assert.deepEqual(readSeries(text, choices), { values, name });
  }
});

test("what is not certain is refused, with the reason", () => {
  for (const [text, reason] of [
    ["1,000\t2,000", /decimals or thousands/],
    ["1.250\n3", /decimals or thousands/],
    ["1,5\t2.5", /different decimal marks/],
    ["1,5", /one number or several/],
    ["100,200,300", /one number or several/],
    ["90 120\n80 100", /one number or several/],
    ["1 000 2 000", /thousands separators/],
    ["1\t\t3", /period 2 is empty/],
    ["\n1\n3", /period 1 is empty/],
    ["#N/A\n1", /period 1 is not a number/],
    ["n/a\n1", /period 1 is not a number/],
    ["12O\n1", /not a number/],
    ["1\n5%", /not a number/],
    ["1\n1,23,4", /not a number/],
    ["1\n1.2E+05", /not a number/],
    ["week,qty\n1,90\n2,120", /one row or one column/],
    ["1,90\n2,120", /two columns/],
    ["100234\t90\t120", /item's number/],
    ["007\t90\t120", /item's number/],
    ["1\t2\n3\t4", /one row or one column/],
  ]) {
    assert.throws(() => readSeries(text), reason, text);
  }
  assert.throws(() => readNumber("1,000"), /decimals or thousands/);
});
