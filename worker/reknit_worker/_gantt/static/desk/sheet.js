// One resource's dispatch list.

import { element, FEW_LINES, listed } from "../dom.js";
import { labelOf, LONGEST_TEXT, shortened, withNote } from "../plan/described.js";
import { downText } from "../plan/outages.js";
import { piecesText } from "../plan/pieces.js";
import { capitalised, number, present } from "../plan/words.js";

/**
 * @typedef {{heading: string, about: string, outages: Outage[], names: Map<string, string>}} Words
 * @typedef {Words & {clock: Clock, most: number}} Context
 */

/** @param {DispatchList} list @param {Context} context */
export function sheetOf({ next, gone }, { heading, about, outages, names, clock, most }) {
  const asRow = (/** @type {Child[]} */ more) =>
    element("tr", "", Object.assign(element("td", "quiet", ...more), { colSpan: 6 }));
  const header = element(
    "tr",
    "",
    ...["", "Activity", "When", "Order", "With", "Note"].map((name) => element("th", "", name)),
  );
  const rows = listed(next, (line, k) => sheetRow(line, k, names.get(line.activity), clock), most, asRow);
  return element(
    "div",
    "sheet",
    element("h2", "", heading),
    element("p", "quiet", about),
    ...listed(
      outages,
      (outage) => element("p", "", element("b", "", downText(outage, clock)), withNote("", outage.note)),
      FEW_LINES,
    ),
    gone.length > 0 &&
      element(
        "div",
        "gone",
        element("h3", "", "No longer here"),
        ...listed(gone, (change) => goneLine(change, names.get(change.activity), clock), FEW_LINES),
      ),
    next.length
      ? element("table", "", element("thead", "", header), element("tbody", "", ...rows))
      : element("p", "", "Nothing is planned."),
  );
}

/** @param {Placement} placement @param {Clock} clock */
const placeText = ({ resource, needs = [], start }, clock) =>
  `${[resource, ...needs].join(" + ")}, ${clock.soon(start)}`;

/** @param {Change} change @param {string} name @param {Clock} clock */
function goneLine({ activity, before, after }, name, clock) {
  return element(
    "p",
    "",
    element("s", "", labelOf({ id: activity, name })),
    ` was at ${clock.soon(before.start)}; ${after ? `now on ${placeText(after, clock)}` : "no longer planned"}`,
  );
}

/** @param {DispatchLine} line @param {number} k @param {string} name @param {Clock} clock */
function sheetRow(line, k, name, clock) {
  const { activity, units, setup, start, end, order, others, state } = line;
  return element(
    "tr",
    line.change ? "marked" : "",
    element("td", "position", number(k + 1)),
    element(
      "td",
      "activity",
      activity + (units > 1 ? ` \u00d7${number(units)}` : ""),
      name && element("div", "name", shortened(name, LONGEST_TEXT)),
      piecesText(line) && element("div", "name pieces", piecesText(line)),
      setup &&
        element(
          "div",
          "name setup",
          `First set up from ${setup.before} to ${setup.after}: ${clock.length(setup.duration)}`,
        ),
    ),
    element("td", "time", `${clock.text(start)} to ${clock.text(end, start)}`),
    labelledCell("Order", order),
    labelledCell("With", others.join(", ")),
    element("td", "", present([state !== "planned" && capitalised(state), markText(line, clock)]).join(". ")),
  );
}

// A phone shows no header, so there each cell says what it is.
/** @param {string} name @param {string} text */
function labelledCell(name, text) {
  const cell = element("td", "", text);
  if (text) cell.dataset.label = name;
  return cell;
}

/** @param {DispatchLine} dispatchLine @param {Clock} clock */
function markText({ change, before, start, others }, clock) {
  if (!change) return "";
  if (change === "new") return `New here${before ? `; was on ${placeText(before, clock)}` : ""}`;
  const hasSameCompany = before && others.every((name) => name === before.resource || before.needs?.includes(name));
  if (change === "changed" && hasSameCompany) return "Its end has changed";
  if (change === "changed") return `Changed; was on ${placeText(before, clock)}`;
  return `${clock.length(Math.abs(start - before.start))} ${change}; was ${clock.soon(before.start)}`;
}
