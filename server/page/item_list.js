// A catalogue's items, to search and to sort, and the chart of the one that is opened.
import { drawChart } from "./chart.js";
import { button, make, part, row, showSome } from "./dom.js";
import { drawForecast, explainOrder } from "./forecast_chart.js";
import { idOf, linkTo } from "./overview.js";
import { showFindings, showOrders } from "./result.js";
import { counted, money, quantity, releaseOf } from "./text.js";

/**
 * @typedef {import("./answer.js").Plan} Plan
 * @typedef {import("./answer.js").Line} Line
 */

const compareText = new Intl.Collator(undefined, { numeric: true }).compare;

/** @param {Plan} plan */
const suppliersOf = (plan) => [...new Set(plan.orders?.map((order) => order.supplier))].join(", ");

/** Each has its heading, what it sorts by, and what it shows if that is something else. */
const COLUMNS = /** @type {[string, (plan: Plan) => string | number, ((plan: Plan) => string)?][]} */ ([
  ["Item", idOf],
  ["Name", (plan) => plan.name ?? ""],
  ["Supplier", suppliersOf],
  ["Next release", (plan) => plan.orders?.[0]?.release_period ?? Number.MAX_VALUE,
    (plan) => (plan.orders?.[0] ? releaseOf(plan.orders[0]) : "–")],
  ["Orders", (plan) => plan.orders?.length ?? 0, (plan) => quantity(plan.orders?.length ?? 0)],
  ["Cost", (plan) => plan.cost ?? -1, (plan) => (plan.error ? "–" : money(plan.cost))],
  ["Status", (plan) => plan.status],
]);

const order = { column: -1, sign: 1 };

/** @param {Plan[]} plans */
function sorted(plans) {
  const keyed = plans.map((plan) => ({ plan, key: COLUMNS[order.column]?.[1](plan) ?? 0 }));
  return keyed.sort(({ key: a }, { key: b }) => order.sign *
    (typeof a === "number" && typeof b === "number" ? a - b : compareText(`${a}`, `${b}`)))
    .map(({ plan }) => plan);
}

/**
 * @param {Plan[]} plans
 * @param {import("./overview.js").Opener} open
 */
export function showItems(plans, open) {
  const search = /** @type {HTMLInputElement} */ (part("search"));
  const texts = plans.map((plan) =>
    `${idOf(plan)} ${plan.name ?? ""} ${suppliersOf(plan)} ${plan.status}`.toLowerCase());
  const headings = COLUMNS.map(([heading], column) => make("th", button(heading, () => {
    Object.assign(order, { column, sign: order.column === column ? -order.sign : 1 });
    show();
  }, "button.link")));
  const show = () => {
    const words = search.value.toLowerCase().split(" ");
    const found = sorted(plans.filter((_, i) => words.every((word) => texts[i].includes(word))));
    headings.forEach((heading, column) => (heading.ariaSort =
      column !== order.column ? null : order.sign > 0 ? "ascending" : "descending"));
    part("items-title").textContent = counted(found.length, "item");
    part("items-more").replaceChildren(showSome(part("items"), found, (plan) => Object.assign(
      row([linkTo(plan, () => {}),
        ...COLUMNS.slice(1).map(([, key, cell]) => `${(cell ?? key)(plan)}`)]),
      { onclick: () => open(plan) }), 25));
  };
  part("item-headings").replaceChildren(...headings);
  search.oninput = show;
  show();
}

/**
 * @param {(number | Line)[]} demand as in a request, whose dates the service has written
 * @param {number} periods
 * @param {string[]} dates each period's first day
 * @param {string} end the last day
 */
function byPeriod(demand, periods, dates, end) {
  const totals = Array(periods).fill(0);
  demand.forEach((line, j) => {
    const { date = "", period, quantity: amount } =
      typeof line === "number" ? { period: j + 1, quantity: line } : line;
    const index = (period ?? Math.max(1, dates.filter((first) => first <= date).length)) - 1;
    totals[index] += date > end ? 0 : amount;
  });
  return totals.slice(0, periods);
}

/**
 * The last day of a calendar's last period.
 * @param {string} period
 * @param {string} first that period's first day
 */
function lastDay(period, first) {
  const date = new Date(first);
  return new Date(period === "month" ? date.setUTCMonth(date.getUTCMonth() + 1, 0) :
    date.setUTCDate(date.getUTCDate() + (period === "week" ? 6 : 0))).toISOString().slice(0, 10);
}

/**
 * @param {Plan} plan
 * @param {Promise<import("./answer.js").SentItem>} sent
 * @param {string[] | undefined} dates
 * @param {string} period
 */
export async function showItem(plan, sent, dates, period) {
  const title = part("detail-title").textContent = `${idOf(plan)} ${plan.name ?? ""}`;
  const chart = part("detail-chart");
  const { forecast } = plan;
  chart.replaceChildren();
  part("detail-reason").textContent = "";
  part("detail-plan").hidden = Boolean(plan.error);
  part("forecast-legend").hidden = !(part("plan-legend").hidden = Boolean(forecast && dates));
  showFindings(part("detail-findings"), plan);
  showOrders(part("detail-orders"), plan.orders ?? []);
  /** @type {HTMLDialogElement} */ (part("detail")).showModal();
  const item = await sent;
  if (plan.error || part("detail-title").textContent !== title) {
    return;
  }
  if (forecast && dates) {
    part("detail-reason").textContent = explainOrder(item, { ...plan, forecast }, period);
    drawForecast(chart, item, { ...plan, forecast }, dates, period);
  } else {
    drawChart(chart, byPeriod(item.demand ?? [], plan.plan.length, dates ?? [],
      dates ? lastDay(period, dates[dates.length - 1]) : ""), plan, dates);
  }
}
