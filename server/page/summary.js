// From a catalogue's answer to what a buyer does with it.
import { counted, money } from "./text.js";
import { FINDINGS, findingsOf, when } from "./labels.js";

/**
 * @typedef {import("./answer.js").Answer} Answer
 * @typedef {import("./answer.js").Order} Order
 * @typedef {import("./answer.js").Plan} Plan
 *
 * @typedef {object} PurchaseOrder
 * @property {string | undefined} supplier
 * @property {Order} first the line that must be released first
 * @property {{plan: Plan, order: Order}[]} lines
 * @property {number} value
 * @property {number} minimum
 * @property {number} fee
 */

/** @type {(a: Order, b: Order) => number} */
const byRelease = (a, b) => a.release_period - b.release_period ||
  Number((a.release_date ?? "") > (b.release_date ?? "")) -
  Number((a.release_date ?? "") < (b.release_date ?? ""));

/**
 * One for each delivery, by release. Orders without a supplier go together by their release.
 * @param {Answer} answer
 */
export function purchaseOrders(answer) {
  const suppliers = new Map(answer.suppliers?.map((supplier) => [supplier.id, supplier]));
  /** @type {Map<string, PurchaseOrder>} */
  const found = new Map();
  for (const plan of answer.items) {
    for (const order of plan.orders ?? []) {
      const { supplier, period } = order;
      const key = JSON.stringify([plan.location, supplier,
        supplier ? period : order.release_date ?? order.release_period]);
      const terms = suppliers.get(supplier ?? "");
      const purchase = found.get(key) ?? {
        supplier, first: order, lines: [], value: 0, minimum: terms?.min_value ?? 0,
        fee: terms?.deliveries.find((delivery) =>
          delivery.period === period && delivery.location === plan.location)?.fee ?? 0,
      };
      purchase.first = byRelease(order, purchase.first) < 0 ? order : purchase.first;
      purchase.lines.push({ plan, order });
      purchase.value += order.value ?? 0;
      found.set(key, purchase);
    }
  }
  return [...found.values()].sort((a, b) => byRelease(a.first, b.first));
}

/**
 * The most urgent first. A note that many items have is told once.
 * @param {Answer} answer
 * @returns {{kind: string, text: string, plan?: Plan}[]}
 */
export function findings(answer) {
  const all = answer.items.flatMap((plan) => findingsOf(plan).map((one) => ({ ...one, plan })));
  const notes = [...new Set(all.map(({ code }) => code))].flatMap((code) => {
    const [first, ...rest] = code ? all.filter((one) => one.code === code) : [];
    const more = rest.length > 0 ? ` A like note holds for ${counted(rest.length, "more item")}.` : "";
    return first ? [{ ...first, text: first.text + more }] : [];
  });
  const small = (answer.suppliers ?? []).flatMap(({ id, deliveries, min_value: minimum = 0 }) =>
    deliveries.filter((delivery) => delivery.below_minimum && !delivery.fee).map((delivery) => ({
      kind: "minimum",
      text: `The delivery from ${id}, ${when(delivery)}, is below its minimum of ${money(minimum)}.`,
    })));
  const lacks = answer.tables.items?.lacks;
  const lacking = lacks ? [{
    kind: "note", text: `The items table has no row for ${counted(lacks.count, "item")}, such as ` +
      `“${lacks.first[0]}”. Only the defaults apply there.`,
  }] : [];
  const hasStock = answer.tables.stock ||
    Object.values(answer.tables).some(({ columns }) => Object.values(columns).includes("initial_inventory"));
  const noStock = answer.tables.history && !hasStock ? [{
    kind: "stock", text: "No stock is given, so every item is planned as if it had none. Add a stock table.",
  }] : [];
  return [...noStock, ...all.filter(({ code }) => !code), ...small, ...lacking, ...notes]
    .sort((a, b) => FINDINGS.indexOf(a.kind) - FINDINGS.indexOf(b.kind));
}

/** @param {number[]} numbers */
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

/**
 * Suppliers that share an item repeat their figures, so those count once.
 * @param {Answer} answer
 */
export function totals(answer) {
  const planned = answer.items.filter((plan) => !plan.error);
  const goods = sum(planned.map((plan) => plan.cost_breakdown.purchase));
  const groups = [...new Map(answer.suppliers?.map((supplier) =>
    [JSON.stringify([supplier.gap, supplier.baselines]), supplier])).values()];
  const saving = answer.suppliers
    ? sum(groups.map(({ baselines }) => Object.values(baselines)
      .flatMap((baseline) => (baseline ? [baseline.saving] : [])).sort((a, b) => a - b)[0] ?? 0))
    : sum(planned.map((plan) => (plan.baselines.lot_for_lot?.cost ?? plan.cost) - plan.cost));
  return {
    goods, saving, share: saving / (answer.total_cost - goods + saving || 1),
    against: answer.suppliers ? "a fixed cycle, or each item alone if that is better" : "ordering lot for lot",
    gap: sum(groups.map(({ gap }) => gap)),
  };
}
