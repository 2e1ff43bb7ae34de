// The legend. Crews, capacities, overtime, late and overdue work are explained only where the plant has them.

import { showsProgress } from "../plan/pieces.js";
import { present } from "../plan/words.js";
import { drawBar, drawMeter, drawNeed, drawPastDue, drawStay } from "./draw-bars.js";
import { LOAD } from "./draw-load.js";
import { drawForecast } from "./draw-outages.js";
import {
  BARS,
  breakdownTexture,
  closedTexture,
  INK,
  OVERTIME,
  PARTIAL_PIN,
  penFor,
  pinMark,
  STAY,
  WHOLE_PIN,
} from "./pens.js";

/** @typedef {(pen: Pen, x: number) => void} Swatch */
/** @typedef {[name: string, swatch?: Swatch]} Key */

/** @type {(style: BarStyle) => Swatch} */
const barSwatch = (style) => (pen, x) => drawBar(pen, style, x, 4, 22, 14);
/** @type {(fillFor: (pen: Pen) => string | CanvasPattern) => Swatch} */
const fillSwatch = (fillFor) => (pen, x) => Object.assign(pen, { fillStyle: fillFor(pen) }).fillRect(x, 4, 22, 14);

/** @param {Pen} pen @param {number} x */
function ghostSwatch(pen, x) {
  pen.setLineDash([3, 2]);
  Object.assign(pen, { strokeStyle: BARS.moved.fill }).strokeRect(x + 0.5, 8.5, 21, 5);
}

/** @param {Pen} pen @param {number} x */
function loadSwatch(pen, x) {
  Object.assign(pen, { fillStyle: LOAD.fill }).fillRect(x, 10, 22, 8);
  Object.assign(pen, { fillStyle: LOAD.limit }).fillRect(x, 4, 22, 1);
}

/** @param {Pen} pen @param {number} x */
function meterSwatch(pen, x) {
  drawBar(pen, BARS.running, x, 4, 22, 14);
  drawMeter(pen, x, 4, 22, 14, 0.6);
}

/** @param {HTMLCanvasElement} canvas */
export function drawLegend(canvas) {
  drawEntries(canvas, [
    ...Object.values(BARS)
      .filter((style) => style !== BARS.overdue)
      .map((style) => /** @type {Key} */ ([style.name, barSwatch(style)])),
    ["Old place", ghostSwatch],
    ["Breakdown", fillSwatch(breakdownTexture)],
    ["Closed", fillSwatch(closedTexture)],
    [`${WHOLE_PIN} Pinned`],
  ]);
}

/** @param {HTMLCanvasElement} canvas @param {Model} model */
export function drawPlantLegend(canvas, { activities, rows, tracking }) {
  const isOverloaded = (/** @type {Row} */ row) => row.load?.steps.some(({ held, lost }) => held + lost > row.capacity);
  const hasForecast = (/** @type {Row} */ row) => row.outages.some(({ forecast }) => forecast);
  /** @type {(Key | false)[]} */
  const possible = [
    activities.some(({ isPastDue }) => isPastDue) && ["Ends past due", (pen, x) => drawPastDue(pen, x, 10, 22)],
    tracking === "reported" && [BARS.overdue.name, barSwatch(BARS.overdue)],
    activities.some(showsProgress) && ["Pieces made", meterSwatch],
    rows.some(hasForecast) && ["Down, by the forecast", (pen, x) => drawForecast(pen, x, 4, 22, 14)],
    rows.some(({ overtime }) => overtime.length) && ["Overtime", fillSwatch(() => OVERTIME)],
    activities.some(({ needs }) => needs.length) && [
      "Held as a need",
      (pen, x) => drawNeed(pen, BARS.planned, x, 4, 22, 14),
    ],
    activities.some(({ awaited }) => awaited) && ["Waits in its vessel", (pen, x) => drawStay(pen, [], x, 4, 22, 14)],
    rows.some(({ load }) => load) && ["Load and capacity", loadSwatch],
    rows.some(({ load }) => load?.steps.some(({ blocked }) => blocked)) && [
      "Load that waits",
      fillSwatch(() => STAY.load),
    ],
    rows.some(isOverloaded) && ["Over capacity", fillSwatch(() => LOAD.excess)],
    activities.some(({ pinned }) => pinMark(pinned) === PARTIAL_PIN) && [`${PARTIAL_PIN} Time or resource pinned`],
  ];
  const entries = present(possible);
  canvas.hidden = !entries.length;
  if (!canvas.hidden) drawEntries(canvas, entries);
}

/** @param {Pen} pen @param {Key} key */
const entryWidth = (pen, [name, swatch]) => (swatch ? 40 : 13) + pen.measureText(name).width;

/** @param {HTMLCanvasElement} canvas @param {Key[]} entries */
function drawEntries(canvas, entries) {
  canvas.style.width = `${Math.ceil(entries.reduce((sum, entry) => sum + entryWidth(penFor(canvas), entry), 0))}px`;
  const pen = penFor(canvas);
  let x = 0;
  for (const [name, swatch] of entries) {
    swatch?.(pen, x);
    Object.assign(pen, { fillStyle: INK }).fillText(name, x + (swatch ? 27 : 0), 12);
    x += entryWidth(pen, [name, swatch]);
  }
}
