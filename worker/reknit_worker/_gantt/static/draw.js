// Painting. Every kind of thing differs from the others in lightness or texture too, never in hue alone.

const AXIS_HEIGHT = 42;
const INK = "#1c2530";
const FONT = "10.5px system-ui, sans-serif";
const BARS = {
  started: { fill: "#98a2ad", text: INK, name: "Started" },
  planned: { fill: "#d5e2ee", text: INK, name: "As planned" },
  moved: { fill: "#005a94", text: "#fff", name: "Moved" },
  hot: { fill: "#ffb627", text: INK, name: "Hot order", outline: true },
};
const MOST_TIES = 400;
const textures = new Map();

function texture(pen, colour, crossed) {
  if (!textures.has(colour)) {
    const tile = Object.assign(document.createElement("canvas"), { width: 8, height: 8 }).getContext("2d");
    tile.strokeStyle = colour;
    tile.moveTo(0, 8);
    tile.lineTo(8, 0);
    if (crossed) { tile.moveTo(0, 0); tile.lineTo(8, 8); }
    tile.stroke();
    textures.set(colour, pen.createPattern(tile.canvas, "repeat"));
  }
  return textures.get(colour);
}

const closedTexture = (pen) => texture(pen, "#b4bcc6", false);
const breakdownTexture = (pen) => texture(pen, "#c4500a", true);

// Returns a cleared context that measures in CSS pixels.
function penFor(canvas) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = canvas.getContext("2d");
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width / devicePixelRatio, height / devicePixelRatio);
  return Object.assign(pen, { font: FONT, textBaseline: "middle", lineWidth: 1 });
}

function drawChart(view) {
  const pen = penFor(view.canvas);
  const ticks = view.clock.ticks(view.timeAt(view.left), view.timeAt(view.width), 80 / view.scale);
  const rows = view.model.rows.map((row, index) => ({ row, top: view.rowTop(index) }))
    .filter(({ top }) => top > AXIS_HEIGHT - view.rowHeight && top < view.height);
  pen.fillStyle = "#eef1f4";
  for (const tick of ticks) pen.fillRect(Math.round(view.x(tick.time)), AXIS_HEIGHT, 1, view.height);
  for (const { row, top } of rows) drawRowBackground(pen, view, row, top);
  for (const { row, top } of rows) drawBars(pen, view, row, top);
  drawGhosts(pen, view);
  if (view.selection) drawSelection(pen, view);
  drawFrame(pen, view, rows, ticks);
}

function drawRowBackground(pen, view, row, top) {
  pen.fillStyle = "#e3e8ee";
  pen.fillRect(0, top + view.rowHeight - 1, view.width, 1);
  for (const [windows, fill] of [[row.closed, closedTexture(pen)], [row.breakdowns, breakdownTexture(pen)]]) {
    pen.fillStyle = fill;
    for (const [start, end] of windows) {
      const [x, width] = view.span(start, end ?? Infinity);
      if (width > 0) pen.fillRect(x, top, width, view.rowHeight - 1);
    }
  }
}

function drawBars(pen, view, row, top) {
  const [y, height] = view.barAt(top);
  let paintedTo = -1, paintedKind = null;
  for (const activity of row.activities) {
    const [x, width] = view.span(activity.place.start, activity.place.end);
    if (x >= view.width) break;
    // Zoomed out, many bars share a pixel; one of each kind is enough.
    if (width < 0 || (x + width < paintedTo && activity.kind === paintedKind)) continue;
    [paintedTo, paintedKind] = [x + Math.max(1, width), activity.kind];
    pen.globalAlpha = view.selection && !view.selection.members.has(activity) ? 0.3 : 1;
    drawBar(pen, BARS[activity.kind], x, y, width > 4 ? width - 1 : Math.max(1, width), height, activity);
  }
  pen.globalAlpha = 1;
}

function drawBar(pen, style, x, y, width, height, activity) {
  pen.fillStyle = style.fill;
  pen.fillRect(x, y, width, height);
  if (style.outline) Object.assign(pen, { strokeStyle: INK }).strokeRect(x + 0.5, y + 0.5, width - 1, height - 1);
  if (!activity || width < 14 || height < 10) return;
  // A cut-off id says little; the order's id says more.
  const pin = activity.pinned ? "\u25c6" : "";
  const label = [pin + activity.id, pin + (activity.order ?? ""), pin].find((text) => pen.measureText(text).width <= width - 3);
  Object.assign(pen, { fillStyle: style.text }).fillText(label ?? "", x + 2, y + height / 2 + 0.5);
}

function fitted(pen, text, width) {
  const full = pen.measureText(text).width;
  return full <= width ? text : `${text.slice(0, Math.max(1, Math.floor(text.length * (width - 6) / full)))}\u2026`;
}

