// Demand and orders as bars, and stock as a line, in SVG.
import { quantity } from "./text.js";

/** @typedef {import("./result.js").Plan} Plan */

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
function add(parent, tag, attributes, text = "") {
  const node = document.createElementNS(parent.namespaceURI, tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, String(value)));
  node.textContent = text;
  return parent.appendChild(node);
}

/**
 * @param {Element} svg
 * @param {number[]} demand
 * @param {Plan} plan
 */
export function drawChart(svg, demand, plan) {
  const { width, height } = svg.getBoundingClientRect();
  const values = [0, ...demand, ...plan.plan, ...plan.inventory];
  const step = roundStep((Math.max(...values) - Math.min(...values) || 1) / 6);
  const low = Math.floor(Math.min(...values) / step);
  const high = Math.max(Math.ceil(Math.max(...values) / step), low + 1);
  const left = 14 + 7.5 * Math.max(quantity(low * step).length, quantity(high * step).length);
  const slot = (width - left) / demand.length;
  /** @type {(index: number) => number} */
  const x = (index) => left + (index + 0.5) * slot;
  /** @type {(value: number) => number} */
  const y = (value) => TOP + (height - TOP - BOTTOM) * (high - value / step) / (high - low);

  svg.replaceChildren();
  svg.setAttribute("aria-label", `Demand, orders and stock over ${demand.length} periods. ` +
    "The table of orders has the figures.");
  for (let tick = low; tick <= high; tick++) {
    const at = y(tick * step);
    add(svg, "path", { class: tick ? "grid" : "zero", d: `M${left} ${at}H${width}` });
    add(svg, "text", { x: left - 6, y: at + 4, "text-anchor": "end" }, quantity(tick * step + 0));
  }
  const every = roundStep(Math.max(1, (10 + 7 * String(demand.length).length) / slot));
  for (let period = every; period <= demand.length && x(period - 1) < width - 8; period += every) {
    add(svg, "text", { x: x(period - 1), y: height - 8, "text-anchor": "middle" }, `${period}`);
  }

  const bar = Math.min(26, Math.max(0.5, slot * 0.4));
  /** @type {(series: number[], offset: number) => string} */
  const bars = (series, offset) =>
    series.map((value, j) => `M${x(j) + offset} ${y(0)}V${y(value)}h${bar}V${y(0)}z`).join("");
  add(svg, "path", { class: "demand", d: bars(demand, -bar) });
  add(svg, "path", { class: "order", d: bars(plan.plan, 0) });
  add(svg, "polyline",
    { class: "stock", points: plan.inventory.map((value, j) => `${x(j)},${y(value)}`).join(" ") });

  /** @type {(name: string, marks: Plan["excesses"], tip: number) => void} */
  const mark = (name, marks, tip) => marks.forEach(({ period }) => add(svg, "path", {
    class: name,
    d: `M${x(period - 1)} ${y(plan.inventory[period - 1]) + tip}l7 ${-2 * tip}h-14z`,
  }));
  mark("shortfall", plan.shortfalls, 6);
  mark("excess", plan.excesses, -6);

  for (let j = 0; demand.length <= MOST_TOOLTIPS && j < demand.length; j++) {
    add(add(svg, "rect", { class: "period", x: x(j) - slot / 2, width: slot, height }), "title", {},
      `Period ${j + 1}: demand ${quantity(demand[j])}, order ${quantity(plan.plan[j])}, ` +
      `stock ${quantity(plan.inventory[j])}`);
  }
}
