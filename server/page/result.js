// Shows one item's figures.
import { make, part, row, showSome } from "./dom.js";
import { arrivalOf, counted, money, quantity, releaseOf, share } from "./text.js";
import { findingsOf } from "./labels.js";

/** @typedef {import("./answer.js").Plan} Plan */

export const ERP_RULES = {
  lot_for_lot: "Lot for lot",
  silver_meal: "Silver–Meal",
  least_unit_cost: "Least unit cost",
  part_period: "Part period",
  groff: "Groff",
};

/**
 * The share leaves out the goods, which must be bought under any rule.
 * @param {Plan} plan
 * @param {{cost: number} | null} baseline
 */
function compare({ cost, cost_breakdown: { purchase } }, baseline) {
  if (!baseline) {
    return ["–", "breaks a limit"];
  }
  const saving = baseline.cost - cost;
  return [money(baseline.cost), saving > 1e-9 * cost
    ? `${money(saving)} (${share(saving / (baseline.cost - purchase))})` : "same cost"];
}

/**
 * @param {HTMLElement} list
 * @param {Plan} plan
 */
export function showFindings(list, plan) {
  list.replaceChildren(...findingsOf(plan).map(({ kind, text }) =>
    make("li", make(`span.tag.${kind}`, kind), make("span", text))));
}

/**
 * @param {HTMLElement} body a table's
 * @param {import("./answer.js").Order[]} orders
 */
export function showOrders(body, orders) {
  const table = /** @type {HTMLTableElement} */ (body.parentElement);
  const named = orders.some((order) => order.supplier);
  table.deleteTHead();
  table.createTHead().append(make("tr", ...[
    ...orders[0]?.date ? ["Order on", "Arrives"] : ["Order in period", "Arrives in"],
    ...named ? ["From"] : [], "Quantity"].map((heading) => make("th", heading))));
  table.parentElement?.querySelector(".more")?.remove();
  table.after(showSome(body, orders, (order) => row([releaseOf(order), arrivalOf(order),
    ...named ? [`${order.supplier}`] : [], quantity(order.quantity)]), 12));
}

/**
 * @param {Plan} plan
 * @param {boolean} continues whether it buys for demand beyond the last period
 * @param {number[]} [chain]
 */
export function showPlan(plan, continues, chain) {
  const { fixed, purchase, carrying } = plan.cost_breakdown;
  const costs = {
    [continues ? "Cost" : "Least cost"]: plan.cost,
    Ordering: fixed, Holding: carrying, Purchase: purchase,
  };
  part("costs").replaceChildren(...Object.entries(costs).map(([name, cost]) =>
    make("div", make("dt", name), make("dd", money(cost)))));
  showFindings(part("warnings"), plan);
  part("order-count").textContent = counted(plan.orders.length, "order");
  showOrders(part("orders"), plan.orders);
  part("savings-table").hidden = continues;
  part("savings-note").textContent = continues
    ? "This plan also buys for the time after the last period, so the rules cannot be compared."
    : "The share is of all cost but the goods.";
  part("savings").replaceChildren(...Object.entries(ERP_RULES).map(([rule, name]) =>
    row([name, ...compare(plan, plan.baselines[rule])])));
  part("chain-part").hidden = !chain;
  part("chain").replaceChildren(...(chain ?? []).map((period) => make("li", `${period}`)));
}
