// Shows a plan's figures.
import { part } from "./form.js";
import { money, quantity, share } from "./text.js";

/**
 * @typedef {object} Plan an item of the answer of POST /plan
 * @property {string} [id]
 * @property {number[]} plan
 * @property {number[]} inventory
 * @property {import("./text.js").Order[]} orders
 * @property {number} cost
 * @property {{fixed: number, purchase: number, carrying: number}} cost_breakdown
 * @property {{period: number, quantity: number}[]} shortfalls
 * @property {{period: number, quantity: number}[]} excesses
 * @property {Record<string, {cost: number} | null>} baselines
 */

export const ERP_RULES = {
  lot_for_lot: "Lot for lot",
  silver_meal: "Silver–Meal",
  least_unit_cost: "Least unit cost",
  part_period: "Part period",
  groff: "Groff",
};

/**
 * @param {string} tag
 * @param {...(Node | string)} children
 */
function make(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

/** @param {string[]} cells */
const row = (cells) => make("tr", ...cells.map((cell) => make("td", cell)));

/**
 * @param {number} cost
 * @param {{cost: number} | null} baseline
 */
function compare(cost, baseline) {
  if (!baseline) {
    return ["–", "breaks a limit"];
  }
  const saving = baseline.cost - cost;
  return [money(baseline.cost),
    saving > 1e-9 * cost ? `${money(saving)} (${share(saving / baseline.cost)})` : "same cost"];
}

/**
 * @param {string} className
 * @param {string} what
 * @param {Plan["excesses"]} marks
 */
function warn(className, what, marks) {
  const named = marks.slice(0, 8).map((mark) => `${mark.period} (by ${quantity(mark.quantity)})`);
  const more = marks.length > named.length ? ` and ${marks.length - named.length} more` : "";
  return marks.length === 0 ? [] : [Object.assign(
    make("li", `${what} in period ${named.join(", ")}${more}.`), { className })];
}

/**
 * @param {Plan} plan
 * @param {number[]} [chain]
 */
export function showPlan(plan, chain) {
  const { fixed, purchase, carrying } = plan.cost_breakdown;
  const costs = { "Least cost": plan.cost, Ordering: fixed, Holding: carrying, Purchase: purchase };
  part("costs").replaceChildren(...Object.entries(costs).map(([name, cost]) =>
    make("div", make("dt", name), make("dd", money(cost)))));
  part("warnings").replaceChildren(
    ...warn("shortfall", "Orders cannot arrive in time: stock is short", plan.shortfalls),
    ...warn("excess", "The rules force stock above its maximum", plan.excesses));
  part("orders").replaceChildren(...plan.orders.length === 0 ? [row(["No order", "", ""])] :
    plan.orders.map((order) =>
      row([`${order.release_period}`, `${order.period}`, quantity(order.quantity)])));
  part("savings").replaceChildren(...Object.entries(ERP_RULES).map(([rule, name]) =>
    row([name, ...compare(plan.cost, plan.baselines[rule])])));
  part("chain-part").hidden = !chain;
  part("chain").replaceChildren(...(chain ?? []).map((period) => make("li", `${period}`)));
}
