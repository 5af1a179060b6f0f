// The view of a whole catalogue. It plans again whenever a table or a setting changes.
import { download, make, part } from "./dom.js";
import { showItem, showItems } from "./item_list.js";
import { showOverview } from "./overview.js";
import { describeProblem, warningsOf } from "./questions.js";
import { offerReplay } from "./replay.js";
import { Fault, follower, post } from "./service.js";
import { addSettings, ownSettings, recallSettings, rememberSettings, resetSettings, setting } from "./settings.js";
import { addTable, addTables, forgetStaleChoice, recallTables, rememberTables, setKind, showTables, tables }
  from "./tables.js";

/** @typedef {import("./answer.js").Answer} Answer */

const TYPING_PAUSE = 400;
const EXAMPLE_TABLES = ["history", "items", "stock", "receipts", "prices", "suppliers"];
const EXAMPLE_SETTINGS = {
  start: "2027-03-01", period: "week", week_start: "mon", working_days: "mon-fri", fixed_cost: "5",
  annual_carrying_rate: "30%", fill_rate: "97%",
};

/** @type {(pause: number) => void} */
let refresh;

/** On a narrow screen the outcome lies below the form, where it would go unseen. */
let wasAdded = false;

function settingChanged(pause = 0) {
  rememberSettings(!tables.some((table) => table.isExample));
  part("working").hidden = tables.length === 0;
  refresh(pause);
}

function changed() {
  rememberTables();
  settingChanged();
}

/**
 * The dates show whether a table is the past or the future better than its name does.
 * @param {Answer} answer
 * @returns {boolean} whether a guess has changed
 */
function correctGuess({ warnings = [], items, periods = [], tables: read }) {
  const isNew = (/** @type {import("./answer.js").Plan} */ plan) =>
    plan.notes?.some(({ code }) => code === "no_history");
  const kind = !read.history && periods.length === 1 && warnings.some(({ code }) => code === "past_demand")
    ? "history" : !read.demand && 2 * items.filter(isNew).length > items.length &&
      warnings.some(({ code, table }) => code === "skipped_rows" && table === "history") ? "demand" : "";
  const table = tables.find((one) => one.isGuess && ["history", "demand", "workbook"].includes(one.kind));
  const isOnlyTable = table?.kind !== "workbook" || Object.keys(read).length === tables.length;
  if (kind && table && isOnlyTable) {
    setKind(table, kind);
  }
  return Boolean(kind && table && isOnlyTable);
}

/**
 * Asks again until no guess and no remembered choice is in the way.
 * @param {import("./service.js").Errand} errand
 * @returns {Promise<[FormData, Answer]>}
 */
async function plan(errand) {
  const form = new FormData();
  addTables(form);
  addSettings(form, form.has("history") || (form.has("workbook") && !form.has("demand")));
  form.append("compare", "lot_for_lot");
  try {
    const answer = await (await post("plan/tables", form, errand)).json();
    return correctGuess(answer) ? await plan(errand) : [form, answer];
  } catch (error) {
    if (error instanceof Fault && error.problem && forgetStaleChoice(error.problem)) {
      return plan(errand);
    }
    throw error;
  }
}

/** @param {string[]} dates the periods' first days, of which the first period may be short */
function periodOf(dates) {
  const days = (Date.parse(dates[dates.length - 1]) - Date.parse(dates[dates.length - 2])) / 864e5;
  return setting("period").value || (days > 7 ? "month" : days > 1 ? "week" : "day");
}

