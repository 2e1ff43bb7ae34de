// Painting what surrounds the plot: the rows' names, the axis, the scroll bar and now.

import { hasName, labelOf, percentOf, shortened, speedText } from "../plan/described.js";
import { number, present } from "../plan/words.js";
import { AXIS_HEIGHT, canUnfold } from "./layout.js";
import { FONT, INK, QUIET } from "./pens.js";

/**
 * @param {Pen} pen @param {View} view @param {{band: Band, top: number}[]} rows
 * @param {ReturnType<Clock["ticks"]>} ticks
 */
export function drawFrame(pen, view, rows, ticks) {
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, view.left, view.height);
  for (const { band, top } of rows) drawRowName(pen, view, band, top);
  Object.assign(pen, { fillStyle: "#fff", font: FONT }).fillRect(0, 0, view.width, AXIS_HEIGHT);
  Object.assign(pen, { fillStyle: QUIET }).fillText(
    fitted(pen, view.clock.zone.split("/").at(-1) || `${view.model.unit}s`, view.left - 20),
    16,
    AXIS_HEIGHT - 11,
  );
  for (const { time, label, heading } of ticks) {
    Object.assign(pen, { fillStyle: "#b9c2cc" }).fillRect(Math.round(view.x(time)), AXIS_HEIGHT - 18, 1, 18);
    Object.assign(pen, { fillStyle: INK }).fillText(label, view.x(time) + 4, AXIS_HEIGHT - 11);
    if (heading) pen.fillText(heading, view.x(time) + 4, 13);
  }
  Object.assign(pen, { fillStyle: "#b9c2cc" }).fillRect(0, AXIS_HEIGHT - 1, view.width, 1);
  const whole = view.layout.height;
  const visible = view.height - AXIS_HEIGHT;
  if (whole > visible + 1)
    pen.fillRect(3, AXIS_HEIGHT + (view.scrolled * visible) / whole, 4, (visible * visible) / whole);
  const now = Math.round(view.x(view.model.now));
  if (now < view.left) return;
  Object.assign(pen, { fillStyle: INK }).fillRect(now - 1, AXIS_HEIGHT - 3, 2, view.height);
  pen.fillRect(now - 15, AXIS_HEIGHT - 4, 30, 13);
  Object.assign(pen, { fillStyle: "#fff" }).fillText("now", now - 11, AXIS_HEIGHT + 2);
}

/** @param {Pen} pen @param {View} view @param {Band} band @param {number} top */
function drawRowName(pen, view, { row, height, unfolded }, top) {
  const width = view.left - 22;
  const notes = notesOn(row, unfolded);
  // A low row has one line, which its speed shares with its name.
  const beside = !row.load && height < 32 && notes.pop() ? ` ${percentOf(row.speed)}` : "";
  const isIdBelow = hasName(row) && height >= (row.load ? 37 : 32) + 13 * notes.length;
  if (isIdBelow) notes.unshift(row.id);
  // The name of a high row stays in sight as long as the row does.
  const y = row.load
    ? Math.min(Math.max(top, AXIS_HEIGHT) + 12, top + height - 12 - 13 * notes.length)
    : top + height / 2 - 7 * notes.length;
  Object.assign(pen, { fillStyle: INK, font: "12px system-ui, sans-serif" });
  const room = beside ? width - pen.measureText(beside).width : width;
  pen.fillText(fitted(pen, isIdBelow ? shortened(row.name) : labelOf(row), room) + beside, 16, y);
  if (notes.length) Object.assign(pen, { fillStyle: QUIET, font: FONT });
  notes.forEach((note, i) => pen.fillText(fitted(pen, note, width), 16, y + 14 + 13 * i));
}

/** @param {Row} row @param {boolean} unfolded */
export function notesOn(row, unfolded) {
  if (!row.load) return present([speedText(row)]);
  const kind = row.members ? "team of" : "capacity";
  const peak = `peak ${number(row.load.peak)}`;
  const size = row.capacity === Infinity ? "unlimited" : `${kind} ${number(row.capacity)}`;
  const notes = [size, speedText(row) || peak];
  return canUnfold(row) ? [...notes, unfolded ? "\u25be Fold" : "\u25b8 Unfold"] : notes;
}

/** @param {Pen} pen @param {string} text @param {number} width */
function fitted(pen, text, width) {
  const full = pen.measureText(text).width;
  if (full <= width) return text;
  // Letters differ in width, so the share that fits is only a first guess.
  let most = Math.max(2, Math.floor((text.length * width) / full));
  while (most > 2 && pen.measureText(shortened(text, most)).width > width) most--;
  return shortened(text, most);
}