// A ghost lies in a lane of its own above the bars, so that it never hides what took its place.
function drawGhosts(pen, view) {
  const inView = (place) => place && view.span(place.start, place.end)[1] >= 0 && view.showsRow(place.row);
  const shown = view.model.ghosts.filter((a) => (inView(a.ghost) || inView(a.place)) && (!view.selection || view.selection.members.has(a)));
  const ties = new Path2D();
  Object.assign(pen, { strokeStyle: BARS.moved.fill, fillStyle: "#8fb9d6" });
  pen.setLineDash([3, 2]);
  for (const { ghost, place } of shown) {
    const [x, width] = view.span(ghost.start, ghost.end), [y, height] = view.ghostAt(view.rowTop(ghost.row));
    if (width > 6) pen.strokeRect(x + 0.5, y + 0.5, width - 2, height);
    else if (width >= 0) pen.fillRect(x, y, Math.max(1, width - 1), height);
    if (place && shown.length <= MOST_TIES) {
      ties.moveTo(view.x(ghost.start), y + height);
      ties.lineTo(view.x(place.start), view.barAt(view.rowTop(place.row))[0]);
    }
  }
  pen.setLineDash([]);
  pen.globalAlpha = 0.45;
  pen.stroke(ties);
  pen.globalAlpha = 1;
}

function drawSelection(pen, view) {
  const point = ({ place }, side) => {
    const [y, height] = view.barAt(view.rowTop(place.row));
    return [view.x(place[side]), y + height / 2];
  };
  Object.assign(pen, { strokeStyle: INK, fillStyle: INK, lineWidth: 1.2 });
  for (const lag of view.selection.lags.filter(({ from, to }) => from.place && to.place)) {
    const [source, target] = lag.type.split("_to_"), [x, y] = point(lag.to, target);
    pen.beginPath();
    pen.moveTo(...point(lag.from, source));
    pen.lineTo(x, y);
    pen.stroke();
    pen.fillRect(x - 2.5, y - 2.5, 5, 5);
  }
  const { place } = view.selection.activity;
  if (!place) return;
  const [x, width] = view.span(place.start, place.end), [y, height] = view.barAt(view.rowTop(place.row));
  pen.lineWidth = 2.5;
  if (width >= 0) pen.strokeRect(x - 1, y - 1, width + 1, height + 2);
}

function drawFrame(pen, view, rows, ticks) {
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, view.left, view.height);
  Object.assign(pen, { fillStyle: INK, font: "12px system-ui, sans-serif" });
  for (const { row, top } of rows) pen.fillText(fitted(pen, row.id, view.left - 22), 16, top + view.rowHeight / 2);
  Object.assign(pen, { fillStyle: "#fff", font: FONT }).fillRect(0, 0, view.width, AXIS_HEIGHT);
  for (const { time, label, heading } of ticks) {
    Object.assign(pen, { fillStyle: "#b9c2cc" }).fillRect(Math.round(view.x(time)), AXIS_HEIGHT - 18, 1, 18);
    Object.assign(pen, { fillStyle: INK }).fillText(label, view.x(time) + 4, AXIS_HEIGHT - 11);
    if (heading) pen.fillText(heading, view.x(time) + 4, 13);
  }
  Object.assign(pen, { fillStyle: "#b9c2cc" }).fillRect(0, AXIS_HEIGHT - 1, view.width, 1);
  const whole = view.rowHeight * view.model.rows.length, visible = view.height - AXIS_HEIGHT;
  if (whole > visible + 1) pen.fillRect(3, AXIS_HEIGHT + view.scrolled * visible / whole, 4, visible * visible / whole);
  const now = Math.round(view.x(view.model.now));
  if (now < view.left) return;
  Object.assign(pen, { fillStyle: INK }).fillRect(now - 1, AXIS_HEIGHT - 3, 2, view.height);
  pen.fillRect(now - 15, AXIS_HEIGHT - 4, 30, 13);
  Object.assign(pen, { fillStyle: "#fff" }).fillText("now", now - 11, AXIS_HEIGHT + 2);
}

function drawLegend(canvas) {
  const pen = penFor(canvas);
  const textured = (fill) => (x) => Object.assign(pen, { fillStyle: fill }).fillRect(x, 4, 22, 14);
  const ghost = (x) => { pen.setLineDash([3, 2]); Object.assign(pen, { strokeStyle: BARS.moved.fill }).strokeRect(x + 0.5, 8.5, 21, 5); };
  const bars = Object.values(BARS).map((style) => [style.name, (x) => drawBar(pen, style, x, 4, 22, 14)]);
  let x = 0;
  for (const [name, swatch] of [...bars, ["Old place", ghost], ["Breakdown", textured(breakdownTexture(pen))], ["Closed", textured(closedTexture(pen))]]) {
    swatch(x);
    Object.assign(pen, { fillStyle: INK }).fillText(name, x + 27, 12);
    x += 40 + pen.measureText(name).width;
  }
  pen.fillText("\u25c6 Pinned", x, 12);
}
