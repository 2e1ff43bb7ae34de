// Which part of the chart is in sight. `matches` is what a search found, and `draft` a move not yet previewed.

import { countAlike } from "../plan/clock.js";
import { hasName, labelOf, membersText, speedText, tooltipOf } from "../plan/described.js";
import { loadText } from "../plan/load.js";
import { extentOf, stayText } from "../plan/model.js";
import { downtimeHints } from "../plan/outages.js";
import { countsText } from "../plan/pieces.js";
import { present } from "../plan/words.js";
import { notesOn } from "./draw-frame.js";
import { drawChart } from "./draw.js";
import { AXIS_HEIGHT, canUnfold, layoutOf, LEAST_ROW_HEIGHT } from "./layout.js";
import { penFor } from "./pens.js";

export class View {
  /** @type {Model | null} */
  model = null;
  /** @type {Clock | null} */
  clock = null;
  /** @type {ReturnType<typeof import("../plan/model.js").selectionOf> | null} */
  selection = null;
  /** @type {Set<Activity> | null} */
  matches = null;
  /** @type {Draft | null} */
  draft = null;
  /** @type {ReturnType<typeof layoutOf> | null} */
  layout = null;
  /** @type {Set<string>} */
  unfolded = new Set();
  /** @type {number | null} */
  frame = null;
  from = 0;
  scale = 1;
  scrolled = 0;
  left = 120;
  width = 0;
  height = 0;

  /** @param {HTMLCanvasElement} canvas @param {(activity?: Activity) => void} onPick */
  constructor(canvas, onPick) {
    this.canvas = canvas;
    this.onPick = onPick;
    new ResizeObserver(() => this.repaint()).observe(canvas);
  }

  // The sizes are kept, since asking the browser for each bar would take most of a frame.
  measure() {
    Object.assign(this, { width: this.canvas.clientWidth, height: this.canvas.clientHeight });
    const room = this.height - AXIS_HEIGHT;
    if (this.layout?.room !== room) this.layout = layoutOf(this.model.rows, room, this.unfolded);
    this.scrolled = Math.max(0, Math.min(this.scrolled, this.layout.height - room));
  }

  // The view stays where it is, unless the times now count otherwise or the plan lies elsewhere.
  /** @param {Model | null} model */
  show(model) {
    const isOfTheSamePlan = this.model && model && this.model.id === model.id && countAlike(this.model, model);
    Object.assign(this, { model, clock: model?.clock, layout: null });
    if (!model) {
      penFor(this.canvas);
      return;
    }
    const letters = (/** @type {Row} */ row) =>
      Math.max(labelOf(row).length, ...notesOn(row, false).map((note) => note.length - 2));
    this.left = Math.min(
      200,
      Math.round(0.3 * innerWidth),
      34 + 7 * model.rows.reduce((most, row) => Math.max(most, letters(row)), 3),
    );
    this.measure();
    const hasWorkInSight = () =>
      model.activities.some(({ place }) => place && this.span(place.start, place.end)[1] >= 0);
    if (isOfTheSamePlan && (model.eventType !== "put" || hasWorkInSight())) this.repaint();
    else this.fitAll();
  }

  // Work that waits for years is left out, since the rest would shrink to a line.
  /** @param {Span[]} all */
  fit(all) {
    const { now, reach } = this.model;
    const isNear = (/** @type {Span} */ { start }) => start <= reach;
    const cut = (/** @type {Span} */ { start, end }) => ({ start, end: Math.min(end, reach) });
    const places = reach === null ? all : all.filter(isNear).map(cut);
    const [from, to] = places.length ? extentOf(places) : [now, now];
    const length = Math.max(to - from, 10);
    this.scale = (this.width - this.left) / (1.08 * length);
    this.from = from - 0.04 * length;
    this.repaint();
  }

  fitAll() {
    this.fit(this.model.activities.flatMap((a) => [a.place, a.ghost]).filter(Boolean));
  }

  fitChanges() {
    const places = this.model.activities.flatMap((a) => (a.ghost || a.isNew ? [a.place, a.ghost] : [])).filter(Boolean);
    if (places.length) this.fit(places);
  }

  /** @param {Span & {row: number, lane: number}} place */
  reveal(place) {
    this.measure();
    const width = (place.end - place.start) * this.scale;
    if (width < 12 && place.end > place.start) this.scale *= 40 / width;
    if (this.x(place.start) < this.left || this.x(place.end) > this.width)
      this.from = place.start - (this.width - this.left) / 3 / this.scale;
    const [y, height] = this.barOf(place);
    if (y < AXIS_HEIGHT || y + height > this.height) this.scrolled += y - AXIS_HEIGHT - this.height / 3;
    this.repaint();
  }

