// Painting a resource's load: what is held rises from the floor, and what is down hangs from the capacity.

import { number } from "../plan/words.js";
import { FORECAST } from "./draw-outages.js";
import { breakdownTexture, closedTexture, firstFitting, INK, STAY } from "./pens.js";

export const LOAD = { fill: "#93cbb6", limit: "#2c7a62", excess: "#8f1d0e" };
const WORST_OF_A_PIXEL = /** @type {const} */ (["held", "blocked", "lost", "broken", "forecast", "excess"]);

/** @typedef {Record<"x" | "width" | "closed" | (typeof WORST_OF_A_PIXEL)[number], number>} Column */

/** @param {Pen} pen @param {View} view @param {Band} band @param {number} top */
export function drawLoad(pen, view, { row, loadHeight }, top) {
  const floor = top + loadHeight;
  const limited = row.capacity !== Infinity;
  const perUnit = (loadHeight - 5) / Math.max(1, row.load.peak, limited ? row.capacity : 0);
  // One unit in a thousand is still something.
  const heightOf = (/** @type {number} */ units) => units && Math.max(1, Math.round(units * perUnit));
  const ceiling = floor - heightOf(row.capacity);
  const columns = loadColumns(view, row);
  /** @type {(fill: string | CanvasPattern, extent: (column: Column) => number[]) => void} */
  const paint = (fill, extent) => {
    pen.fillStyle = fill;
    for (const column of columns) {
      const [y, height] = extent(column);
      if (height > 0) pen.fillRect(column.x, y, column.width, height);
    }
  };
  paint(LOAD.fill, ({ held }) => [floor - heightOf(held), heightOf(held)]);
  paint(STAY.load, ({ held, blocked }) => [floor - heightOf(held), heightOf(blocked)]);
  if (limited) {
    paint(closedTexture(pen), ({ lost, broken }) => [ceiling + heightOf(broken), heightOf(lost) - heightOf(broken)]);
    paint(FORECAST.fill, ({ forecast }) => [ceiling, heightOf(forecast)]);
    paint(breakdownTexture(pen), ({ broken, forecast }) => [
      ceiling + heightOf(forecast),
      heightOf(broken) - heightOf(forecast),
    ]);
    paint(LOAD.excess, ({ held, excess }) => [floor - heightOf(held), heightOf(excess)]);
    paint(LOAD.limit, ({ lost, closed }) => [ceiling + heightOf(lost) - 1, closed ? 0 : 1]);
  }
  Object.assign(pen, { fillStyle: "#eef1f4" }).fillRect(view.left, floor, view.width, 1);
  for (const { x, width, held, lost, closed, excess } of columns) {
    if (!held || width < 10) continue;
    const texts = closed
      ? ["paused"]
      : limited
        ? [`${number(held)}/${number(row.capacity - lost)}`, number(held)]
        : [number(held)];
    const isOnExcess = excess && heightOf(held - excess) < 6 && heightOf(held) > 6;
    Object.assign(pen, { fillStyle: isOnExcess ? "#fff" : INK }).fillText(
      firstFitting(pen, texts, width - 3),
      x + 2,
      floor - 5,
    );
  }
}

// The steps in sight, on whole pixels. Steps that share a pixel show their worst, so zooming out hides no peak.
/** @param {View} view @param {Row} row */
function loadColumns(view, row) {
  /** @type {Column[]} */
  const columns = [];
  for (const { start, end, held, blocked, lost, broken, forecast, closed } of row.load.steps) {
    const [left, width] = view.span(start, end);
    if (left >= view.width) break;
    if (width <= 0) continue;
    const x = Math.round(left);
    const excess = Math.max(0, held + lost - row.capacity);
    const last = columns.at(-1);
    const column = { x, width: Math.round(left + width) - x, held, blocked, lost, broken, forecast, closed, excess };
    if (last?.x === x) {
      for (const key of WORST_OF_A_PIXEL) last[key] = Math.max(last[key], column[key]);
      if (column.width > 1) columns.push({ ...column, x: x + 1, width: column.width - 1 });
    } else columns.push({ ...column, width: Math.max(1, column.width) });
  }
  return columns;
}