/** @param {import("./service.js").Errand} errand */
async function update(errand) {
  part("catalogue").hidden ||= tables.length === 0;
  part("welcome").hidden = tables.length > 0;
  part("working").hidden = tables.length === 0;
  if (tables.length === 0) {
    showTables({}, changed);
    return;
  }
  if (!tables.some(({ kind }) => ["demand", "history", "workbook"].includes(kind))) {
    throw new Fault("One table must be the past sales or the future demand. Add it, or say which one it is.");
  }
  const [form, answer] = await plan(errand);
  /** @type {(format: string, replay?: number) => Promise<Response>} */
  const ask = (format, replay = 0) => {
    const asked = new FormData();
    form.forEach((value, name) => asked.append(name, value));
    Object.entries({ format, replay, brief: replay > 0 }).forEach(([name, value]) => asked.set(name, `${value}`));
    return post("plan/tables", asked, errand);
  };
  /** @type {Promise<any> | undefined} */
  let request;
  const period = periodOf(answer.periods ?? []);
  /** @param {import("./answer.js").Plan} one */
  const open = (one) => {
    request ??= ask("request").then((response) => response.json());
    showItem(one, request.then(({ items }) => items[answer.items.indexOf(one)]).catch(() => ({})),
      answer.periods, period);
  };
  rememberTables();
  showTables(answer.tables, changed);
  part("doubts").replaceChildren(...warningsOf(answer).map((warning) =>
    make("div.doubt", ...describeProblem(warning, true, changed))));
  showOverview(answer, setting("demand_continues").checked || answer.items.some((one) => one.forecast), open);
  showItems(answer.items, open);
  offerReplay(answer.tables.history && period, async (periods) => (await ask("json", periods)).json(),
    errand.signal);
  for (const [id, format] of [["save", "xlsx"], ["save-csv", "csv"]]) {
    part(id).onclick = async () => {
      part("working").hidden = false;
      try {
        download(await (await ask(format)).blob(), `orders.${format}`);
        errand.settle();
      } catch {
        showQuestion(errand.signal.aborted ? undefined : new Fault("The download failed. Try again."));
      }
    };
  }
  part("catalogue").hidden = false;
}

/** @param {Fault} [fault] without one, the last is cleared */
function showQuestion(fault) {
  const problem = fault?.problem ?? { detail: fault?.message ?? "" };
  part("working").hidden = true;
  if (wasAdded && part("outcome").offsetTop > innerHeight / 2) {
    part("outcome").scrollIntoView();
  }
  wasAdded = false;
  document.querySelector("[data-field][aria-invalid]")?.removeAttribute("aria-invalid");
  part("question").replaceChildren(...!fault ? [] : [
    make("h2", problem.choices ? "One question" : "No plan for these tables"),
    ...describeProblem(problem, false, changed)]);
  if (fault) {
    showTables({}, changed);
    setting(problem.field ?? "")?.setAttribute("aria-invalid", "true");
  }
}

async function loadExample() {
  const files = await Promise.all(EXAMPLE_TABLES.map(async (name) =>
    (await fetch(`page/example/${name}.csv`)).blob()));
  tables.length = 0;
  tables.push(...EXAMPLE_TABLES.map((kind, i) =>
    ({ kind, name: `${kind}.csv`, content: files[i], isGuess: false, isExample: true })));
  resetSettings(EXAMPLE_SETTINGS);
  wasAdded = true;
  changed();
}

/**
 * The user's own files take the example's place, and its made-up costs go with it.
 * @param {Iterable<File> | null | undefined} files
 */
function addFiles(files) {
  if (tables.some((table) => table.isExample)) {
    tables.length = 0;
    resetSettings(ownSettings());
  }
  [...files ?? []].forEach((file) => addTable(file.name, file));
  wasAdded = true;
  changed();
}

/** A table may be pasted anywhere in the view, but into a field goes what is one line. */
function listenForTables() {
  const picker = /** @type {HTMLInputElement} */ (part("files"));
  const isShown = () => !part("catalogue-view").hidden;
  part("choose").onclick = () => picker.click();
  picker.onchange = () => {
    addFiles(picker.files);
    picker.value = "";
  };
  /** @param {string} text */
  const addText = (text) => addFiles([new File([text], `Pasted table ${tables.length + 1}`)]);
  const box = /** @type {HTMLTextAreaElement} */ (part("paste"));
  box.onchange = () => {
    addText(box.value);
    box.value = "";
  };
  document.addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (isShown() && /\S\s*[\r\n]\s*\S/.test(text)) {
      event.preventDefault();
      addText(text);
    }
  });
  document.addEventListener("dragover", (event) => isShown() && event.preventDefault());
  document.addEventListener("drop", (event) => {
    if (isShown()) {
      event.preventDefault();
      addFiles(event.dataTransfer?.files);
    }
  });
}

/** Returns a function that plans again after a pause. */
export function openCatalogue() {
  refresh = follower(part("catalogue"), update, showQuestion);
  recallTables();
  recallSettings();
  listenForTables();
  part("example").onclick = part("first-example").onclick = loadExample;
  part("settings").addEventListener("input", () => settingChanged(TYPING_PAUSE));
  part("settings").addEventListener("submit", (event) => event.preventDefault());
  part("forecast-legend").before(Object.assign(part("legend").cloneNode(true), { id: "plan-legend" }));
  return refresh;
}
