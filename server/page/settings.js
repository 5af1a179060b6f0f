// The catalogue's settings, which are the service's fields.
import { preferences, recall, remember, savePreferences } from "./storage.js";

/** These belong to one week's run, so they last only as long as the tab. */
const DATES = ["start", "end"];
const SHARES = ["annual_carrying_rate", "fill_rate"];

const controls = () => /** @type {HTMLInputElement[]} */ (
  [...document.querySelectorAll("[data-field]")]);

/** @param {string} name */
export const setting = (name) =>
  /** @type {HTMLInputElement} */ (document.querySelector(`[data-field="${name}"]`));

export const today = () =>
  new Date(Date.now() - 60000 * new Date().getTimezoneOffset()).toISOString().slice(0, 10);

/** @param {Record<string, string>} values */
export function applySettings(values) {
  for (const control of controls()) {
    const value = values[control.dataset.field ?? ""];
    if (value !== undefined) {
      Object.assign(control, control.type === "checkbox" ? { checked: value !== "" } : { value });
      const details = control.closest("details");
      details?.toggleAttribute("open", details.open || value !== "");
    }
  }
}

/** @returns {Record<string, string>} */
const readSettings = () => Object.fromEntries(controls().map((control) =>
  [control.dataset.field, control.type !== "checkbox" || control.checked ? control.value : ""]));

/** @param {boolean} isOwn false for the example, which must not become the user's preferences */
export function rememberSettings(isOwn) {
  const values = readSettings();
  remember("fields", values);
  if (isOwn) {
    Object.entries(values).filter(([name]) => !DATES.includes(name))
      .forEach(([name, value]) => (preferences.settings[name] = value));
    savePreferences();
  }
}

/** @param {Record<string, string>} values all others become empty */
export function resetSettings(values) {
  applySettings({ ...Object.fromEntries(Object.keys(readSettings()).map((name) => [name, ""])), ...values });
}

export const ownSettings = () => ({ ...preferences.settings, start: today() });

export const recallSettings = () => applySettings(recall("fields") ?? ownSettings());

/**
 * A share above 1 is a percentage, whether or not it has its sign.
 * @param {FormData} form
 * @param {boolean} hasHistory
 */
export function addSettings(form, hasHistory) {
  for (const [name, value] of Object.entries(readSettings())) {
    const isPercent = SHARES.includes(name) && Number(value.replace(",", ".")) > 1;
    form.append(name, name === "fill_rate" && !hasHistory ? "" : value + (isPercent ? "%" : ""));
  }
}
