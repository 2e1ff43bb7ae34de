// Building the panels. Everything goes in as text nodes.

const MOST_LINES = 200;
const part = (id) => document.getElementById(id);
// The chart writes numbers in every frame, and toLocaleString would make a formatter for each.
const number = new Intl.NumberFormat("en-GB").format;
const counted = (count, one, many = `${one}s`) => `${number(count)} ${count === 1 ? one : many}`;
const unitsText = (units) => counted(units, "unit");
const isDownText = (name, units) => units ? `${unitsText(units)} of ${name} ${units === 1 ? "is" : "are"} down` : `${name} is down`;
const capitalised = (text) => text[0].toUpperCase() + text.slice(1);
// The engine's messages give each time as a number too, and name the field at fault. Those are for programs.
const plainly = (message) => message.replace(/-?\d+ \((\w{3} \d\d \w{3}(?: \d{4})? \d\d:\d\d)\)/g, "$1").replace(/(^|; )data\.[\w.[\]]+: /g, "$1");
const present = (children) => children.filter((child) => child || child === 0);

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...present(children));
  return made;
}

const fill = (id, ...children) => part(id).replaceChildren(...present(children));

function button(label, className, action, id) {
  return Object.assign(element("button", className, label), { type: "button", onclick: action }, id && { id });
}

function closingHeading(title, close) {
  return element("h2", "", title, Object.assign(button("\u00d7", "close", close), { ariaLabel: "Close" }));
}

// The first items, and a button for more. `around` gives the button a fitting place, as in a table.
function listed(items, lineFor, most = MOST_LINES, around = (more) => element("p", "quiet", ...more), from = 0) {
  const lines = items.slice(from, from + most).map((item, k) => lineFor(item, from + k)), rest = items.length - from - most;
  if (rest <= 0) return lines;
  const showMore = () => last.replaceWith(...listed(items, lineFor, MOST_LINES, around, from + most));
  const last = around([`and ${number(rest)} more `, button("Show", "link", showMore)]);
  return [...lines, last];
}

function lineButton(title, amount, detail, action) {
  const line = button(element("b", "", title), "line", action);
  line.append(element("span", "", amount), element("small", "", detail));
  return line;
}

// The bar under the header. It stays until the planner acts, so that a busy floor's updates cannot wipe it.
function notify(message, ...buttons) {
  fill("notice", element("span", "", message), ...buttons);
  part("notice").hidden = message === null;
}
