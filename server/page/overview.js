// Shows a catalogue's purchase orders, what needs attention, and its totals.
import { findings, purchaseOrders, totals } from "./summary.js";
import { button, make, part, row, showSome } from "./dom.js";
import { arrivalOf, counted, money, quantity, releaseOf, share } from "./text.js";

/**
 * @typedef {import("./answer.js").Plan} Plan
 * @typedef {(plan: Plan) => void} Opener
 */

/** @param {Plan} plan */
export const idOf = ({ id, location }) => (location === undefined ? `${id}` : `${id} at ${location}`);

/** @type {(plan: Plan, open: Opener) => HTMLElement} */
export const linkTo = (plan, open) => button(idOf(plan), () => open(plan), "button.link");

/** @param {string} [supplier] */
const titleOf = (supplier = "No supplier named") =>
  (/\p{L}/u.test(supplier) ? supplier : `Supplier ${supplier}`);

/** @param {import("./summary.js").PurchaseOrder} purchase */
function againstMinimum({ value, minimum, fee }) {
  if (!minimum) {
    return [];
  }
  const isShort = value < minimum * (1 - 1e-12);
  const words = !isShort ? `Meets the minimum of ${money(minimum)}` :
    `${money(minimum - value)} below the minimum of ${money(minimum)}` +
    (fee ? `; the fee is ${money(fee)}` : "");
  const bar = make("span");
  bar.style.width = `${100 * Math.min(1, value / minimum)}%`;
  return [make(isShort ? "div.gauge.short" : "div.gauge", bar), make("p.note", words)];
}

/**
 * @param {import("./summary.js").PurchaseOrder} purchase
 * @param {Opener} open
 */
function showPurchase(purchase, open) {
  const { supplier, first, lines, value } = purchase;
  const place = lines[0].plan.location;
  const preposition = first.date ? "on" : first.label ? "in" : "in period";
  const body = make("tbody");
  const more = showSome(body, lines, ({ plan, order }) => row([
    make("span", linkTo(plan, open), " ", make("span.note", plan.name ?? "")),
    quantity(order.quantity), ...value ? [money(order.value ?? 0)] : []]), 5);
  return make("li.purchase",
    make("div.heading", make("h3", titleOf(supplier), place === undefined ? "" : `, location ${place}`),
      make("b", value ? money(value) : "")),
    make("p", make("b", `Release ${preposition} ${releaseOf(first)}`)),
    make("p.note", supplier ? `It arrives ${preposition} ${arrivalOf(first)}.` : ""),
    ...againstMinimum(purchase), make("table", body), more);
}

/**
 * @param {import("./answer.js").Answer} answer
 * @param {Opener} open
 */
function showPurchases(answer, open) {
  const all = purchaseOrders(answer);
  const seen = new Set();
  const next = all.filter(({ supplier, first, lines }) => {
    const account = JSON.stringify([supplier, lines[0].plan.location]);
    return (!seen.has(account) && seen.add(account)) || (first.release_date ?? "") < (answer.next_run ?? "");
  });
  /** @param {boolean} showsAll */
  const show = (showsAll) => {
    part("purchases-title").textContent =
      all.length === 0 ? "Nothing needs ordering" : showsAll ? "All purchase orders" : "Release first";
    part("purchases-more").replaceChildren(
      showSome(part("purchases"), showsAll ? all : next, (one) => showPurchase(one, open), 4));
    Object.assign(part("all-purchases"), {
      hidden: all.length === next.length, onclick: () => show(!showsAll),
      textContent: showsAll ? "Only the first" : `All ${quantity(all.length)}`,
    });
  };
  show(false);
}

/**
 * @param {import("./answer.js").Answer} answer
 * @param {boolean} continues whether the plan buys for demand beyond the last period
 */
function showTotals(answer, continues) {
  const total = totals(answer);
  const figures = [
    ["Total cost", money(answer.total_cost), `of which goods ${money(total.goods)}`],
    continues ? ["Saving", "–", "not comparable while demand goes on"] :
      ["Saving", money(total.saving), `${share(total.share)} less than ${total.against}, goods aside`],
    total.gap > 0
      ? ["Gap", money(Math.max(total.gap, 0.01)), continues
        ? "of a longer plan, which looks beyond the last day" : "the most that any plan could still save"]
      : answer.failed === answer.items.length || answer.warnings?.some(({ field }) => field === "fixed_cost")
        ? ["Gap", "–", "there is no plan with a cost to prove"]
        : ["Gap", "None", answer.items.some((plan) => plan.forecast) ? "proven best for the forecast" :
          continues ? "proven best if demand goes on as it was" : "proven to be the least cost"],
  ];
  part("totals").replaceChildren(...figures.map(([name, figure, note]) =>
    make("div", make("dt", name), make("dd", figure), make("dd.note", note))));
}

/**
 * @param {import("./answer.js").Answer} answer
 * @param {boolean} continues
 * @param {Opener} open
 */
export function showOverview(answer, continues, open) {
  showPurchases(answer, open);
  const found = findings(answer);
  part("attention-title").textContent =
    found.length > 0 ? `${counted(found.length, "thing")} to look at` : "Nothing needs attention";
  part("attention-more").replaceChildren(showSome(part("attention"), found, ({ kind, text, plan }) =>
    make("li", make(`span.tag.${kind}`, kind),
      make("span", ...plan ? [linkTo(plan, open), plan.name ? ` ${plan.name}: ` : ": "] : [],
        text)), 6));
  showTotals(answer, continues);
}
