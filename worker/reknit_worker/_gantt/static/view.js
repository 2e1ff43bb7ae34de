// Which part of the chart is in sight, and the mouse, touch and keyboard that change it.

class View {
  constructor(canvas, onPick) {
    Object.assign(this, { canvas, onPick, model: null, selection: null, from: 0, scale: 1, scrolled: 0, left: 120, frame: null });
    new ResizeObserver(() => this.repaint()).observe(canvas);
    this.listen();
  }

  // The sizes are kept, since asking the browser for each bar would take most of a frame.
  measure() {
    Object.assign(this, { width: this.canvas.clientWidth, height: this.canvas.clientHeight });
    const room = this.height - AXIS_HEIGHT, rows = this.model.rows.length;
    this.rowHeight = Math.max(18, Math.min(64, Math.floor(room / Math.max(1, rows))));
    this.scrolled = Math.max(0, Math.min(this.scrolled, rows * this.rowHeight - room));
  }

  show(model, keepPosition) {
    Object.assign(this, { model, clock: clockOf(model), selection: null });
    this.left = Math.min(200, 34 + 7 * model.rows.reduce((most, row) => Math.max(most, row.id.length), 3));
    this.measure();
    if (keepPosition) this.repaint();
    else this.fitAll();
  }

  fit(places) {
    const [from, to] = places.length ? extentOf(places) : [this.model.now, this.model.now];
    const length = Math.max(to - from, 10);
    this.scale = (this.width - this.left) / (1.08 * length);
    this.from = from - 0.04 * length;
    this.repaint();
  }

  fitAll() { this.fit(this.model.activities.flatMap((a) => [a.place, a.ghost]).filter(Boolean)); }

  fitChanges() {
    const places = this.model.activities.flatMap((a) => a.ghost || a.kind === "hot" ? [a.place, a.ghost] : []).filter(Boolean);
    if (places.length) this.fit(places);
  }

  reveal(place) {
    const width = (place.end - place.start) * this.scale;
    if (width < 12 && place.end > place.start) this.scale *= 40 / width;
    if (this.x(place.start) < this.left || this.x(place.end) > this.width) this.from = place.start - (this.width - this.left) / 3 / this.scale;
    if (!this.showsRow(place.row)) this.scrolled = place.row * this.rowHeight - this.height / 3;
    this.repaint();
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
  rowTop(row) { return AXIS_HEIGHT + row * this.rowHeight - this.scrolled; }
  showsRow(row) { return this.rowTop(row) > AXIS_HEIGHT - this.rowHeight / 2 && this.rowTop(row) < this.height - this.rowHeight / 2; }
  barAt(top) { return [top + Math.round(0.32 * this.rowHeight), Math.round(0.56 * this.rowHeight)]; }
  ghostAt(top) { return [top + Math.round(0.1 * this.rowHeight), Math.round(0.14 * this.rowHeight)]; }

  // The left edge and width of an interval, clipped to the plot; the width is negative if it is out of sight.
  span(start, end) {
    const x = Math.max(this.left, this.x(start));
    return [x, Math.min(this.width, this.x(end)) - x];
  }

  activityAt(x, y) {
    const row = this.model?.rows[Math.floor((y - AXIS_HEIGHT + this.scrolled) / this.rowHeight)];
    const within = (margin) => row.activities.find(({ place }) => this.x(place.start) - margin <= x && x <= this.x(place.end) + margin);
    return row && x >= this.left && y >= AXIS_HEIGHT ? within(0) ?? within(3) : undefined;
  }

  listen() {
    const { canvas } = this;
    let drag = null;
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      drag = { x: event.offsetX, y: event.offsetY, travelled: 0 };
    });
    canvas.addEventListener("pointermove", ({ offsetX: x, offsetY: y }) => {
      if (!drag) return void (canvas.title = this.activityAt(x, y)?.id ?? "");
      this.pan(drag.x - x, drag.y - y);
      drag = { x, y, travelled: drag.travelled + Math.hypot(drag.x - x, drag.y - y) };
    });
    canvas.addEventListener("pointerup", (event) => {
      if (drag && drag.travelled < 4) this.onPick(this.activityAt(event.offsetX, event.offsetY));
      drag = null;
    });
    canvas.addEventListener("pointercancel", () => { drag = null; });
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      if (event.offsetX < this.left) this.pan(0, event.deltaY);
      else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) this.pan(event.deltaX, 0);
      else this.zoom(Math.exp(-event.deltaY / 400), event.offsetX);
    }, { passive: false });
    const keys = new Map(Object.entries({
      ArrowLeft: () => this.pan(-80, 0), ArrowRight: () => this.pan(80, 0),
      ArrowUp: () => this.pan(0, -60), ArrowDown: () => this.pan(0, 60),
      "+": () => this.zoom(1.5), "=": () => this.zoom(1.5), "-": () => this.zoom(1 / 1.5), Escape: () => this.onPick(),
    }));
    canvas.addEventListener("keydown", (event) => keys.get(event.key)?.());
  }
}
