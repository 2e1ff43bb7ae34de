// Painting the chart: the rows, their bars and the old places.

import { drawHold, drawStay } from "./draw-bars.js";
import { drawFrame } from "./draw-frame.js";
import { drawLoad } from "./draw-load.js";
import { drawDraft, drawDue, drawSelection } from "./draw-marks.js";
import { drawBreakdowns } from "./draw-outages.js";
import { AXIS_HEIGHT } from "./layout.js";
import { BARS, closedTexture, OVERTIME, penFor } from "./pens.js";

const MOST_TIES = 400;

/** @param {View} view */
export function drawChart(view) {
  const pen = penFor(view.canvas);
  const ticks = view.clock.ticks(view.timeAt(view.left), view.timeAt(view.width), 80 / view.scale);
  const rows = view.layout.bands
    .map((band) => ({ band, top: view.topOf(band) }))
    .filter(({ band, top }) => top + band.height > AXIS_HEIGHT && top < view.height);
  pen.fillStyle = "#eef1f4";
  for (const tick of ticks) pen.fillRect(Math.round(view.x(tick.time)), AXIS_HEIGHT, 1, view.height);
  for (const { band, top } of rows) drawRowBackground(pen, view, band, top);
  for (const { band, top } of rows) if (band.row.load) drawLoad(pen, view, band, top);
  for (const { band, top } of rows) drawLanes(pen, view, band, top);
  drawGhosts(pen, view);
  if (view.selection) drawSelection(pen, view);
  if (view.selection) drawDue(pen, view);
  if (view.draft) drawDraft(pen, view, rows);
  drawFrame(pen, view, rows, ticks);
}

/** @param {Pen} pen @param {View} view @param {Band} band @param {number} top */
function drawRowBackground(pen, view, { row, height }, top) {
  pen.fillStyle = row.load ? "#b9c2cc" : "#e3e8ee";
  pen.fillRect(0, top + height - 1, view.width, 1);
  for (const { windows, fill } of [
    { windows: row.overtime, fill: OVERTIME },
    { windows: row.closed, fill: closedTexture(pen) },
  ]) {
    pen.fillStyle = fill;
    for (const [start, end] of windows) {
      const [x, width] = view.span(start, end ?? Infinity);
      if (width > 0) pen.fillRect(x, top, width, height - 1);
    }
  }
  drawBreakdowns(pen, view, row, top, height - 1);
}

/** @param {Pen} pen @param {View} view @param {Band} band @param {number} top */
function drawLanes(pen, view, { row, lanesTop, laneHeight, barHeight }, top) {
  row.lanes.forEach((holds, lane) => {
    const y = top + lanesTop + lane * laneHeight;
    if (y + barHeight > AXIS_HEIGHT && y < view.height) drawLane(pen, view, holds, y, barHeight);
  });
  pen.globalAlpha = 1;
}

/** @param {Pen} pen @param {View} view @param {Hold[]} holds @param {number} y @param {number} height */
function drawLane(pen, view, holds, y, height) {
  let paintedTo = -1;
  let paintedKind = "";
  let wasFaint = false;
  for (const hold of holds) {
    const [x, width] = view.span(hold.start, hold.end);
    const { activity } = hold;
    const isFaint = view.isFaint(activity);
    if (x >= view.width) break;
    if (hold.leaves > hold.end) drawStayOf(pen, view, hold, y, height);
    // Zoomed out, many bars share a pixel; one of each kind is enough.
    if (width < 0 || (x + width < paintedTo && activity.kind === paintedKind && (isFaint || !wasFaint))) continue;
    [paintedTo, paintedKind, wasFaint] = [x + Math.max(1, width), activity.kind, isFaint];
    pen.globalAlpha = isFaint ? 0.25 : 1;
    // In a lane thinner than a pixel, a change covers the lanes above it rather than fade among them.
    const growth = height < 1 && ["moved", "hot", "overdue"].includes(activity.kind) ? 1 - height : 0;
    drawHold(pen, hold, x, y - growth, width > 4 ? width - 1 : Math.max(1, width), height + growth);
  }
}

/** @param {Pen} pen @param {View} view @param {Hold} hold @param {number} y @param {number} height */
function drawStayOf(pen, view, { activity, end, leaves }, y, height) {
  const [x, width] = view.span(end, leaves);
  if (width <= 0) return;
  pen.globalAlpha = view.isFaint(activity) ? 0.25 : 1;
  drawStay(pen, [`waits for ${activity.awaited.id}`, "waits"], x, y, width > 4 ? width - 1 : width, height);
}

// A ghost lies in a lane of its own above the bars, so that it never hides what took its place.
/** @param {Pen} pen @param {View} view */
function drawGhosts(pen, view) {
  const inView = (/** @type {Hold} */ hold) =>
    hold && view.span(hold.start, hold.end)[1] >= 0 && view.showsRow(hold.row);
  const isShown = (/** @type {Activity["moves"][0]} */ { from, to }) => inView(from) || inView(to);
  const shown = view.model.moved.filter((a) => !view.isFaint(a) && a.moves.some(isShown));
  const ties = new Path2D();
  Object.assign(pen, { strokeStyle: BARS.moved.fill, fillStyle: "#8fb9d6" });
  pen.setLineDash([3, 2]);
  for (const { moves } of shown) {
    for (const { from, to } of moves) {
      const [x, width] = view.span(from.start, from.end);
      const [y, height] = view.ghostOf(from);
      // An absent operator's old work all lies in a breakdown's texture, which would hide the outlines.
      if (width > 6 && from.isNeed) pen.clearRect(x, y, width - 1, height + 1);
      if (width > 6) pen.strokeRect(x + 0.5, y + 0.5, width - 2, height);
      else if (width >= 0) pen.fillRect(x, y, Math.max(1, width - 1), height);
      // A need that only follows its activity in time would repeat that one's tie.
      if (to && shown.length <= MOST_TIES && (!to.isNeed || to.row !== from.row || view.selection)) {
        ties.moveTo(view.x(from.start), y + height);
        ties.lineTo(view.x(to.start), view.barOf(to)[0]);
      }
    }
  }
  pen.setLineDash([]);
  pen.globalAlpha = 0.45;
  pen.stroke(ties);
  pen.globalAlpha = 1;
}
