// The user's tables: which is which, and what their columns hold. The service alone reads them.
import { button, choice, make, part } from "./dom.js";
import { recall, remember } from "./storage.js";
import { counted } from "./text.js";
import { capital, nameOf } from "./labels.js";

/**
 * @typedef {object} Table
 * @property {string} kind the service's name for it
 * @property {string} name
 * @property {Blob} content
 * @property {Record<string, string>} told the roles that the user chose, by header
 * @property {boolean} [isOpen] whether its columns are shown
 */

/** Each kind's words, and the names of files that are likely to be of it. */
const KINDS = /** @type {[string, string, RegExp][]} */ ([
  ["demand", "Demand", /demand|sales|forecast|lines/i],
  ["items", "Items", /item|product|article|part|material/i],
  ["stock", "Stock", /stock|inventory|hand/i],
  ["receipts", "Open orders", /receipt|open|purchase/i],
  ["prices", "Price breaks", /price|break/i],
  ["sources", "Sources", /source/i],
  ["suppliers", "Suppliers", /supplier|vendor/i],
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
  const [kind] = free.find(([, , likely]) => likely.test(name)) ?? free[0] ?? KINDS[0];
  if (old) {
    old.content = content;
  } else {
    tables.push({ kind, name, content, told: {} });
  }
}

/**
 * A role that a table has only once moves from the column that had it.
 * @param {Table} table
 * @param {string} header
 * @param {string} role
 */
export function tell(table, header, role) {
  const others = Object.entries(table.told).filter(([, told]) =>
    told !== role || role === "ignore" || role === "demand");
  table.told = { ...Object.fromEntries(others), [header]: role };
}

/**
 * @param {Table} table
 * @param {import("./answer.js").Reading | undefined} reading
 * @param {() => void} changed
 */
function columnsOf(table, reading, changed) {
  const used = Object.entries(reading?.columns ?? table.told);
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
          tell(table, header, told);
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
          const other = tables.find((one) => one.kind === kind);
          Object.assign(other ?? {}, { kind: table.kind, told: {} });
          Object.assign(table, { kind, told: {} });
          changed();
        }), { id: `kind ${table.name}` }),
      Object.assign(button("✕", () => {
        tables.splice(tables.indexOf(table), 1);
        part("choose").focus();
        changed();
      }), { ariaLabel: `Remove ${table.name}` })),
    ...columnsOf(table, readings[table.kind], changed))));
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
