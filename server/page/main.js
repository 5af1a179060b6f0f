// Asks the service whenever a field changes.
import { drawChart } from "./chart.js";
import { Fault, addTier, field, part, readItem, showFault, withoutRules } from "./form.js";
import { ERP_RULES, showPlan } from "./result.js";
import { curlLine, ordersAsCsv } from "./text.js";

const TYPING_PAUSE = 120;
const BUSY_PAUSE = 1000;

/** @type {{demand: number[], plan: import("./result.js").Plan} | undefined} */
let shown;
let asking = new AbortController();
let timer = 0;

/** @param {{detail: string, pointer?: string}} problem */
function faultOf({ detail, pointer = "" }) {
  return new Fault(detail, pointer.replace(/^(\/items\/0)?\/?/, ""));
}

/**
 * @param {string} route
 * @param {object} request
 * @param {AbortSignal} signal
 */
async function post(route, request, signal) {
  const token = field("token").value.trim();
  if (/[^ -~]/.test(token)) {
    throw new Fault("A token has only plain ASCII characters.", "token");
  }
  const response = await fetch(route, {
    method: "POST", body: JSON.stringify(request), signal,
    headers: token ? { Authorization: `Bearer ${token}` } : {},
  });
  if (response.status === 401) {
    if (part("token-field").hidden) {
      part("token-field").hidden = false;
      field("token").focus();
    }
    throw new Fault(token ? "The token is wrong." : "Enter the token.", "token");
  }
  if (response.status === 503) {
    updateAfter(BUSY_PAUSE);
    settle(new Fault("The service is busy. Trying again…"));
    signal.throwIfAborted();
  }
  const answer = await response.json();
  if (!response.ok) {
    throw faultOf(answer);
  }
  return answer;
}

/** @param {AbortSignal} signal */
async function update(signal) {
  const item = readItem();
  const request = { items: [item], compare: Object.keys(ERP_RULES) };
  const plan = (await post("plan", request, signal)).items[0];
  if (plan.error) {
    throw faultOf(plan.error);
  }
  const plain = withoutRules(item);
  showPlan(plan, plain && (await post("solve", plain, signal)).argmin_chain);
  part("curl").textContent =
    curlLine(new URL("plan", location.href).href, request, !part("token-field").hidden);
  part("copy").textContent = "Copy";
  part("result").hidden = false;
  shown = { demand: item.demand, plan };
  redraw();
}

/** @param {Fault} [fault] */
function settle(fault) {
  showFault(fault);
  // The last plan stays in view, but cannot be taken for the plan of this input.
  part("result").classList.toggle("stale", Boolean(fault));
  part("result").inert = Boolean(fault);
  part("result").ariaBusy = "false";
}

/** @param {number} pause */
function updateAfter(pause) {
  asking.abort();
  asking = new AbortController();
  const { signal } = asking;
  part("result").ariaBusy = "true";
  clearTimeout(timer);
  timer = setTimeout(() => update(signal).then(() => settle(), (error) => {
    if (!signal.aborted) {
      settle(error instanceof Fault ? error : new Fault("The service does not answer."));
    }
  }), pause);
}

function redraw() {
  if (shown) {
    drawChart(part("chart"), shown.demand, shown.plan);
  }
}

function download() {
  if (shown) {
    const href = URL.createObjectURL(
      new Blob([ordersAsCsv(shown.plan.id ?? "", shown.plan.orders)], { type: "text/csv" }));
    Object.assign(document.createElement("a"), { href, download: "orders.csv" }).click();
    URL.revokeObjectURL(href);
  }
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

const changed = () => updateAfter(TYPING_PAUSE);
part("form").addEventListener("input", changed);
part("form").addEventListener("submit", (event) => event.preventDefault());
part("add-tier").addEventListener("click", () => addTier(changed));
part("download").addEventListener("click", download);
part("copy").addEventListener("click", copy);
new ResizeObserver(redraw).observe(part("chart"));
updateAfter(0);
