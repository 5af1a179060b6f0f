// From the fields to an item of POST /plan, and from a fault back to its field. A field's name is
// its pointer within the item.
import { field, part } from "./dom.js";
import { Unreadable, readNumber, readSeries } from "./paste.js";
import { Fault } from "./service.js";
import { counted, quantity } from "./text.js";
import { inWords } from "./labels.js";

/** @typedef {{demand: number[], [key: string]: unknown}} Item */

const NUMBERS = ["initial_inventory", "fixed_cost", "unit_cost", "holding_cost", "carrying_rate"];
const RULES = ["lead_time", "safety_stock", "min_order", "order_multiple", "capacity",
  "max_inventory", "max_order", "expedite_within"];

/** The parts of the form to which the user adds rows. */
export const LISTS = ["tier", "source", "lot"];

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
  part("read").textContent = `${counted(values.length, "period")}, ` +
    `${quantity(values.reduce((sum, value) => sum + value))} units in all.` +
    (name ? ` The item is “${name}”.` : "");
  return values;
}

/**
 * A lead time or a share of price has another key in another unit.
 * @param {string} name
 */
const keyOf = (name) => field(`${name}_unit`)?.value || name;

/**
 * Only filled rows are sent, so only they get a place in the names.
 * @param {string} list
 * @param {string} pointer
 * @param {object[]} rows those that come before the form's
 */
function readRows(list, pointer, rows = []) {
  for (const row of part(`${list}s`).children) {
    const inputs = [...row.querySelectorAll("input")];
    const filled = inputs.some((input) => input.value.trim());
    for (const input of inputs) {
      input.name = filled ? `${pointer}/${rows.length}/${input.dataset.key}` : "";
    }
    if (filled) {
      rows.push(Object.fromEntries(inputs.filter((input) => input.required || input.value.trim())
        .map((input) => [keyOf(input.dataset.key ?? ""), input.dataset.key === "supplier"
          ? input.value.trim() || `Source ${rows.length + 1}` : read(input.name, readNumber)])));
    }
  }
  return rows;
}

function readItem() {
  /** @type {Item} */
  const item = { demand: readDemand(), id: field("id").value || undefined };
  for (const name of [...NUMBERS, ...RULES].filter((name) => field(name).value.trim())) {
    item[keyOf(name)] = read(name, readNumber);
  }
  for (const name of ["lost_sales", "demand_continues"].filter((name) => field(name).checked)) {
    item[name] = true;
  }
  const receipts = read("scheduled_receipts",
    (text, mark) => readSeries(text, { mark, first: "quantity" })).values;
  if (receipts.length > 0) {
    item.scheduled_receipts = [...receipts, ...item.demand.slice(receipts.length).fill(0)];
  }
  const supplier = field("supplier").value.trim() || undefined;
  const tiers = readRows("tier", "price_breaks/tiers");
  const lots = readRows("lot", "expiring_stock");
  const sources = readRows("source", "sources", [{ supplier: supplier ?? "Source 1" }]);
  const breaks = tiers.length > 0 ? { kind: field("price_breaks/kind").value, tiers } : undefined;
  // A price break is the first source's own, as another has another price.
  return Object.assign(item, { expiring_stock: lots.length > 0 ? lots : undefined },
    sources.length > 1 ? { sources: [{ ...sources[0], price_breaks: breaks }, ...sources.slice(1)] }
      : { supplier, price_breaks: breaks });
}

/** @param {number} periods */
function readCalendar(periods) {
  const [start, period] = [field("calendar/start").value, field("period").value || "week"];
  const end = new Date(`${start}T00:00Z`);
  if (isNaN(end.getTime())) {
    return undefined;
  }
  if (period === "month") {
    end.setUTCMonth(end.getUTCMonth() + periods, 0);
  } else {
    end.setUTCDate(end.getUTCDate() + (periods - 1) * (period === "week" ? 7 : 1));
  }
  return {
    start, end: end.toISOString().slice(0, 10), period,
    working_days: field("weekdays").checked ? ["mon", "tue", "wed", "thu", "fri"] : undefined,
  };
}

export function readRequest() {
  const item = readItem();
  return { calendar: readCalendar(item.demand.length), items: [item] };
}

/**
 * The item as a request to POST /solve, if it fits the paper's model.
 * @param {Item} item
 */
export function withoutRules(item) {
  const plain = ["demand", "id", ...NUMBERS];
  const hasRule = Object.keys(item).some((key) => item[key] && !plain.includes(key));
  return hasRule || item.demand.some((value) => value < 0) ? undefined :
    { ...Object.fromEntries(plain.map((key) => [key, item[key]])), allow_covered_start: true };
}

/**
 * @param {string} list
 * @param {() => void} changed
 */
export function addRow(list, changed) {
  const template = /** @type {HTMLTemplateElement} */ (part(list));
  const row = /** @type {HTMLElement} */ (template.content.children[0].cloneNode(true));
  const showKind = () => (part("kind-field").hidden = part("tiers").children.length === 0);
  row.querySelector("button")?.addEventListener("click", () => {
    row.remove();
    showKind();
    part(`add-${list}`).focus();
    changed();
  });
  part(`${list}s`).append(row);
  showKind();
  return row;
}

/** @param {string} pointer */
function fieldAt(pointer) {
  const place = pointer.replace(/^sources\/0\//, "").replace(/lead_time\w+/, "lead_time")
    .replace("annual_", "");
  const [key] = place.split("/");
  return [place, place.replace(/\/\d+$/, ""), `${key}/kind`, `${key}/start`, `${key}/0/quantity`]
    .map(field).find(Boolean);
}

/** @param {Fault} [fault] without one, the last is cleared */
export function showFault(fault) {
  part("fault")?.remove();
  for (const marked of document.querySelectorAll("[aria-invalid]")) {
    marked.removeAttribute("aria-invalid");
    marked.removeAttribute("aria-describedby");
  }
  const input = fault?.place && fieldAt(fault.place);
  const message = fault?.problem ? inWords(fault.message) : fault?.message;
  if (input) {
    input.closest("details")?.setAttribute("open", "");
    input.setAttribute("aria-invalid", "true");
    input.setAttribute("aria-describedby", "fault");
    input.after(Object.assign(document.createElement("p"), { id: "fault", textContent: message }));
  }
  part("status").textContent = fault ? `No plan for this input. ${message}` : "";
}
