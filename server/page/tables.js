// The user's tables: which is which, and what their columns hold. The service alone reads them.
import { button, choice, make, part } from "./dom.js";
import { preferences, recall, remember } from "./storage.js";
import { counted } from "./text.js";
import { capital, nameOf } from "./labels.js";

/**
 * @typedef {object} Table
 * @property {string} kind the service's name for it
 * @property {string} name
 * @property {Blob} content
 * @property {boolean} isGuess its kind is only the page's guess, which the answer may correct
 * @property {boolean} [isExample]
 * @property {boolean} [isOpen] whether its columns are shown
 */

/** Each kind's words, and the names of files that are likely to be of it. */
const KINDS = /** @type {[string, string, RegExp][]} */ ([
  ["stockouts", "Stockouts", /stock.?outs?\b|out.?of.?stock/i],
  ["events", "Promotions and feasts", /events?\b|promo|campaign/i],
  ["history", "Past sales", /hist|sales(?!.?orders)|sold|invoice/i],
  ["demand", "Future demand", /demand|sales|forecast|lines/i],
  ["items", "Items", /item|product|article|part|material/i],
  ["stock", "Stock", /stock|inventory|hand/i],
  ["receipts", "Open orders", /receipt|open|purchase/i],
  ["prices", "Price breaks", /price|break/i],
  ["sources", "Sources", /source/i],
  ["suppliers", "Suppliers", /supplier|vendor/i],
  ["workbook", "A sheet for each", /\.xlsx$/i],
]);
const MOST_REMEMBERED = 2e6;

/** @type {Table[]} */
export const tables = [];

/**
 * A file takes the place of one with its name, as next week's export does.
 * @param {string} name
 * @param {Blob} content
 */
export function addTable(name, content) {
  const old = tables.find((table) => table.name === name);
  const free = KINDS.filter(([kind]) => tables.every((table) => table.kind !== kind));
  const hasSales = tables.some(({ kind }) => kind === "history" || kind === "demand");
  const chosen = free.find(([kind]) => kind === preferences.kinds[name]);
  const [kind] = chosen ?? free.find(([, , likely]) => likely.test(name)) ??
    free.find(([one]) => !["stockouts", "events", "history"].includes(one) && (one !== "demand" || !hasSales)) ??
    ["demand"];
  if (old) {
    old.content = content;
  } else {
    tables.push({ kind, name, content, isGuess: !chosen });
  }
}

/** @type {Record<string, import("./storage.js").Choices>} */
const exampleChoices = {};

/** @param {string} kind */
export const choicesOf = (kind) =>
  ((tables.some((table) => table.isExample) ? exampleChoices : preferences.choices)[kind] ??=
    { told: {}, where: {} });

/**
 * A role that a table has only once moves from the column that had it.
 * @param {string} kind
 * @param {string} header
 * @param {string} role
 */
export function tell(kind, header, role) {
  const others = Object.entries(choicesOf(kind).told).filter(([, told]) =>
    told !== role || role === "ignore" || role === "demand");
  choicesOf(kind).told = { ...Object.fromEntries(others), [header]: role };
}

/**
 * Swaps kinds with the table that has this one.
 * @param {Table} table
 * @param {string} kind
 */
export function setKind(table, kind) {
  Object.assign(tables.find((one) => one.kind === kind) ?? {}, { kind: table.kind });
  Object.assign(table, { kind, isGuess: false });
}

/** @param {FormData} form */
export function addTables(form) {
  tables.forEach(({ kind, name, content }) => form.append(kind, content, name));
  const hasBook = form.has("workbook");
  for (const [kind] of KINDS.filter(([one]) => one !== "workbook" && (hasBook || form.has(one)))) {
    const { told, where, sheet } = choicesOf(kind);
    Object.entries(told).forEach(([header, role]) => form.append("column", `${kind}.${role}=${header}`));
    Object.entries(where).forEach(([header, rule]) => form.append("where", `${kind}.${header}${rule}`));
    form.append("sheet", sheet ? `${kind}=${sheet}` : "");
  }
}

/**
 * Drops a remembered choice that this week's file has no use for. False if there is none.
 * @param {import("./answer.js").Problem} problem
 */
