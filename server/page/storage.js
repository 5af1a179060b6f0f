// Keeps the input over a reload. It lasts as long as the tab does, and never holds the token.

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
