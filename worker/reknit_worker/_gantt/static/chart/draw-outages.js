// Painting breakdowns. What lies ahead of now is paler if its end is only a forecast.

import { breakdownTexture, firstFitting } from "./pens.js";

export const FORECAST = { fill: "#fdebdc", edge: "#a8430a" };

/** @param {Pen} pen @param {View} view @param {Row} row @param {number} top @param {number} height */
export function drawBreakdowns(pen, view, row, top, height) {
  const { now } = view.model;
  for (const [start, end, isForecast] of row.breakdowns) {
    const [x, width] = view.span(Math.max(start, now), end);
    if (!isForecast || width <= 0) continue;
    drawForecast(pen, x, top, width, height, view.x(end) <= view.width);
    const label = firstFitting(pen, [`forecast: ${view.clock.soon(end)}`, "forecast", "?"], width - 8);
    const left = x + width - 5 - pen.measureText(label).width;
    Object.assign(pen, { fillStyle: FORECAST.edge }).fillText(label, left, top + height / 2 + (height > 30 ? 4 : 0));
  }
  pen.fillStyle = breakdownTexture(pen);
  for (const [start, end, isForecast] of row.breakdowns) {
    const [x, width] = view.span(start, isForecast ? Math.min(end, now) : (end ?? Infinity));
    if (width > 0) pen.fillRect(x, top, width, height);
  }
}

/** @param {Pen} pen @param {number} x @param {number} y @param {number} width @param {number} height */
export function drawForecast(pen, x, y, width, height, showsEnd = true) {
  Object.assign(pen, { fillStyle: FORECAST.fill }).fillRect(x, y, width, height);
  pen.fillStyle = FORECAST.edge;
  for (let dash = 0; showsEnd && dash < height; dash += 6) {
    pen.fillRect(Math.round(x + width) - 2, y + dash, 2, Math.min(3, height - dash));
  }
}
