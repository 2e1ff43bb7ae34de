// Building the panels. Everything goes in as text nodes.

import { attributeTexts, hasName, LONGEST_TEXT, MOST_ATTRIBUTES, shortened } from "./plan/described.js";
import { number, present } from "./plan/words.js";
import { select } from "./store.js";

export const [MOST_LINES, FEW_LINES] = [200, 6];

/** @param {string} id */
export const part = (id) => document.getElementById(id);

/** @param {string} id */
export const inputPart = (id) => /** @type {HTMLInputElement} */ (part(id));

/** @param {string} id */
export const menuPart = (id) => /** @type {HTMLSelectElement} */ (part(id));

/** @template {keyof HTMLElementTagNameMap} T @param {T} tag @param {string} className @param {...Child} children */
export function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...present(children));
  return made;
}

// A new version draws the lists anew, and that must not cost a keyboard its place.
/** @param {string} id @param {...Child} children */
export function fill(id, ...children) {
  const holder = part(id);
  const focused = holder.contains(document.activeElement) ? document.activeElement : null;
  holder.replaceChildren(...present(children));
  if (!focused || focused.isConnected) return;
  const isTheSame = (/** @type {Element} */ other) =>
    focused.id ? other.id === focused.id : other.textContent === focused.textContent;
  /** @type {HTMLElement} */ ([...holder.querySelectorAll(focused.tagName)].find(isTheSame))?.focus({
    preventScroll: true,
  });
}

/** @param {Child} label @param {string} className @param {() => void} action @param {string} [id] */
export function button(label, className, action, id) {
  return Object.assign(element("button", className, label), { type: "button", onclick: () => action() }, id && { id });
}

/** @param {string} title @param {() => void} close */
export function closingHeading(title, close) {
  return element("h2", "", title, Object.assign(button("\u00d7", "close", close), { ariaLabel: "Close" }));
}

/**
 * The first items, and a button for more. `around` gives the button a fitting place, as in a table.
 * @template T @param {T[]} items @param {(item: T, position: number) => HTMLElement} lineFor
 * @param {(more: Child[]) => HTMLElement} around @returns {HTMLElement[]}
 */
export function listed(items, lineFor, most = MOST_LINES, around = (more) => element("p", "quiet", ...more), from = 0) {
  const lines = items.slice(from, from + most).map((item, k) => lineFor(item, from + k));
  const rest = items.length - from - most;
  if (rest <= 0) return lines;
  const showMore = () => last.replaceWith(...listed(items, lineFor, MOST_LINES, around, from + most));
  const last = around([`and ${number(rest)} more `, button("Show", "link", showMore)]);
  return [...lines, last];
}

/** @param {Child} title @param {string} amount @param {Child} detail @param {() => void} action */
export function lineButton(title, amount, detail, action) {
  const line = button(element("b", "", title), "line", action);
  line.append(element("span", "", amount), element("small", "", detail));
  return line;
}

/** @param {Described} thing */
export const titleOf = (thing) =>
  hasName(thing) ? element("span", "", thing.id, element("span", "name", ` ${shortened(thing.name)}`)) : thing.id;

/** @param {string} className @param {string} text */
export function foldedParagraph(className, text) {
  const unfold = () => paragraph.replaceChildren(text);
  const paragraph = element(
    "p",
    className,
    shortened(text, LONGEST_TEXT),
    ...(text.length > LONGEST_TEXT ? [" ", button("Show", "link", unfold)] : []),
  );
  return paragraph;
}

/** @param {Described["attributes"]} attributes */
export const attributeParagraphs = (attributes) =>
  listed(attributeTexts(attributes), (text) => foldedParagraph("quiet attribute", text), MOST_ATTRIBUTES);

// Unlike a button, a link wraps with the sentence.
/** @param {Activity} activity */
export function linkTo(activity) {
  const link = Object.assign(element("a", "", activity.id), { href: "#" });
  link.onclick = (event) => {
    event.preventDefault();
    select(activity);
  };
  return link;
}
