// The view of a whole catalogue. It plans again whenever a table or a setting changes.
import { button, download, make, part } from "./dom.js";
import { byPeriod, showItem, showItems } from "./item_list.js";
import { recall, remember, restore, valuesOf } from "./storage.js";
import { showOverview } from "./overview.js";
import { Fault, follower, post } from "./service.js";
import { addTable, recallTables, rememberTables, showTables, tables, tell } from "./tables.js";
import { day } from "./text.js";
import { inWords, placeOf } from "./labels.js";

const TYPING_PAUSE = 400;
const EXAMPLE_TABLES = ["sales", "items", "stock", "receipts", "prices", "suppliers"];
const EXAMPLE_SETTINGS = {
  start: "2027-03-01", period: "week", working_days: "mon-fri", fixed_cost: "5",
  annual_carrying_rate: "30%",
};
/** @type {Record<string, string>} */
const ANSWERS = {
  point: "Point: 1,200.5", comma: "Comma: 1.200,5", dmy: "Day first: 31/01", mdy: "Month first: 01/31",
};

/** @param {string} name */
const setting = (name) =>
  /** @type {HTMLInputElement} */ (document.querySelector(`[data-field="${name}"]`));

/** @type {(pause: number) => void} */
let refresh;

/** On a narrow screen the outcome lies below the form, where it would go unseen. */
let wasAdded = false;

function settingChanged(pause = 0) {
  remember("settings", valuesOf(part("settings")));
  part("working").hidden = tables.length === 0;
  refresh(pause);
}

function changed() {
  rememberTables();
  settingChanged();
}

function readForm() {
  const form = new FormData();
  for (const { kind, name, content, told } of tables) {
    form.append(kind, content, name);
    Object.entries(told).forEach(([header, role]) =>
      form.append("column", `${kind}.${role}=${header}`));
  }
  for (const control of /** @type {NodeListOf<HTMLInputElement>} */ (
    document.querySelectorAll("[data-field]"))) {
    const counts = control.type !== "checkbox" || control.checked;
    form.append(control.dataset.field ?? "", counts ? control.value : "");
  }
  form.append("compare", "lot_for_lot");
  return form;
}

/**
 * The last day of a calendar's last period.
 * @param {{period: string}} calendar
 * @param {string} first that period's first day
 */
function lastDay({ period }, first) {
  const date = new Date(first);
  return new Date(period === "month" ? date.setUTCMonth(date.getUTCMonth() + 1, 0) :
    date.setUTCDate(date.getUTCDate() + (period === "week" ? 6 : 0))).toISOString().slice(0, 10);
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
  if (tables.every((table) => table.kind !== "demand")) {
    throw new Fault("One table must be the demand. Add it, or say which one it is.");
  }
  const form = readForm();
  /** @param {string} format */
  const ask = (format) => {
    form.set("format", format);
    return post("plan/tables", form, errand);
  };
  /** @type {import("./answer.js").Answer} */
  const answer = await (await ask("json")).json();
  /** @type {Promise<any> | undefined} */
  let request;
  /** @param {import("./answer.js").Plan} plan */
  const open = (plan) => {
    request ??= ask("request").then((response) => response.json());
    const dates = answer.periods ?? [];
    showItem(plan, request.then(({ calendar, items }) => (plan.error ? [] :
      byPeriod(items[answer.items.indexOf(plan)].demand, plan.plan.length, dates,
        calendar ? lastDay(calendar, dates[dates.length - 1]) : ""))).catch(() => []), answer.periods);
  };
  showTables(answer.tables, changed);
  showOverview(answer, setting("demand_continues").checked, open);
  showItems(answer.items, open);
  part("save").onclick = async () => {
    part("working").hidden = false;
    try {
      download(await (await ask("csv")).blob(), "orders.csv");
      errand.settle();
    } catch {
      showQuestion(errand.signal.aborted ? undefined : new Fault("The download failed. Try again."));
    }
  };
  part("catalogue").hidden = false;
}

/**
 * @param {string} name a field of the service
 * @param {string} value
 */
function answerButton(name, value) {
  const [, kind, role, header] = /^(\w+)\.(\w+)=(.*)$/s.exec(value) ?? [];
  const table = name === "column" && tables.find((one) => one.kind === kind);
  const words = table ? `${role === "ignore" ? "Leave out " : ""}${header}` :
    ANSWERS[value] ?? `Start on ${day(value)}`;
  return button(words, () => {
    if (table) {
      tell(table, header, role);
    } else {
      setting(name).value = value;
    }
    changed();
  });
}

/** @param {Fault} [fault] without one, the last is cleared */
function showQuestion(fault) {
  const problem = fault?.problem ?? { detail: "" };
  const today = new Date(Date.now() - 60000 * new Date().getTimezoneOffset()).toISOString();
  const choices = [...problem.field === "start" && problem.choices ? [today.slice(0, 10)] : [],
    ...problem.choices ?? []];
  part("working").hidden = true;
  if (wasAdded && part("outcome").offsetTop > innerHeight / 2) {
    part("outcome").scrollIntoView();
  }
  wasAdded = false;
  document.querySelector("[data-field][aria-invalid]")?.removeAttribute("aria-invalid");
  part("question").replaceChildren(...!fault ? [] : [
    make("h2", choices.length > 0 ? "One question" : "No plan for these tables"),
    make("p.note", placeOf(problem)), make("p", inWords(fault.message)),
    make("div.buttons", ...choices.map((value) => answerButton(problem.field ?? "", value)))]);
  if (fault) {
    showTables({}, changed);
    setting(problem.field ?? "")?.setAttribute("aria-invalid", "true");
  }
}

async function loadExample() {
  const files = await Promise.all(EXAMPLE_TABLES.map(async (name) =>
    (await fetch(`page/example/${name}.csv`)).blob()));
  tables.length = 0;
  EXAMPLE_TABLES.forEach((name, i) => addTable(`${name}.csv`, files[i]));
  /** @type {HTMLFormElement} */ (part("settings")).reset();
  Object.entries(EXAMPLE_SETTINGS).forEach(([name, value]) => (setting(name).value = value));
  wasAdded = true;
  changed();
}

/** @param {FileList | null | undefined} files */
function addFiles(files) {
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
  const addText = (text) => {
    addTable(`Pasted table ${tables.length + 1}`, new Blob([text]));
    wasAdded = true;
    changed();
  };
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
  restore(part("settings"), recall("settings") ?? []);
  listenForTables();
  part("example").onclick = part("first-example").onclick = loadExample;
  part("settings").addEventListener("input", () => settingChanged(TYPING_PAUSE));
  part("settings").addEventListener("submit", (event) => event.preventDefault());
  part("detail-plan").insertBefore(part("legend").cloneNode(true), part("detail-chart").nextSibling);
  part("detail-plan").querySelector("#legend")?.removeAttribute("id");
  return refresh;
}
