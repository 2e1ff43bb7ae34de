// Which part of the chart is in sight. `matches` is what a search found, and `draft` a move not yet previewed.

class View {
  constructor(canvas, onPick) {
    Object.assign(this, { canvas, onPick, model: null, selection: null, from: 0, scale: 1, scrolled: 0, left: 120, frame: null });
    Object.assign(this, { layout: null, unfolded: new Set(), matches: null, draft: null });
    new ResizeObserver(() => this.repaint()).observe(canvas);
  }

  // The sizes are kept, since asking the browser for each bar would take most of a frame.
  measure() {
    Object.assign(this, { width: this.canvas.clientWidth, height: this.canvas.clientHeight });
    const room = this.height - AXIS_HEIGHT;
    if (this.layout?.room !== room) this.layout = layoutOf(this.model.rows, room, this.unfolded);
    this.scrolled = Math.max(0, Math.min(this.scrolled, this.layout.height - room));
  }

  show(model, keepPosition) {
    Object.assign(this, { model, clock: clockOf(model), layout: null });
    const letters = (row) => Math.max(labelOf(row).length, ...notesOn(row, false).map((note) => note.length - 2));
    this.left = Math.min(200, Math.round(0.3 * innerWidth), 34 + 7 * model.rows.reduce((most, row) => Math.max(most, letters(row)), 3));
    this.measure();
    if (keepPosition) this.repaint();
    else this.fitAll();
  }

  // Work that waits for years is left out, since the rest would shrink to a line.
  fit(all) {
    const { now, reach } = this.model, isNear = ({ start }) => start <= reach;
    const cut = ({ start, end }) => ({ start, end: Math.min(end, reach) });
    const places = reach === null ? all : all.filter(isNear).map(cut);
    const [from, to] = places.length ? extentOf(places) : [now, now];
    const length = Math.max(to - from, 10);
    this.scale = (this.width - this.left) / (1.08 * length);
    this.from = from - 0.04 * length;
    this.repaint();
  }

  fitAll() { this.fit(this.model.activities.flatMap((a) => [a.place, a.ghost]).filter(Boolean)); }

  fitChanges() {
    const places = this.model.activities.flatMap((a) => a.ghost || a.isNew ? [a.place, a.ghost] : []).filter(Boolean);
    if (places.length) this.fit(places);
  }

  reveal(place) {
    this.measure();
    const width = (place.end - place.start) * this.scale;
    if (width < 12 && place.end > place.start) this.scale *= 40 / width;
    if (this.x(place.start) < this.left || this.x(place.end) > this.width) this.from = place.start - (this.width - this.left) / 3 / this.scale;
    const [y, height] = this.barOf(place);
    if (y < AXIS_HEIGHT || y + height > this.height) this.scrolled += y - AXIS_HEIGHT - this.height / 3;
    this.repaint();
  }

  revealRow(row) {
    this.scrolled = this.layout.bands[row].offset - this.height / 3;
    this.repaint();
  }

  // What is neither selected nor found fades, except while a place is being looked for.
  isFaint(activity) {
    const { selection, matches, draft } = this;
    return !draft && (selection ? !selection.members.has(activity) && !selection.causes.has(activity) : matches?.has(activity) === false);
  }

  zoom(factor, x = (this.left + this.width) / 2) {
    const anchor = this.timeAt(x);
    this.scale = Math.min(200, Math.max(1e-10, this.scale * factor));
    this.from = anchor - (x - this.left) / this.scale;
    this.repaint();
  }

  pan(dx, dy) {
    this.from += dx / this.scale;
    this.scrolled += dy;
    this.repaint();
  }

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

  x(time) { return this.left + (time - this.from) * this.scale; }
  timeAt(x) { return this.from + (x - this.left) / this.scale; }
  topOf(band) { return AXIS_HEIGHT + band.offset - this.scrolled; }

  showsRow(row) {
    const band = this.layout.bands[row], top = this.topOf(band);
    return top + band.height > AXIS_HEIGHT + LEAST_ROW_HEIGHT / 2 && top < this.height - LEAST_ROW_HEIGHT / 2;
  }

  // The top and the height of a hold's bar, and of an old hold's outline.
  barOf({ row, lane }) {
    const band = this.layout.bands[row];
    return [this.topOf(band) + band.lanesTop + lane * band.laneHeight, band.barHeight];
  }

  ghostOf({ row }) {
    const band = this.layout.bands[row];
    return [this.topOf(band) + band.ghostTop, band.ghostHeight];
  }

  // The left edge and width of an interval, clipped to the plot; the width is negative if it is out of sight.
  span(start, end) {
    const x = Math.max(this.left, this.x(start));
    return [x, Math.min(this.width, this.x(end)) - x];
  }

  bandAt(y) { return y >= AXIS_HEIGHT ? this.layout?.bands.find((band) => y < this.topOf(band) + band.height) : undefined; }

  holdAt(x, y) {
    const band = this.bandAt(y);
    if (!band || x < this.left) return undefined;
    const laneAt = (y) => Math.floor((y - this.topOf(band) - band.lanesTop) / band.laneHeight);
    const within = (margin) => {
      const lanes = band.row.load ? band.row.lanes.slice(Math.max(0, laneAt(y - margin)), Math.max(0, laneAt(y + margin) + 1)) : band.row.lanes;
      return lanes.flat().find(({ start, end }) => this.x(start) - margin <= x && x <= this.x(end) + margin);
    };
    return within(0) ?? within(3);
  }

  hintAt(x, y) {
    const band = this.bandAt(y), isOnLoad = band && y < this.topOf(band) + band.loadHeight;
    if (!band) return "";
    if (x < this.left) return present([tooltipOf(band.row), speedText(band.row), membersText(band.row)]).join("\n");
    const time = this.timeAt(x), activity = !isOnLoad && this.holdAt(x, y)?.activity, order = activity && this.model.orders.get(activity.order);
    return present([
      isOnLoad && loadText(band.row, time), activity && tooltipOf(activity), activity && countsText(activity),
      order && (hasName(order) || order.attributes) && `Order ${tooltipOf(order)}`,
      ...downtimeHints(band.row, time, this.clock),
    ]).join("\n");
  }

  click(x, y) {
    const band = this.bandAt(y);
    if (band && x < this.left && canUnfold(band.row)) this.toggleFold(band);
    else this.onPick(this.holdAt(x, y)?.activity);
  }
}
