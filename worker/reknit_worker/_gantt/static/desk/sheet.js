// One resource's dispatch list.

import { element, FEW_LINES, listed } from "../dom.js";
import { labelOf, LONGEST_TEXT, shortened, withNote } from "../plan/described.js";
import { downText } from "../plan/outages.js";
import { piecesText } from "../plan/pieces.js";
import { number, present } from "../plan/words.js";

/**
 * @typedef {{heading: string, about: string, outages: Outage[], names: Map<string, string>}} Words
 * @typedef {Words & {chosen: Map<string, string>, clock: Clock, most: number}} Context
 */

const STATES = new Map(Object.entries({ running: "Running", overdue: "Overdue", waiting: "Done, but still here" }));

/** @param {DispatchList} list @param {Context} context */
export function sheetOf({ next, gone }, { heading, about, outages, names, chosen, clock, most }) {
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
        ...listed(gone, (change) => goneLine(change, names.get(change.activity), chosen, clock), FEW_LINES),
      ),
    next.length
      ? element("table", "", element("thead", "", header), element("tbody", "", ...rows))
      : element("p", "", "Nothing is planned."),
  );
}

/** @param {Placement} placement @param {Clock} clock */
const placeText = ({ resource, needs = [], start }, clock) =>
  `${[resource, ...needs].join(" + ")}, ${clock.soon(start)}`;

/** @param {Change} change @param {string} name @param {Context["chosen"]} chosen @param {Clock} clock */
function goneLine({ activity, before, after, cause }, name, chosen, clock) {
  const fate = cause ? `${cause.choice} now takes the route ${chosen.get(cause.choice)}` : "no longer planned";
  return element(
    "p",
    "",
    element("s", "", labelOf({ id: activity, name })),
    ` was at ${clock.soon(before.start)}; ${after ? `now on ${placeText(after, clock)}` : fate}`,
  );
}

/** @param {DispatchLine} line @param {number} k @param {string} name @param {Clock} clock */
function sheetRow(line, k, name, clock) {
  const { activity, units, setup, start, end, order, others, state, stays_until: leaves, waits_for: awaited } = line;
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
    element(
      "td",
      "time",
      `${clock.text(start)} to ${clock.text(end, start)}`,
      awaited && element("div", "stay", `Stays until ${clock.text(leaves, end)}, waiting for ${awaited}`),
    ),
    labelledCell("Order", order),
    labelledCell("With", others.join(", ")),
    element("td", "", present([STATES.get(state), markText(line, clock)]).join(". ")),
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
function markText({ change, before, start, others, state, waits_for: awaited }, clock) {
  if (!change) return "";
  if (change === "new") return `New here${before ? `; was on ${placeText(before, clock)}` : ""}`;
  const hasSameCompany = before && others.every((name) => name === before.resource || before.needs?.includes(name));
  if (state === "waiting") return "Its stay has changed";
  if (change === "changed" && hasSameCompany) return `Its end ${awaited ? "or its stay " : ""}has changed`;
  if (change === "changed") return `Changed; was on ${placeText(before, clock)}`;
  return `${clock.length(Math.abs(start - before.start))} ${change}; was ${clock.soon(before.start)}`;
}
