// Numbers for people, and text for other programs, in which a user's words must stay words.

/** @typedef {import("./answer.js").Order} Order */

export const quantity = new Intl.NumberFormat(undefined, { maximumFractionDigits: 6 }).format;
export const money =
  new Intl.NumberFormat(undefined, { minimumFractionDigits: 2, maximumFractionDigits: 2 }).format;
export const share =
  new Intl.NumberFormat(undefined, { style: "percent", minimumFractionDigits: 1 }).format;

const dayFormat = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeZone: "UTC" });

/** @param {string} date as in 2027-03-09 */
export const day = (date) => dayFormat.format(new Date(date));

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${quantity(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {Order} order */
export const releaseOf = (order) =>
  (order.release_date ? day(order.release_date) : `${order.release_label ?? order.release_period}`);

/** @param {Order} order */
export const arrivalOf = (order) => (order.date ? day(order.date) : `${order.label ?? order.period}`);

/**
 * A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. One that
 * splits at semicolons may also see a new cell inside the quotes.
 * @param {string} text
 */
function csvText(text) {
  return `"${text.replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@])/g, "$1'").replaceAll('"', '""')}"`;
}

/**
 * The byte-order mark makes Excel read UTF-8.
 * @param {string} item
 * @param {Order[]} orders
 */
export function ordersAsCsv(item, orders) {
  /** @type {(keyof Order)[]} */
  const more = ["release_date", "date", "supplier"];
  const extra = more.filter((key) => orders[0]?.[key]);
  const rows = orders.map((order) => [csvText(item), order.release_period, order.period,
    order.quantity, ...extra.map((key) => csvText(`${order[key]}`))].join(","));
  return [["\ufeffitem,release_period,period,quantity", ...extra].join(","), ...rows, ""].join("\r\n");
}

/** @param {string} text */
function shellWord(text) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * The token is left to a variable, so that the line is safe to share.
 * @param {string} url
 * @param {object} request
 * @param {boolean} needsToken
 */
export function curlLine(url, request, needsToken) {
  const token = needsToken ? ' -H "Authorization: Bearer $LOTSIZE_TOKEN"' : "";
  return `curl ${shellWord(url)}${token} -d ${shellWord(JSON.stringify(request))}`;
}
