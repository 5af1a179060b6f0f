// The service's keys, messages and findings in the page's own words.
import { day, quantity } from "./text.js";

/** @type {Record<string, string>} */
const NAMES = {
  fixed_cost: "cost per order", unit_cost: "price", holding_cost: "holding cost",
  carrying_rate: "share of price", annual_carrying_rate: "yearly share of price",
  initial_inventory: "stock on hand", lead_time: "lead time",
  lead_time_days: "lead time in days", lead_time_working_days: "lead time in working days",
  min_order: "minimum order", max_order: "maximum order", order_multiple: "pack size",
  max_inventory: "most in stock", scheduled_receipts: "open orders",
  expedite_within: "periods to expedite", min_value: "minimum value", from: "from quantity",
  id: "order number", fill_rate: "fill rate", start: "first day", expires: "expiry date", ignore: "not used",
  review_days: "days until you plan again", lead_time_sd_days: "spread of the lead time in days",
};

/** @param {string} key */
export const nameOf = (key) => NAMES[key] ?? key.replaceAll("_", " ");

/** @param {string} text */
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @type {[RegExp, string][]} */
const REWORDINGS = [
  [/^(\w+) is 0\. That is ambiguous.*/, "$1 is 0, which is ambiguous. Leave it empty for no limit."],
  [/^scheduled_receipts has a length of (\d+), but .* has (\d+)\..*/,
    "The open orders have $1 periods, but the demand has only $2."],
  [/^(\w+) needs a calendar.*/, "$1 needs dates. Choose the first day."],
  [/^Dated lines need the field start, the first day on which you can order/,
    "Choose the first day on which you can order"],
  [/(, or)? [Ss]ay which( it is)? in the field column.*|, or ignore this column through.*/, "."],
  [/ Set (decimal_mark|date_order) to.*|, or set (decimal_mark|date_order) to.*/, "."],
  [/ Say (what|which|where).* in the field (column|where|sheet).*| Set (by_location|encoding),.*/, ""],
  [/ Check it, and say which column.*| If (these are|it is) past sales, send.*/, ""],
  [/ Set fixed_cost, and holding_cost.*/, " Say what an order and what stock cost."],
  [/^annual_carrying_rate needs the list price.*/,
    "It has no price, so a share of that says nothing. Add prices, or enter the cost of keeping one unit."],
  [/ \(LOTSIZE_\w+\)/, ""],
  [/\bSend\b/g, "Enter"],
  [/; send 0/, "; enter 0"],
  [/\.\.$/, "."],
];

/**
 * What stands in quotes is the user's own text, and stays as it is.
 * @param {string} detail
 */
export function inWords(detail) {
  return capital(REWORDINGS.reduce((text, [old, words]) => text.replace(old, words), detail)
    .replace(/"[^"]*"|\b[a-z]+(_[a-z]+)+\b/g, (word) => (word[0] === '"' ? word : nameOf(word))));
}

/** @param {import("./answer.js").Problem} problem */
export function placeOf({ table, row, column }) {
  return [table && `${capital(table)} table`, row && `row ${row}`, column && `column “${column}”`]
    .filter(Boolean).join(", ");
}

/** @param {{period?: number, date?: string}} time */
export const when = ({ period, date }) => (date ? day(date) : `period ${period}`);

/**
 * @param {string} what
 * @param {import("./answer.js").Amount[]} amounts
 */
function listAmounts(what, amounts = [], by = "by ") {
  const named = amounts.slice(0, 6).map((one) =>
    `${one.date ? day(one.date) : one.period} (${by}${quantity(one.quantity)})`);
  const more = amounts.length > named.length ? ` and ${amounts.length - named.length} more` : "";
  return amounts.length === 0 ? [] :
    [`${what}${amounts[0].date ? `: ${named.join("; ")}` : ` in period ${named.join(", ")}`}${more}.`];
}

/** @param {import("./answer.js").Plan} plan one with a forecast */
function expectedLoss({ status, lost = [] }) {
  const total = Math.round(lost.reduce((sum, one) => sum + one.quantity, 0));
  return status === "ok" || total === 0 ? [] : [`It should run out from ${when(lost[0])} on, ` +
    `before an order can come, and lose about ${quantity(total)}.`];
}

/** @param {import("./answer.js").Advice} advice */
function adviceInWords(advice) {
  const order = `open order${advice.id ? ` ${advice.id}` : ""} of ${quantity(advice.quantity)}, ` +
    `due ${advice.date ? "" : "in "}${when(advice)}`;
  return advice.action === "cancel" ? `The ${order}, is not needed.` :
    `The ${order}, is needed by ${when({ period: advice.to_period, date: advice.to_date })}.`;
}

/** The kinds of finding, most urgent first. */
export const FINDINGS = ["error", "stock", "minimum", "shortfall", "lost", "expedite", "excess", "expired",
  "postpone", "cancel", "note"];

/**
 * What a buyer should know about an item.
 * @param {import("./answer.js").Plan} plan
 * @returns {{kind: string, text: string, code?: string}[]}
 */
export function findingsOf(plan) {
  if (plan.error) {
    const place = placeOf(plan.error);
    return [{ kind: "error", text: `${place}${place && ": "}${inWords(plan.error.detail)}` }];
  }
  /** @type {(kind: string, texts: string[]) => {kind: string, text: string}[]} */
  const as = (kind, texts) => texts.map((text) => ({ kind, text }));
  return [
    ...as("shortfall", listAmounts("No order can arrive in time, so stock is short", plan.shortfalls)),
    ...as("lost", plan.forecast ? expectedLoss(plan) : listAmounts("Sales are lost", plan.lost, "")),
    ...as("excess", listAmounts("The rules force stock above its maximum", plan.excesses)),
    ...as("expired", listAmounts("Stock expires unused", plan.expired, "")),
    ...(plan.advice ?? []).map((advice) => ({ kind: advice.action, text: adviceInWords(advice) })),
    ...(plan.notes ?? []).map(({ code, detail }) => ({ kind: "note", code, text: inWords(detail) })),
  ];
}
