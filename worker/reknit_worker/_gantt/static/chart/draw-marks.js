// Painting what the planner is working on: the selection, its due date, and a move under way.

import { allHoldsOf } from "../plan/model.js";
import { AXIS_HEIGHT } from "./layout.js";
import { INK, LATE } from "./pens.js";

/** @param {Pen} pen @param {View} view */
export function drawSelection(pen, view) {
  /** @type {(activity: Activity, side: string) => [number, number]} */
  const point = ({ place }, side) => {
    const [y, height] = view.barOf(place);
    return [view.x(side === "start" ? place.start : place.end), y + height / 2];
  };
  Object.assign(pen, { strokeStyle: INK, fillStyle: INK, lineWidth: 1.2 });
  for (const lag of view.selection.lags.filter(({ from, to }) => from.place && to.place)) {
    const [source, target] = lag.type.split("_to_");
    const [x, y] = point(lag.to, target);
    pen.beginPath();
    pen.moveTo(...point(lag.from, source));
    pen.lineTo(x, y);
    pen.stroke();
    pen.fillRect(x - 2.5, y - 2.5, 5, 5);
  }
  for (const hold of allHoldsOf(view.selection.activity)) {
    const [x, width] = view.span(hold.start, hold.leaves);
    const [y, height] = view.barOf(hold);
    if (width >= 0) Object.assign(pen, { lineWidth: 2.5 }).strokeRect(x - 1, y - 1, width + 1, height + 2);
  }
}

/** @param {Pen} pen @param {View} view */
export function drawDue(pen, view) {
  const due = view.model.orders.get(view.selection.activity.order)?.due ?? null;
  const x = Math.round(view.x(due));
  if (due === null || x < view.left || x > view.width) return;
  Object.assign(pen, { fillStyle: LATE }).fillRect(x, AXIS_HEIGHT, 1, view.height);
  drawTag(pen, view, "due", x - 12, view.height - 16, LATE);
}

// The rows that it cannot go to fade.
/** @param {Pen} pen @param {View} view @param {{band: Band, top: number}[]} rows */
export function drawDraft(pen, view, rows) {
  const { row, start, end, choices } = view.draft;
  const allowed = new Set(choices.map((choice) => view.model.rows[choice]));
  pen.fillStyle = "rgba(255, 255, 255, .7)";
  for (const { band, top } of rows) if (!allowed.has(band.row)) pen.fillRect(0, top, view.width, band.height);
  const [x, width] = view.span(start, end);
  const [y, height] = view.barOf({ row, lane: 0 });
  Object.assign(pen, { fillStyle: "rgba(0, 90, 148, .35)" }).fillRect(x, y, Math.max(2, width), height);
  Object.assign(pen, { strokeStyle: INK, lineWidth: 2 }).strokeRect(x, y, Math.max(2, width), height);
  drawTag(
    pen,
    view,
    view.draft.refusal ?? view.clock.soon(start),
    x,
    y - 17 < AXIS_HEIGHT ? y + height + 2 : y - 17,
    view.draft.refusal ? LATE : INK,
  );
}

/**
 * @param {Pen} pen @param {View} view @param {string} text @param {number} x @param {number} y
 * @param {string} colour
 */
function drawTag(pen, view, text, x, y, colour) {
  const width = pen.measureText(text).width + 8;
  const left = Math.max(view.left, Math.min(x, view.width - width));
  Object.assign(pen, { fillStyle: colour }).fillRect(left, y, width, 15);
  Object.assign(pen, { fillStyle: "#fff" }).fillText(text, left + 4, y + 8);
}
