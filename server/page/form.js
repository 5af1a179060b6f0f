// From the fields to an item of POST /plan, and from a fault back to its field. A field's name is
// its pointer within the item.
import { Unreadable, readNumber, readSeries } from "./paste.js";
import { quantity } from "./text.js";

/** @typedef {{demand: number[], [key: string]: unknown}} Item */

export class Fault extends Error {
  /**
   * @param {string} message
   * @param {string} [place] a field's name, or a pointer that starts with one
   */
  constructor(message, place = "") {
    super(message);
    this.place = place;
  }
}

/** @param {string} id */
export const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} name */
export const field = (name) =>
  /** @type {HTMLInputElement} */ (document.getElementsByName(name)[0]);

const NUMBERS = ["initial_inventory", "fixed_cost", "unit_cost", "holding_cost", "carrying_rate"];
const RULES = ["lead_time", "safety_stock", "min_order", "order_multiple", "capacity",
  "max_inventory"];

/**
 * @template T
 * @param {string} name
 * @param {(text: string, mark: string) => T} reader
 */
function read(name, reader) {
  try {
    return reader(field(name).value, field("mark").value);
  } catch (error) {
    throw error instanceof Unreadable ? new Fault(error.message, name) : error;
  }
}

function readDemand() {
  part("read").textContent = "";
  const { values, name } = read("demand",
    (text, mark) => readSeries(text, { mark, first: field("first").value }));
  field("id").readOnly = name !== undefined;
  field("id").value = name ?? field("id").value;
  if (values.length === 0) {
    throw new Fault("Paste or type the demand, such as 90 120 80.", "demand");
  }
  part("read").textContent = `${values.length} period${values.length > 1 ? "s" : ""}, ` +
    `${quantity(values.reduce((sum, value) => sum + value))} units in all.` +
    (name ? ` The item is “${name}”.` : "");
  return values;
}

/** Only filled tiers are sent, so only they get a place in the names. */
function readTiers() {
  const tiers = [];
  for (const row of part("tiers").children) {
    const inputs = [...row.querySelectorAll("input")];
    const filled = inputs.some((input) => input.value.trim());
    for (const input of inputs) {
      input.name = filled ? `price_breaks/tiers/${tiers.length}/${input.dataset.key}` : "";
    }
    if (filled) {
      tiers.push(Object.fromEntries(
        inputs.map((input) => [input.dataset.key, read(input.name, readNumber)])));
    }
  }
  return tiers;
}

export function readItem() {
  /** @type {Item} */
  const item = { demand: readDemand(), id: field("id").value || undefined };
  for (const name of [...NUMBERS, ...RULES].filter((name) => field(name).value.trim())) {
    item[name] = read(name, readNumber);
  }
  const receipts = read("scheduled_receipts",
    (text, mark) => readSeries(text, { mark, first: "quantity" })).values;
  if (receipts.length > 0) {
    item.scheduled_receipts = [...receipts, ...item.demand.slice(receipts.length).fill(0)];
  }
  const tiers = readTiers();
  if (tiers.length > 0) {
    item.price_breaks = { kind: field("price_breaks/kind").value, tiers };
  }
  return item;
}

/**
 * The item as a request to POST /solve, if it fits the paper's model.
 * @param {Item} item
 */
export function withoutRules(item) {
  const hasRule = [...RULES, "scheduled_receipts", "price_breaks"].some((name) => item[name]);
  return hasRule || item.demand.some((value) => value < 0) ? undefined : {
    ...Object.fromEntries(["demand", ...NUMBERS].map((name) => [name, item[name]])),
    allow_covered_start: true,
  };
}

/** @param {() => void} changed */
export function addTier(changed) {
  const template = /** @type {HTMLTemplateElement} */ (part("tier"));
  const row = /** @type {HTMLElement} */ (template.content.children[0].cloneNode(true));
  row.querySelector("button")?.addEventListener("click", () => {
    row.remove();
    part("kind-field").hidden = part("tiers").children.length === 0;
    part("add-tier").focus();
    changed();
  });
  part("tiers").append(row);
  part("kind-field").hidden = false;
  row.querySelector("input")?.focus();
}

/** @param {Fault} [fault] without one, the last is cleared */
export function showFault(fault) {
  part("fault")?.remove();
  for (const marked of document.querySelectorAll("[aria-invalid]")) {
    marked.removeAttribute("aria-invalid");
    marked.removeAttribute("aria-describedby");
  }
  const place = fault?.place ?? "";
  const input = place && (field(place) ?? field(place.replace(/\/\d+$/, "")) ??
    field(`${place.split("/")[0]}/kind`));
  if (fault && input) {
    input.setAttribute("aria-invalid", "true");
    input.setAttribute("aria-describedby", "fault");
    input.after(Object.assign(document.createElement("p"),
      { id: "fault", textContent: fault.message }));
  }
  part("status").textContent = fault ? `No plan for this input. ${fault.message}` : "";
}
