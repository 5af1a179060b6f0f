// Shows the view that the address names.
import { openCatalogue } from "./catalogue.js";
import { field, part } from "./dom.js";
import { openItemView } from "./item_view.js";

const views = { item: openItemView(), catalogue: openCatalogue() };
const current = () => (location.hash === "#item" ? "item" : "catalogue");

function showView() {
  for (const name of Object.keys(views)) {
    part(`${name}-view`).hidden = name !== current();
    part(`${name}-link`).ariaCurrent = name === current() ? "page" : null;
  }
  views[current()](0);
}

field("token").addEventListener("input", () => views[current()](300));
addEventListener("hashchange", showView);
showView();
