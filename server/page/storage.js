// Keeps the input over a reload, for as long as the tab lasts, and the preferences for longer.
// Neither ever holds the token.

/**
 * @typedef {object} Choices for one kind of table
 * @property {Record<string, string>} told the roles that the user chose, by header
 * @property {Record<string, string>} where the rows to take, by header, as in "=Open,Confirmed"
 * @property {string} [sheet]
 *
 * @typedef {object} Preferences they hold nothing of a table but headers and statuses
 * @property {number} version of this format
 * @property {Record<string, string>} settings by the service's field
 * @property {Record<string, string>} kinds that the user chose, by the file's name
 * @property {Record<string, Choices>} choices by kind
 */

const VERSION = 1;

/** @returns {Preferences} */
function loadPreferences() {
  const none = { version: VERSION, settings: {}, kinds: {}, choices: {} };
  try {
    return { ...none, ...JSON.parse(localStorage.getItem("lotsize") ?? "{}") };
  } catch {
    return none;
  }
}

/** Keys that a later version has added stay as they are. */
export const preferences = loadPreferences();

export function savePreferences() {
  try {
    localStorage.setItem("lotsize", JSON.stringify(preferences));
  } catch {
    // The browser allows no storage, or has no room.
  }
}

/** @param {string} name */
export function recall(name) {
  try {
    return JSON.parse(sessionStorage.getItem(name) ?? "null");
  } catch {
    return null;
  }
}

/**
 * What is too large is forgotten, so that a reload cannot bring back something older.
 * @param {string} name
 * @param {unknown} value
 */
export function remember(name, value) {
  try {
    sessionStorage.removeItem(name);
    sessionStorage.setItem(name, JSON.stringify(value));
  } catch {
    // The browser allows no storage, or has no room.
  }
}

/** @param {HTMLElement} form */
const controlsOf = (form) => /** @type {HTMLInputElement[]} */ (
  [...form.querySelectorAll("input:not([type=file]), textarea, select")]);

/** @param {HTMLElement} form */
export const valuesOf = (form) =>
  controlsOf(form).map((control) => (control.type === "checkbox" ? control.checked : control.value));

/**
 * @param {HTMLElement} form
 * @param {(string | boolean)[]} values
 */
export function restore(form, values) {
  const controls = controlsOf(form);
  (values.length === controls.length ? controls : []).forEach((control, i) => {
    Object.assign(control, control.type === "checkbox" ? { checked: values[i] } : { value: values[i] });
    const isDefault = control.tagName === "SELECT" ? !control.value : !values[i];
    control.closest("details")?.toggleAttribute("open", !isDefault || control.closest("details")?.open);
  });
}
