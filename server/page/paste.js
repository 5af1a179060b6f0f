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
 */
function readCells(cells) {
  const withPoint = cells.map((cell) => valueWith(cell, "."));
  const withComma = cells.map((cell) => valueWith(cell, ","));
  const bad = cells.findIndex((_, i) => isNaN(withPoint[i]) && isNaN(withComma[i]));
  if (bad >= 0) {
    const where = cells.length > 1 ? ` in period ${bad + 1}` : "";
    throw new Unreadable(cells[bad]
      ? `“${cells[bad]}”${where} is not a number. Write it like 1250 or 12.5.`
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
      `Write ${unsure.replace(/[.,]/, "")} or ${unsure}0.`);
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

/** @param {string} text */
function splitCells(text) {
  const rows = text.split(/\r\n?|\n/).map((line) => withoutEmptyEnd(line.split(/[\t;]/)));
  if (rows.slice(1).every((row) => row.length === 0)) {
    return /[\t;]/.test(text) || rows[0].length === 0 ? rows[0] : splitTyped(rows[0][0]);
  }
  if (rows.some((row) => row.length > 1)) {
    throw new Unreadable("This has several rows and columns. Paste one row or one column.");
  }
  const spaced = /^[^\p{L}\n]*\d \d.*$/mu.exec(text);
  if (spaced && !/\d 0\d\d/.test(text)) {
    throw new Unreadable(`“${spaced[0]}” could be one number or several. ` +
      "Put one number on each line, without spaces.");
  }
  return withoutEmptyEnd(rows.map((row) => row[0] ?? ""));
}

/**
 * A row or column, perhaps with a header cell first.
 * @param {string} text
 * @returns {{values: number[], header: string | undefined}}
 */
export function readSeries(text) {
  const cells = splitCells(text).map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
  // To skip a missing value as if it were a header would shift every period.
  const isHeader = /^\p{L}/u.test(cells[0] ?? "") &&
    !/^(n\/?a|nan|null|none|[oil]\d*)$/i.test(cells[0]);
  const header = isHeader ? cells.shift() : undefined;
  return { values: readCells(cells), header };
}

/** @param {string} text */
export function readNumber(text) {
  return readCells([text.trim()])[0];
}
