// The plant's figures, and what a repair does to them.

import { closingHeading, element, FEW_LINES, fill, listed, titleOf } from "../dom.js";
import { number, present } from "../plan/words.js";
import { change, state } from "../store.js";

const percent = new Intl.NumberFormat("en-GB", { style: "percent" }).format;

/** @type {[name: string, figure: (totals: Totals, clock: Clock) => string][]} */
export const TOTALS = [
  [
    "Orders on time",
    ({ on_time: onTime, late }) => (onTime + late ? `${number(onTime)} of ${number(onTime + late)}` : "none is due"),
  ],
  ["Parked or held", (totals) => number(totals.without_end)],
  ["Lateness", (totals, clock) => clock.length(totals.lateness)],
  ["Lateness \u00d7 priority", (totals, clock) => clock.length(Math.round(totals.tardiness))],
  ["Setup time", (totals, clock) => clock.length(totals.setup)],
  ["Last end", (totals, clock) => (totals.last_end === null ? "none" : clock.soon(totals.last_end))],
];

// A figure that differs from the first of its row stands out.
/** @param {Child} name @param {string[]} texts @param {number} shaded */
export function figureRow(name, texts, shaded = -1) {
  const classOf = (/** @type {number} */ k) =>
    present([k === shaded && "shown", texts[0] && texts[k] !== texts[0] && "differs"]).join(" ");
  return element(
    "tr",
    "",
    Object.assign(element("th", "", name), { scope: "row" }),
    ...texts.map((text, k) => element("td", classOf(k), text)),
  );
}

/** @param {Child[]} names */
export const headingRow = (names) =>
  element("tr", "", element("td", ""), ...names.map((name) => element("th", "", name)));

/** @param {Model} model @param {Figures | null} figures */
export function showFigures(model, figures) {
  if (!state.open.figures) return fill("figures");
  const heading = closingHeading("Figures", () => change({ open: { ...state.open, figures: false } }));
  if (!figures) return fill("figures", heading, element("p", "quiet", "Working them out\u2026"));
  const { clock } = model;
  const columns = present([figures.before, figures]);
  const loads = columns.map((column) => new Map(column.loads));
  const busiest = model.rows
    .filter(({ id }) => loads.at(-1).get(id) > 0)
    .sort((a, b) => loads.at(-1).get(b.id) - loads.at(-1).get(a.id));
  const loadRow = (/** @type {Row} */ row) =>
    figureRow(
      titleOf(row),
      loads.map((own) => percent(own.get(row.id) ?? 0)),
    );
  const blocked = columns.map((column) => new Map(column.blocked));
  const vessels = model.rows.filter(({ id }) => blocked.some((own) => own.has(id)));
  const blockedRow = (/** @type {Row} */ row) =>
    figureRow(
      titleOf(row),
      blocked.map((own) => clock.length(own.get(row.id) ?? 0)),
    );
  const asRow = (/** @type {Child[]} */ more) =>
    element("tr", "", Object.assign(element("td", "quiet", ...more), { colSpan: columns.length + 1 }));
  fill(
    "figures",
    heading,
    element(
      "table",
      "",
      figures.before && headingRow(["Before", "After"]),
      ...TOTALS.map(([name, figure]) =>
        figureRow(
          name,
          columns.map(({ totals }) => figure(totals, clock)),
        ),
      ),
    ),
    busiest.length > 0 && element("h3", "", `Load, from ${clock.text(figures.start)} to ${clock.text(figures.end)}`),
    element("table", "", ...listed(busiest, loadRow, FEW_LINES, asRow)),
    vessels.length > 0 && element("h3", "", "Blocked by products that wait"),
    vessels.length > 0 && element("table", "", ...listed(vessels, blockedRow, FEW_LINES, asRow)),
  );
}