  /** @param {number} row */
  revealRow(row) {
    this.scrolled = this.layout.bands[row].offset - this.height / 3;
    this.repaint();
  }

  // What is neither selected nor found fades, except while a place is being looked for.
  /** @param {Activity} activity */
  isFaint(activity) {
    const { selection, matches, draft } = this;
    return (
      !draft &&
      (selection
        ? !selection.members.has(activity) && !selection.causes.has(activity)
        : matches?.has(activity) === false)
    );
  }

  /** @param {number} factor @param {number} x */
  zoom(factor, x = (this.left + this.width) / 2) {
    const anchor = this.timeAt(x);
    this.scale = Math.min(200, Math.max(1e-10, this.scale * factor));
    this.from = anchor - (x - this.left) / this.scale;
    this.repaint();
  }

  /** @param {number} dx @param {number} dy */
  pan(dx, dy) {
    this.from += dx / this.scale;
    this.scrolled += dy;
    this.repaint();
  }

  /** @param {Band} band */
  toggleFold(band) {
    if (!this.unfolded.delete(band.row.id)) this.unfolded.add(band.row.id);
    Object.assign(this, { layout: null, scrolled: Math.min(this.scrolled, band.offset) });
    this.measure();
    this.repaint();
  }

  repaint() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      if (this.model) this.paint();
    });
  }

  paint() {
    this.measure();
    drawChart(this);
  }

  /** @param {number} time */
  x(time) {
    return this.left + (time - this.from) * this.scale;
  }
  /** @param {number} x */
  timeAt(x) {
    return this.from + (x - this.left) / this.scale;
  }
  /** @param {Band} band */
  topOf(band) {
    return AXIS_HEIGHT + band.offset - this.scrolled;
  }

  /** @param {number} row */
  showsRow(row) {
    const band = this.layout.bands[row];
    const top = this.topOf(band);
    return top + band.height > AXIS_HEIGHT + LEAST_ROW_HEIGHT / 2 && top < this.height - LEAST_ROW_HEIGHT / 2;
  }

  // The top and the height of a hold's bar, and of an old hold's outline.
  /** @param {{row: number, lane: number}} hold */
  barOf({ row, lane }) {
    const band = this.layout.bands[row];
    return [this.topOf(band) + band.lanesTop + lane * band.laneHeight, band.barHeight];
  }

  /** @param {{row: number}} hold */
  ghostOf({ row }) {
    const band = this.layout.bands[row];
    return [this.topOf(band) + band.ghostTop, band.ghostHeight];
  }

  // The left edge and width of an interval, clipped to the plot; the width is negative if it is out of sight.
  /** @param {number} start @param {number} end */
  span(start, end) {
    const x = Math.max(this.left, this.x(start));
    return [x, Math.min(this.width, this.x(end)) - x];
  }

  /** @param {number} y */
  bandAt(y) {
    return y >= AXIS_HEIGHT ? this.layout?.bands.find((band) => y < this.topOf(band) + band.height) : undefined;
  }

  /** @param {number} x @param {number} y */
  holdAt(x, y) {
    const band = this.bandAt(y);
    if (!band || x < this.left) return undefined;
    const laneAt = (/** @type {number} */ y) => Math.floor((y - this.topOf(band) - band.lanesTop) / band.laneHeight);
    const within = (/** @type {number} */ margin) => {
      const lanes = band.row.load
        ? band.row.lanes.slice(Math.max(0, laneAt(y - margin)), Math.max(0, laneAt(y + margin) + 1))
        : band.row.lanes;
      return lanes.flat().find(({ start, leaves }) => this.x(start) - margin <= x && x <= this.x(leaves) + margin);
    };
    return within(0) ?? within(3);
  }

  /** @param {number} x @param {number} y */
  hintAt(x, y) {
    const band = this.bandAt(y);
    const isOnLoad = band && y < this.topOf(band) + band.loadHeight;
    if (!band) return "";
    if (x < this.left) return present([tooltipOf(band.row), speedText(band.row), membersText(band.row)]).join("\n");
    const time = this.timeAt(x);
    const activity = !isOnLoad && this.holdAt(x, y)?.activity;
    const order = activity && this.model.orders.get(activity.order);
    return present([
      isOnLoad && loadText(band.row, time),
      activity && tooltipOf(activity),
      activity && countsText(activity),
      activity?.awaited && stayText(this.model, activity),
      order && (hasName(order) || order.attributes) && `Order ${tooltipOf(order)}`,
      ...downtimeHints(band.row, time, this.clock),
    ]).join("\n");
  }

  /** @param {number} x @param {number} y */
  click(x, y) {
    const band = this.bandAt(y);
    if (band && x < this.left && canUnfold(band.row)) this.toggleFold(band);
    else this.onPick(this.holdAt(x, y)?.activity);
  }
}
