// What the plans would have done over the user's own last half year, beside their ERP's rule.
import { make, part, row } from "./dom.js";
import { Fault } from "./service.js";
import { counted, money, quantity, share } from "./text.js";
import { inWords } from "./labels.js";

/** @typedef {import("./answer.js").Answer} Answer */

/** @type {Record<string, number>} */
const HALF_A_YEAR = { day: 182, week: 26, month: 6 };

/** @type {[string, string, (value: number) => string][]} */
const FIGURES = [
  ["fill_rate", "Sales served from stock", share],
  ["mean_daily_stock", "Mean daily stock, units", (units) => quantity(Math.round(units))],
  ["mean_stock_value", "Its value", money],
  ["orders", "Order lines", quantity],
  ["deliveries", "Deliveries", quantity],
  ["cost", "Cost, without the goods", money],
];

/**
 * A short history is replayed over fewer periods.
 * @param {(periods: number) => Promise<Answer>} ask
 * @param {number} periods
 * @returns {Promise<Answer>}
 */
const askForReplay = (ask, periods) => ask(periods).catch((error) =>
  (periods > 1 && error.problem?.field === "replay" && error.problem.code === "out_of_range"
    ? askForReplay(ask, Math.floor(periods / 2)) : Promise.reject(error)));

/**
 * @param {NonNullable<Answer["replay"]>} replay
 * @param {string} period
 */
function describeReplay({ periods, lotsize, reorder_point: rule }, period) {
  return [
    make("table", make("thead", make("tr", ...[`The last ${counted(periods, period)}`, "lotsize",
      "Reorder point"].map((words) => make("th", words)))),
    make("tbody", ...FIGURES.filter(([key]) => key in lotsize).map(([key, words, show]) =>
      row([words, show(lotsize[key]), show(rule[key])])))),
    make("p.note", `Each ${period} was planned from the sales before it alone. The reorder point is ` +
      "the usual ERP rule, with its safety factor set in hindsight to serve as much."),
  ];
}

/**
 * @param {string | undefined} period of the plan; none if it has no history
 * @param {(periods: number) => Promise<Answer>} ask
 * @param {AbortSignal} signal
 */
export function offerReplay(period, ask, signal) {
  const [start, result] = [/** @type {HTMLButtonElement} */ (part("replay")), part("replay-result")];
  part("replay-card").hidden = !period;
  result.replaceChildren();
  start.disabled = false;
  start.onclick = async () => {
    start.disabled = true;
    result.replaceChildren(make("p.note", "Planning each period in turn…"));
    const shown = await askForReplay(ask, HALF_A_YEAR[period ?? ""]).then(
      ({ replay }) => (replay ? describeReplay(replay, period ?? "") : []),
      (error) => [make("p", error instanceof Fault ? inWords(error.message) : "The service does not answer.")]);
    if (!signal.aborted) {
      result.replaceChildren(...shown);
      start.disabled = false;
    }
  };
}
