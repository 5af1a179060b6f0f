// Demand and orders as bars, and stock as a line, in SVG.
import { day, quantity } from "./text.js";

/** @typedef {import("./answer.js").Plan} Plan */

const TOP = 16;
const BOTTOM = 26;
const MOST_TOOLTIPS = 400;

/**
 * The least of 1, 2 or 5 times a power of ten that is at least `size`.
 * @param {number} size
 */
function roundStep(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find((factor) => factor * power >= size) ?? 10);
}

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
export function add(parent, tag, attributes, text = "") {
  const node = document.createElementNS(parent.namespaceURI, tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, String(value)));
  node.textContent = text;
  return parent.appendChild(node);
}

/**
 * Draws the grid of one panel, and returns its scale.
 * @param {Element} svg
 * @param {number[]} values
 * @param {{top: number, bottom: number, left: number, right: number}} box
 */
export function drawScale(svg, values, { top, bottom, left, right }) {
  const [least, most] = [Math.min(0, ...values), Math.max(0, ...values)];
  const step = roundStep((most - least || 1) / Math.max(2, (bottom - top) / 36));
  const low = Math.floor(least / step);
  const high = Math.max(Math.ceil(most / step), low + 1);
  /** @type {(value: number) => number} */
  const y = (value) => top + (bottom - top) * (high - value / step) / (high - low);
  for (let tick = low; tick <= high; tick++) {
    const at = y(tick * step);
    add(svg, "path", { class: tick ? "grid" : "zero", d: `M${left} ${at}H${right}` });
    add(svg, "text", { x: left - 6, y: at + 4, "text-anchor": "end" }, quantity(tick * step + 0));
  }
  return y;
}

/**
 * Over many periods the demand gets a panel and a scale of its own, or the stock would hide it.
 * @param {Element} svg
 * @param {number[]} demand
 * @param {Plan} plan
 * @param {string[]} [dates] each period's first day
 */
export function drawChart(svg, demand, plan, dates) {
  const { width, height } = svg.getBoundingClientRect();
  if (width === 0) {
    return;
  }
  const values = [...demand, ...plan.plan, ...plan.inventory];
  const largest = Math.max(...values.map(Math.abs));
  const left = 22 + 7 * quantity(largest < 6 ? roundStep(largest / 6 || 1) : roundStep(largest)).length;
  const slot = (width - left) / demand.length;
  /** @type {(index: number) => number} */
  const x = (index) => left + (index + 0.5) * slot;
  const isSplit = slot < 9;
  const box = { top: TOP, bottom: height - BOTTOM, left, right: width };
  svg.replaceChildren();
  svg.setAttribute("aria-label", `Demand, orders and stock over ${demand.length} periods. ` +
    "The table of orders has the figures.");
  const y = isSplit
    ? drawScale(svg, [...plan.plan, ...plan.inventory], { ...box, bottom: 0.6 * height })
    : drawScale(svg, values, box);
  const demandY = isSplit ? drawScale(svg, demand, { ...box, top: 0.6 * height + 22 }) : y;

  /** @type {(index: number) => string} */
  const label = (index) => (dates ? day(dates[index]) : `${index + 1}`);
  const room = 14 + 7 * label(demand.length - 1).length;
  const every = roundStep(Math.max(1, room / slot));
  for (let j = dates ? 0 : every - 1; j < demand.length && x(j) < width - room / 3; j += every) {
    add(svg, "text", { x: x(j), y: height - 8, "text-anchor": "middle" }, label(j));
  }

  const bar = isSplit ? Math.max(1, 0.8 * slot) : Math.min(26, 0.4 * slot);
  /** @type {(series: number[], offset: number, scale: typeof y) => string} */
  const bars = (series, offset, scale) => series.map((value, j) =>
    `M${x(j) + offset} ${scale(0)}V${scale(value)}h${bar}V${scale(0)}z`).join("");
  add(svg, "path", { class: "demand", d: bars(demand, isSplit ? -bar / 2 : -bar, demandY) });
  add(svg, "path", { class: "order", d: bars(plan.plan, isSplit ? -bar / 2 : 0, y) });
  add(svg, "polyline", {
    class: "stock", "stroke-width": isSplit ? 1 : 2,
    points: plan.inventory.map((value, j) => `${x(j)},${y(value)}`).join(" "),
  });

  /** @type {(name: string, marks: Plan["excesses"], tip: number) => void} */
  const mark = (name, marks, tip) => marks.forEach(({ period }) => add(svg, "path", {
    class: name,
    d: `M${x(period - 1)} ${y(plan.inventory[period - 1]) + tip}l7 ${-2 * tip}h-14z`,
  }));
  mark("shortfall", plan.shortfalls, 6);
  mark("excess", plan.excesses, -6);

  for (let j = 0; demand.length <= MOST_TOOLTIPS && j < demand.length; j++) {
    add(add(svg, "rect", { class: "period", x: x(j) - slot / 2, width: slot, height }), "title", {},
      `${dates ? "" : "Period "}${label(j)}: demand ${quantity(demand[j])}, ` +
      `order ${quantity(plan.plan[j])}, stock ${quantity(plan.inventory[j])}`);
  }
}
