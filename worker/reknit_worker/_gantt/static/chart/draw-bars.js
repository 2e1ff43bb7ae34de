// Painting one hold.

import { showsProgress } from "../plan/pieces.js";
import { number } from "../plan/words.js";
import { BARS, firstFitting, INK, LATE, METER, pinMark, STAY } from "./pens.js";

/**
 * @param {Pen} pen @param {Hold} hold @param {number} x @param {number} y @param {number} width
 * @param {number} height
 */
export function drawHold(pen, { activity, units, isNeed }, x, y, width, height) {
  const style = BARS[activity.kind];
  (isNeed ? drawNeed : drawBar)(pen, style, x, y, width, height);
  if (activity.isPastDue && !isNeed && height >= 6) drawPastDue(pen, x, y + height, width);
  if (width < 14 || height < 10) return;
  const hasMeter = !isNeed && showsProgress(activity);
  if (hasMeter) drawMeter(pen, x, y, width, height, activity.good / activity.quantity);
  // A cut-off id says little; the order's id says more.
  const pin = isNeed ? "" : pinMark(activity.pinned);
  const names = [pin + activity.id, pin + (activity.order ?? ""), pin];
  if (units > 1) names.unshift(`${names[0]} \u00d7${number(units)}`);
  if (hasMeter) names.unshift(`${names[0]} \u00b7 ${number(activity.good)}/${number(activity.quantity)}`);
  const margin = isNeed ? 4 : 2;
  Object.assign(pen, { fillStyle: pen.globalAlpha < 1 ? INK : style.text }).fillText(
    firstFitting(pen, names, width - 2 * margin + 1),
    x + margin,
    y + height / 2 + 0.5,
  );
}

/**
 * @param {Pen} pen @param {BarStyle} style @param {number} x @param {number} y @param {number} width
 * @param {number} height
 */
export function drawBar(pen, style, x, y, width, height) {
  pen.fillStyle = style.fill;
  pen.fillRect(x, y, width, height);
  if (style.outline && height >= 3)
    Object.assign(pen, { strokeStyle: INK }).strokeRect(x + 0.5, y + 0.5, width - 1, height - 1);
  if (!style.framed) return;
  // The frame is what shows, so a bar too small for one is all frame.
  pen.fillStyle = style.edge;
  pen.fillRect(x, y, width, height);
  if (width > 4 && height > 4)
    Object.assign(pen, { fillStyle: style.fill }).fillRect(x + 2, y + 2, width - 4, height - 4);
}

// A product that waits in its vessel: hollow, between two walls, and open towards its work.
/**
 * @param {Pen} pen @param {string[]} labels @param {number} x @param {number} y @param {number} width
 * @param {number} height
 */
export function drawStay(pen, labels, x, y, width, height) {
  const wall = height < 16 ? 1 : 2;
  Object.assign(pen, { fillStyle: height < 4 ? STAY.load : STAY.fill }).fillRect(x, y, width, height);
  if (height < 4) return;
  pen.fillStyle = STAY.wall;
  for (const top of [y, y + height - wall]) pen.fillRect(x, top, width, wall);
  if (width >= 14 && height >= 10) pen.fillText(firstFitting(pen, labels, width - 5), x + 3, y + height / 2 + 0.5);
}

// The share of the pieces that is made, along the foot of a running bar.
/**
 * @param {Pen} pen @param {number} x @param {number} y @param {number} width @param {number} height
 * @param {number} share
 */
export function drawMeter(pen, x, y, width, height, share) {
  const thickness = height < 20 ? 2 : 4;
  const top = y + height - 1 - thickness;
  Object.assign(pen, { fillStyle: METER.track }).fillRect(x + 1, top, width - 2, thickness);
  Object.assign(pen, { fillStyle: METER.made }).fillRect(x + 1, top, Math.min(1, share) * (width - 2), thickness);
}

// Slimmer than a bar, with round ends. Where those would not show, it is only slimmer.
/**
 * @param {Pen} pen @param {BarStyle} style @param {number} x @param {number} y @param {number} width
 * @param {number} height
 */
export function drawNeed(pen, style, x, y, width, height) {
  const isSmall = width < 5 || height < 6;
  const slim = isSmall ? 0.6 * height : Math.min(height, Math.max(12, Math.round(0.6 * height)));
  const top = y + Math.floor((height - slim) / 2);
  if (isSmall) return drawBar(pen, style, x, top, width, slim);
  Object.assign(pen, {
    fillStyle: style.fill,
    strokeStyle: style.outline ? INK : (style.edge ?? style.fill),
  }).beginPath();
  pen.roundRect(x + 0.5, top + 0.5, width - 1, slim - 1, 7);
  pen.fill();
  pen.stroke();
}

/** @param {Pen} pen @param {number} x @param {number} bottom @param {number} width */
export const drawPastDue = (pen, x, bottom, width) =>
  Object.assign(pen, { fillStyle: LATE }).fillRect(x, bottom, width, 3);
