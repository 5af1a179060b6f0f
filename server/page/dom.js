// Finds and makes elements. Text only ever goes in as text.

/** @param {string} id */
export const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} name */
export const field = (name) =>
  /** @type {HTMLInputElement} */ (document.getElementsByName(name)[0]);

/**
 * @param {string} tag perhaps with classes, as in "p.note"
 * @param {...(Node | string)} children
 */
export function make(tag, ...children) {
  const [name, ...classes] = tag.split(".");
  const node = document.createElement(name);
  node.classList.add(...classes);
  node.append(...children);
  return node;
}

/** @param {(Node | string)[]} cells */
export const row = (cells) => make("tr", ...cells.map((cell) => make("td", cell)));

/**
 * @param {string} text
 * @param {() => void} action
 */
export function button(text, action, tag = "button") {
  return Object.assign(make(tag, text), { type: "button", onclick: action });
}

/**
 * @param {string} label for screen readers
 * @param {[string, string][]} options each a value and its words
 * @param {string} value
 * @param {(value: string) => void} changed
 */
export function choice(label, options, value, changed) {
  const select = /** @type {HTMLSelectElement} */ (
    make("select", ...options.map(([key, words]) => new Option(words, key, false, key === value))));
  select.ariaLabel = label;
  select.onchange = () => changed(select.value);
  return select;
}

/**
 * Shows the first few entries, so that a list of any length stays quick.
 * @template T
 * @param {HTMLElement} list
 * @param {T[]} entries
 * @param {(entry: T) => Node} show
 * @param {number} first how many at first
 * @returns {HTMLElement} a line with the count and a button for more, to put below the list
 */
export function showSome(list, entries, show, first) {
  const count = make("span");
  const line = make("p.note.more", count);
  /** @param {number} most */
  const showUpTo = (most) => {
    list.append(...entries.slice(list.children.length, most).map(show));
    count.textContent =
      `${list.children.length.toLocaleString()} of ${entries.length.toLocaleString()}`;
    line.hidden = list.children.length === entries.length;
  };
  line.append(button("Show more", () => showUpTo(list.children.length + 25 * Math.min(first, 8))));
  list.replaceChildren();
  showUpTo(first);
  return line;
}

/**
 * @param {Blob} content
 * @param {string} name
 */
export function download(content, name) {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  URL.revokeObjectURL(href);
}
