// Shows a warning or a question of the service, with what settles it.
import { button, make } from "./dom.js";
import { inWords, nameOf, placeOf } from "./labels.js";
import { applySettings, setting, today } from "./settings.js";
import { preferences } from "./storage.js";
import { choicesOf, setKind, tables, tell } from "./tables.js";
import { day } from "./text.js";

/**
 * @typedef {import("./answer.js").Problem} Problem
 * @typedef {[string, () => void]} Option its words, and what it does
 */

/** @type {Record<string, string>} */
const ANSWERS = {
  point: "Point: 1,200.5", comma: "Comma: 1.200,5", dmy: "Day first: 31/01", mdy: "Month first: 01/31",
  true: "Plan each location apart", "windows-1250": "Central European", "windows-1251": "Cyrillic",
  "windows-1252": "Western", "windows-1253": "Greek", "windows-1254": "Turkish",
  "windows-1255": "Hebrew", "windows-1256": "Arabic", "windows-1257": "Baltic",
  "windows-1258": "Vietnamese",
};

/**
 * @param {Problem} problem
 * @param {string} value one of its choices
 * @param {boolean} isWarning
 * @returns {Option}
 */
function optionFor({ field = "", table = "" }, value, isWarning) {
  if (field === "column") {
    const [, kind, role, header] = /^(\w+)\.(\w+)=(.*)$/s.exec(value) ?? [];
    return [role === "ignore" ? `Leave out ${header === "*" ? "all others" : header}` :
      isWarning ? `Use ${header} as the ${nameOf(role)}` : header, () => tell(kind, header, role)];
  }
  if (field === "sheet") {
    const [, kind, sheet] = /^(\w+)=(.*)$/s.exec(value) ?? [];
    return [table ? sheet : `Take ${sheet} as ${kind}`, () => (choicesOf(kind).sheet = sheet)];
  }
  return [ANSWERS[value] ?? (value === today() ? "Start today" : `Start on ${day(value)}`),
    () => applySettings({ [field]: value })];
}

/**
 * The service offers to keep the statuses that it knows to be open, and to leave out each other.
 * @param {Problem} problem
 * @returns {[HTMLElement[], Option]}
 */
function statusBoxes({ table = "", column = "", choices = [] }) {
  const rules = choices.map((value) => value.slice(`${table}.${column}`.length));
  const open = rules.filter((rule) => rule[0] === "=").flatMap((rule) => rule.slice(1).split(","));
  const boxes = [...open, ...rules.filter((rule) => rule[0] === "!").map((rule) => rule.slice(2))]
    .map((value) => Object.assign(document.createElement("input"),
      { type: "checkbox", value, checked: open.includes(value) }));
  return [boxes.map((box) => make("label.check", box, box.value)),
    [open.length > 0 ? "Keep only the ticked" : "Leave out the unticked", () => {
      const named = boxes.filter((box) => box.checked === open.length > 0).map((box) => box.value);
      if (boxes.every((box) => box.checked)) {
        tell(table, column, "ignore");
      } else {
        choicesOf(table).where[column] = `${open.length > 0 ? "=" : "!="}${named.join(",")}`;
      }
    }]];
}

/**
 * @param {Problem} problem
 * @returns {Option[]} those that the service does not name
 */
function moreOptions({ code, field, table = "", column = "" }) {
  const file = tables.find(({ kind }) => kind === table) ?? tables.find(({ kind }) => kind === "workbook");
  /** @type {(kind: string) => () => void} */
  const become = (kind) => () => file && setKind(file, preferences.kinds[file.name] = kind);
  return code === "past_demand" ? [["These are past sales", become("history")]] :
    code === "locations_pooled" ? [["Plan them as one", () => tell(table, column, "ignore")]] :
    field === "where" && code === "unused_column" ? [["Keep all rows", () => tell(table, column, "ignore")]] :
    code === "skipped_rows" && table === "history" && !column ? [["This is future demand", become("demand")]] : [];
}

/**
 * @param {Problem} problem
 * @param {boolean} isWarning
 * @param {() => void} changed
 */
export function describeProblem(problem, isWarning, changed) {
  const { field = "", choices = [] } = problem;
  const [boxes, filter] = field === "where" && choices.length > 0 ? statusBoxes(problem) : [[], undefined];
  const values = filter ? [] : field === "start" && !isWarning && problem.choices ? [today(), ...choices] : choices;
  const options = [...filter ? [filter] : [], ...values.map((value) => optionFor(problem, value, isWarning)),
    ...moreOptions(problem)];
  const toField = isWarning && options.length === 0 && setting(field)
    ? [button(`Enter the ${nameOf(field)}`, () => setting(field).focus())] : [];
  return [make("p.note", placeOf(problem)), make("p", inWords(problem.detail)),
    make("div.buttons", ...boxes, ...toField, ...options.map(([words, act]) => button(words, () => {
      act();
      changed();
    })))];
}

/**
 * @param {import("./answer.js").Answer} answer
 * @returns {Problem[]} the service's, and one that it cannot know of, as it has no clock
 */
export function warningsOf({ periods: [first] = [], warnings = [] }) {
  return [...first < today() ? [{
    detail: `The plan begins on ${day(first)}, which is past. Orders to release before today are late.`,
    field: "start", choices: [today()],
  }] : [], ...warnings];
}
