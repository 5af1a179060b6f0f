// An item's past sales and forecast, above its stock and orders, and why it orders what it does.
import { add, drawScale } from "./chart.js";
import { day, quantity } from "./text.js";

/**
 * @typedef {import("./answer.js").Plan & {forecast: import("./answer.js").Forecast}} ForecastPlan
 * @typedef {import("./answer.js").SentItem} SentItem
 */

const DAY = 864e5;
const BAND = 1.28; // standard deviations, within which 80 % of a normal error lies
/** @type {Record<string, number>} */
const SHOWN = { day: 182, week: 60, month: 24 };

const about = new Intl.NumberFormat(undefined, { maximumSignificantDigits: 3, maximumFractionDigits: 2 }).format;

/**
 * The first day of a period before the plan's second, which is a whole one if the first is not.
 * @param {string[]} dates
 * @param {string} period
 * @param {number} back
 */
function earlierStart(dates, period, back) {
  const [date, steps] = [new Date(dates[1] ?? dates[0]), back + Number(dates.length > 1)];
  return new Date(period === "month" ? date.setUTCMonth(date.getUTCMonth() - steps, 1) :
    date.getTime() - steps * (period === "week" ? 7 : 1) * DAY).toISOString().slice(0, 10);
}

/**
 * The last periods' sales, oldest first, from the first sale on.
 * @param {SentItem} item
 * @param {string[]} dates
 * @param {string} period
 */
function pastSales({ history = [] }, dates, period) {
  const starts = Array.from({ length: SHOWN[period] + 1 }, (_, i) => earlierStart(dates, period, SHOWN[period] - i));
  const totals = Array(SHOWN[period]).fill(0);
  history.forEach((entry, i) => {
    const isLine = entry !== null && typeof entry === "object";
    const index = isLine ? starts.findIndex((start) => start > (entry.date ?? "")) - 1 :
      totals.length - history.length + i;
    if (index >= 0) {
      totals[index] += isLine ? entry.quantity : entry ?? 0;
    }
  });
  const first = Math.max(0, totals.findIndex(Boolean));
  return { sales: totals.slice(first).map((units) => Math.max(units, 0)), starts: starts.slice(first, -1) };
}

/**
 * @param {Element} svg
 * @param {SentItem} item
 * @param {ForecastPlan} plan
 * @param {string[]} dates each period's first day
 * @param {string} period
 */
export function drawForecast(svg, item, plan, dates, period) {
  const { width, height } = svg.getBoundingClientRect();
  const { demand, mean, sd } = plan.forecast;
  const safety = plan.forecast.safety_stock.map((level) => Math.max(level, 0));
  const { sales, starts } = pastSales(item, dates, period);
  const errors = demand.map((units) => BAND * sd * Math.sqrt(mean > 0 ? units / mean : 0));
  const [low, high] = [-1, 1].map((sign) => demand.map((units, j) => Math.max(0, units + sign * errors[j])));
  const left = 22 + 7 * quantity(Math.ceil(Math.max(...sales, ...high, ...plan.plan, ...plan.inventory))).length;
  const all = [...starts, ...dates];
  const slot = (width - left) / all.length;
  /** @type {(index: number) => number} from the first period of the plan */
  const x = (index) => left + (sales.length + index + 0.5) * slot;
  svg.replaceChildren();
  svg.setAttribute("aria-label", "Past sales and the forecast, and below them stock and orders.");
  const upper = drawScale(svg, [...sales, ...high], { top: 10, bottom: 0.45 * height, left, right: width });
  const lower = drawScale(svg, [...plan.plan, ...plan.inventory, ...safety],
    { top: 0.45 * height + 24, bottom: height - 26, left, right: width });
  /** @type {(values: number[], y: typeof upper) => string[]} */
  const points = (values, y) => values.map((value, j) => `${x(j)},${y(value)}`);
  /** @type {(values: number[], first: number, y: typeof upper) => string} */
  const bars = (values, first, y) => values.map((value, j) =>
    `M${x(first + j) - 0.4 * slot} ${y(0)}V${y(value)}h${0.8 * slot}V${y(0)}z`).join("");
  add(svg, "path", { class: "demand", d: bars(sales, -sales.length, upper) });
  add(svg, "polygon", { class: "band", points: [...points(high, upper), ...points(low, upper).reverse()].join(" ") });
  add(svg, "polyline", { class: "forecast", points: points(demand, upper).join(" ") });
  add(svg, "path", { class: "order", d: bars(plan.plan, 0, lower) });
  add(svg, "polyline", { class: "stock", "stroke-width": 2, points: points(plan.inventory, lower).join(" ") });
  add(svg, "polyline", { class: "safety", points: points(safety, lower).join(" ") });
  add(svg, "path", { class: "zero", d: `M${x(-0.5)} 4V${height - 22}` });
  const every = Math.ceil(105 / slot);
  all.forEach((date, i) => {
    const j = i - sales.length;
    if (j % every === 0 && x(j) > 40 && x(j) < width - 40) {
      add(svg, "text", { x: x(j), y: height - 8, "text-anchor": "middle" }, day(date));
    }
    add(add(svg, "rect", { class: "period", x: x(j) - slot / 2, width: slot, height }), "title", {},
      `${day(date)}: ${j < 0 ? `sold ${quantity(sales[i])}` : `forecast ${about(demand[j])}, ` +
        `order ${quantity(plan.plan[j])}, stock ${about(plan.inventory[j])}`}`);
  });
}

/**
 * @param {SentItem} item
 * @param {ForecastPlan} plan
 * @param {string} period
 */
export function explainOrder({ initial_inventory: stock = 0, scheduled_receipts: open = [] }, plan, period) {
  const { demand, safety_stock: safety, mean, fill_rate: served, reorder_level: reorderLevel } = plan.forecast;
  const onOrder = open.reduce((sum, line) => sum + line.quantity, 0);
  const facts = `It sells about ${about(mean)} a ${period}, and has ${quantity(stock)} in stock` +
    `${onOrder > 0 ? ` and ${quantity(onOrder)} on order` : ""}.` +
    (reorderLevel > 0 ? ` An order is due when stock and open orders are below ${quantity(Math.ceil(reorderLevel))}.` : "");
  const [first] = plan.orders;
  if (!first) {
    return `${facts} It needs no order in these periods.`;
  }
  const end = (plan.orders.find((order) => order.period > first.period)?.period ?? demand.length + 1) - 1;
  const sold = demand.slice(first.period - 1, end).reduce((sum, units) => sum + units, 0);
  const level = safety[first.period - 1];
  return `${facts} The order of ${quantity(first.quantity)} arrives on ${day(first.date ?? "")}, and lasts ` +
    `${end - first.period + 1} ${period}${end > first.period ? "s" : ""}, in which ${about(sold)} should sell. ` +
    `${level > 0 ? `A safety stock of ${about(level)}` : "No safety stock"} is kept, which should serve ` +
    `${about(100 * served)} % of sales. Within its packs, minimums and supplier's terms, the size ` +
    "weighs the cost of ordering against that of stock.";
}