export function forgetStaleChoice({ field, detail, table }) {
  return KINDS.filter(([kind]) => !table || kind === table).some(([kind]) => {
    const choices = choicesOf(kind);
    if (field === "sheet" && detail.includes(`"${choices.sheet}"`)) {
      return delete choices.sheet;
    }
    const rules = field === "where" ? choices.where : field === "column" ? choices.told : {};
    const header = Object.keys(rules).find((one) => detail.includes(one.slice(0, 20)));
    return header !== undefined && /has that header/.test(detail) && delete rules[header];
  });
}

/**
 * @param {string} kind
 * @param {() => void} changed
 */
function filtersOf(kind, changed) {
  const { where } = choicesOf(kind);
  return Object.entries(where).map(([header, rule]) => make("p.note",
    `Only rows whose ${header} is ${rule.replace("!=", "not ").replace("=", "")} `,
    button("Undo", () => {
      delete where[header];
      changed();
    }, "button.link")));
}

/**
 * @param {Table} table
 * @param {import("./answer.js").Reading | undefined} reading
 * @param {() => void} changed
 */
function columnsOf(table, reading, changed) {
  const used = Object.entries(reading?.columns ?? choicesOf(table.kind).told);
  const periods = used.filter(([, role]) => role === "demand");
  // Of many periods the first and the last are enough to check, and to correct.
  const hidden = new Set(periods.slice(3, -3).map(([header]) => header));
  const columns = [...used.filter(([header]) => !hidden.has(header)),
    ...(reading?.ignored ?? []).map((header) => [header, "ignore"])];
  const summary = reading
    ? `${counted(reading.rows, "row")}, ` +
      `${used.length} of ${used.length + reading.ignored.length} columns used`
    : "Your choices";
  const details = make("details", make("summary", summary), make("div.columns",
    ...columns.flatMap(([header, role]) => [make("span", header), Object.assign(
      choice(`${header} in ${table.name} holds`,
        (reading?.roles ?? [role, "ignore"]).map((one) => [one, capital(nameOf(one))]), role,
        (told) => {
          tell(table.kind, header, told);
          changed();
        }), { id: `column ${table.name} ${header}` })])),
  make("p.note", hidden.size > 0 ? `${counted(hidden.size, "more period")} lie between.` : ""));
  details.toggleAttribute("open", Boolean(table.isOpen));
  details.ontoggle = () => (table.isOpen = details.hasAttribute("open"));
  return columns.length > 0 ? [details] : [];
}

/**
 * @param {Record<string, import("./answer.js").Reading>} readings
 * @param {() => void} changed
 */
export function showTables(readings, changed) {
  const focused = document.activeElement?.id;
  part("tables").replaceChildren(...tables.map((table) => make("li",
    make("div.file", make("b", table.name),
      Object.assign(choice(`What ${table.name} is`, KINDS.map(([kind, words]) => [kind, words]),
        table.kind, (kind) => {
          setKind(table, kind);
          preferences.kinds[table.name] = kind;
          changed();
        }), { id: `kind ${table.name}` }),
      Object.assign(button("✕", () => {
        tables.splice(tables.indexOf(table), 1);
        part("choose").focus();
        changed();
      }), { ariaLabel: `Remove ${table.name}` })),
    ...(table.kind !== "workbook" ? [table] : Object.keys(readings)
      .filter((kind) => tables.every((one) => one.kind !== kind))
      .map((kind) => ({ ...table, kind, name: `${table.name} (${kind})`, isOpen: false })))
      .flatMap((one) => [...columnsOf(one, readings[one.kind], changed), ...filtersOf(one.kind, changed)]))));
  if (focused) {
    part(focused)?.focus();
  }
}

/** A byte to a character, since only the service knows the encoding. */
export async function rememberTables() {
  const fits = tables.reduce((sum, table) => sum + table.content.size, 0) <= MOST_REMEMBERED;
  remember("tables", await Promise.all((fits ? tables : []).map(async (table) => ({
    ...table,
    content: Array.from(new Uint8Array(await table.content.arrayBuffer()),
      (byte) => String.fromCharCode(byte)).join(""),
  }))));
}

export function recallTables() {
  for (const { content, ...table } of recall("tables") ?? []) {
    tables.push({
      ...table, content: new Blob([Uint8Array.from(content, (byte) => `${byte}`.charCodeAt(0))]),
    });
  }
}
