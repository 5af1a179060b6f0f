// Numbers for people, and text for other programs, in which a user's words must stay words.

/** @typedef {{period: number, release_period: number, quantity: number}} Order */

export const quantity = new Intl.NumberFormat(undefined, { maximumFractionDigits: 6 }).format;
export const money =
  new Intl.NumberFormat(undefined, { minimumFractionDigits: 2, maximumFractionDigits: 2 }).format;
export const share =
  new Intl.NumberFormat(undefined, { style: "percent", minimumFractionDigits: 1 }).format;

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
  const rows = orders.map((order) =>
    [csvText(item), order.release_period, order.period, order.quantity].join(","));
  return ["\ufeffitem,release_period,period,quantity", ...rows, ""].join("\r\n");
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
