// Reads numbers as spreadsheets write them. What could mean two things is refused, with the reason.

export class Unreadable extends Error {}

/**
 * The value of a cell under one convention, or NaN.
 * @param {string} cell
 * @param {"." | ","} point
 */
function valueWith(cell, point) {
  const [whole, fraction = "", ...more] = cell.replace(/^[-−+]/, "").split(point);
  const grouped = /^[1-9]\d{0,2}([.,'’\s])\d{3}(\1\d{3})*$/;
  if (more.length || !/\d/.test(cell) || /\D/.test(fraction) ||
      (/\D/.test(whole) && !grouped.test(whole))) {
    return NaN;
  }
  const size = Number(`0${whole.replace(/\D/g, "")}.${fraction}`);
  return !Number.isFinite(size) ? NaN : /^[-−]/.test(cell) ? -size : size;
}

/**
 * All cells share one decimal mark, so one cell can settle it for the others.
 * @param {string[]} cells
 * @param {string} mark the user's choice, or "" to go by the cells
 */
function readCells(cells, mark) {
  const withPoint = cells.map((cell) => (mark === "," ? NaN : valueWith(cell, ".")));
  const withComma = cells.map((cell) => (mark === "." ? NaN : valueWith(cell, ",")));
  const bad = cells.findIndex((_, i) => isNaN(withPoint[i]) && isNaN(withComma[i]));
  if (bad >= 0) {
    const where = cells.length > 1 ? ` in period ${bad + 1}` : "";
    throw new Unreadable(cells[bad]
      ? `“${cells[bad]}”${where} is not a number. Write it like 1250 or 12${mark || "."}5.`
      : `The cell${where} is empty. Type 0 if that is meant.`);
  }
  const notPoint = withPoint.findIndex(isNaN);
  const notComma = withComma.findIndex(isNaN);
  if (notPoint >= 0 && notComma >= 0) {
    throw new Unreadable(
      `“${cells[notComma]}” and “${cells[notPoint]}” use different decimal marks. Use one.`);
  }
  const unsure = cells.find((_, i) => withPoint[i] !== withComma[i]);
  if (notPoint < 0 && notComma < 0 && unsure) {
    throw new Unreadable(`The mark in “${unsure}” could stand for decimals or thousands. ` +
      "Choose the decimal mark.");
  }
  return notPoint < 0 ? withPoint : withComma;
}

/**
 * One typed line, with spaces or commas between its numbers.
 * @param {string} line
 */
function splitTyped(line) {
  const text = line.trim().replace(/,$/, "");
  if (/^-?\d+,\d+$|^-?\d{1,3}(,\d{3})+(\.\d+)?$|^-?\d{1,3}(\.\d{3})+,\d+$/.test(text)) {
    throw new Unreadable(`“${text}” could be one number or several. Put ; after each number.`);
  }
  const cells = text.split(text.includes(" ") ? /,? +/ : ",");
  if (cells.some((cell) => /^0\d+([.,]\d*)?$/.test(cell))) {
    throw new Unreadable("These numbers seem to have thousands separators. Put ; between them.");
  }
  return cells;
}

/**
 * @param {string[]} cells
 * @returns {string[]}
 */
function withoutEmptyEnd(cells) {
  return cells.slice(0, cells.reduce((end, cell, i) => (cell.trim() ? i + 1 : end), 0));
}

/**
 * A column whose lines have commas may be two columns, such as a week and a quantity.
 * @param {string[]} lines
 * @param {string} mark
 */
function checkOneColumn(lines, mark) {
  const spaced = lines.find((line) => /^\P{L}*\d \d/u.test(line));
  if (spaced && !lines.some((line) => /\d 0\d\d/.test(line))) {
    throw new Unreadable(`“${spaced}” could be one number or several. ` +
      "Put one number on each line, without spaces.");
  }
  const filled = lines.filter((line) => line.trim());
  if (/\p{L}.*,/u.test(filled[0]) && filled.every((line) => line.includes(","))) {
    throw new Unreadable("This has several rows and columns. Paste one row or one column.");
  }
  const numbers = filled.filter((line) => !/\p{L}/u.test(line));
  if (!mark && numbers.length > 0 && numbers.every((line) => /^[^,.]+,[^,]+$/.test(line))) {
    throw new Unreadable(`“${numbers[0]}” could be one number or two columns. ` +
      "Paste one column, or choose the decimal mark.");
  }
}

/**
 * @param {string} text
 * @param {string} mark
 */
function splitCells(text, mark) {
  const rows = text.split(/\r\n?|\n/).map((line) => withoutEmptyEnd(line.split(/[\t;]/)));
  if (rows.slice(1).every((row) => row.length === 0)) {
    return /[\t;]/.test(text) || rows[0].length === 0 ? rows[0] : splitTyped(rows[0][0]);
  }
  if (rows.some((row) => row.length > 1)) {
    throw new Unreadable("This has several rows and columns. Paste one row or one column.");
  }
  const lines = withoutEmptyEnd(rows.map((row) => row[0] ?? ""));
  checkOneColumn(lines, mark);
  return lines;
}

/**
 * Plain digits that dwarf the rest, or have a leading zero, may be the item's number.
 * @param {string[]} cells
 */
function mayStartWithId([first = "", ...rest]) {
  const others = rest.map((cell) => Number(cell.replace(/[.,]\d{1,2}$/, "").replace(/\D/g, "")));
  return rest.length > 0 && /^\d+$/.test(first) &&
    (/^0\d/.test(first) || (first.length > 3 && Number(first) > 5 * Math.max(...others)));
}

/**
 * A row or column, perhaps with a name or a header first.
 * @param {string} text
 * @param {{mark?: string, first?: string}} choices the decimal mark, and whether the first cell is
 *   the "item" or a "quantity"
 * @returns {{values: number[], name: string | undefined}}
 */
export function readSeries(text, { mark = "", first = "" } = {}) {
  const cells = splitCells(text, mark).map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
  if (!first && mayStartWithId(cells)) {
    throw new Unreadable(`“${cells[0]}” could be the item's number or its first quantity. ` +
      "Choose what the first cell is.");
  }
  // To skip a missing value as if it were a name would shift every period.
  const isName = first === "item" || (/^\p{L}/u.test(cells[0] ?? "") &&
    !/^(n\/?a|nan|null|none|[oil]\d*)$/i.test(cells[0]));
  const head = isName ? cells.shift() : undefined;
  const isHeader = /^(demand|quantity|qty|forecast|sales|units)$/i.test(head ?? "");
  return { values: readCells(cells, mark), name: isHeader ? undefined : head };
}

/**
 * A single value may have a currency sign, or be a percentage.
 * @param {string} text
 */
export function readNumber(text, mark = "") {
  const [value] = readCells([text.replace(/^\s*\p{Sc}|[\p{Sc}%]\s*$/u, "").trim()], mark);
  return /%\s*$/.test(text) ? Number((value / 100).toPrecision(15)) : value;
}
