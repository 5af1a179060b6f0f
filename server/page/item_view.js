// The view of one item. It asks the service whenever a field changes.
import { drawChart } from "./chart.js";
import { download, part } from "./dom.js";
import { LISTS, addRow, readRequest, showFault, withoutRules } from "./form.js";
import { recall, remember, restore, valuesOf } from "./storage.js";
import { ERP_RULES, showPlan } from "./result.js";
import { faultOf, follower, post } from "./service.js";
import { curlLine, ordersAsCsv } from "./text.js";

const TYPING_PAUSE = 120;

/** @type {{demand: number[], plan: import("./answer.js").Plan, dates?: string[]} | undefined} */
let shown;

function redraw() {
  if (shown) {
    drawChart(part("chart"), shown.demand, shown.plan, shown.dates);
  }
}

/** @param {import("./service.js").Errand} errand */
async function update(errand) {
  /** @type {(route: string, body: object) => Promise<any>} */
  const ask = async (route, body) => (await post(route, JSON.stringify(body), errand)).json();
  const request = { ...readRequest(), compare: Object.keys(ERP_RULES) };
  const [item] = request.items;
  const { items: [plan], periods } = await ask("plan", request);
  if (plan.error) {
    throw faultOf(plan.error);
  }
  const plain = !request.calendar && withoutRules(item);
  showPlan(plan, Boolean(item.demand_continues),
    plain ? (await ask("solve", plain)).argmin_chain : undefined);
  part("curl").textContent =
    curlLine(new URL("plan", location.href).href, request, !part("token-field").hidden);
  part("copy").textContent = "Copy";
  part("result").hidden = false;
  shown = { demand: item.demand, plan, dates: periods };
  redraw();
}

async function copy() {
  getSelection()?.selectAllChildren(part("curl"));
  try {
    await navigator.clipboard.writeText(part("curl").textContent ?? "");
    part("copy").textContent = "Copied";
  } catch {
    // Browsers offer the clipboard only on HTTPS and localhost.
    part("copy").textContent = "Press Ctrl+C";
  }
}

/** Returns a function that plans again after a pause. */
export function openItemView() {
  const form = part("form");
  const refresh = follower(part("result"), update, showFault);
  const changed = () => {
    remember("item", {
      rows: LISTS.map((list) => part(`${list}s`).children.length), values: valuesOf(form),
    });
    refresh(TYPING_PAUSE);
  };
  const kept = recall("item");
  LISTS.forEach((list, i) => {
    Array.from({ length: kept?.rows[i] ?? 0 }, () => addRow(list, changed));
    part(`add-${list}`).onclick = () => addRow(list, changed).querySelector("input")?.focus();
  });
  restore(form, kept?.values ?? []);
  form.addEventListener("input", changed);
  form.addEventListener("submit", (event) => event.preventDefault());
  part("download").onclick = () => shown && download(
    new Blob([ordersAsCsv(shown.plan.id ?? "", shown.plan.orders)], { type: "text/csv" }),
    "orders.csv");
  part("copy").onclick = copy;
  new ResizeObserver(redraw).observe(part("chart"));
  return refresh;
}
