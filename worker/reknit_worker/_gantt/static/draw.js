// Painting. Every kind of thing differs from the others in lightness or texture too, never in hue alone.

const AXIS_HEIGHT = 42;
const INK = "#1c2530";
const FONT = "10.5px system-ui, sans-serif";
const BARS = {
  done: { fill: "#98a2ad", text: INK, name: "Done" },
  running: { fill: "#1d7a4f", text: "#fff", name: "Running", outline: true },
  overdue: { fill: "#ffe3dc", edge: "#b3261e", text: "#7a1710", name: "Overdue", framed: true },
  planned: { fill: "#d5e2ee", edge: "#93abc2", text: INK, name: "As planned" },
  moved: { fill: "#005a94", text: "#fff", name: "Moved or new" },
  hot: { fill: "#ffb627", text: INK, name: "Hot order", outline: true },
};
const [WHOLE_PIN, PARTIAL_PIN] = ["\u25c6", "\u25c7"];
const OVERTIME = "#f3ecc9";
const METER = { made: "#b9f5d3", track: "#0c3d27" };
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
  const rows = view.layout.bands.map((band) => ({ band, top: view.topOf(band) }))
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

function drawRowBackground(pen, view, { row, height }, top) {
  pen.fillStyle = row.load ? "#b9c2cc" : "#e3e8ee";
  pen.fillRect(0, top + height - 1, view.width, 1);
  for (const [windows, fill] of [[row.overtime, OVERTIME], [row.closed, closedTexture(pen)]]) {
    pen.fillStyle = fill;
    for (const [start, end] of windows) {
      const [x, width] = view.span(start, end ?? Infinity);
      if (width > 0) pen.fillRect(x, top, width, height - 1);
    }
  }
  drawBreakdowns(pen, view, row, top, height - 1);
}

function drawLanes(pen, view, { row, lanesTop, laneHeight, barHeight }, top) {
  row.lanes.forEach((holds, lane) => {
    const y = top + lanesTop + lane * laneHeight;
    if (y + barHeight > AXIS_HEIGHT && y < view.height) drawLane(pen, view, holds, y, barHeight);
  });
  pen.globalAlpha = 1;
}

function drawLane(pen, view, holds, y, height) {
  let paintedTo = -1, paintedKind = null, wasFaint = false;
  for (const hold of holds) {
    const [x, width] = view.span(hold.start, hold.end), { activity } = hold, isFaint = view.isFaint(activity);
    if (x >= view.width) break;
    // Zoomed out, many bars share a pixel; one of each kind is enough.
    if (width < 0 || (x + width < paintedTo && activity.kind === paintedKind && (isFaint || !wasFaint))) continue;
    [paintedTo, paintedKind, wasFaint] = [x + Math.max(1, width), activity.kind, isFaint];
    pen.globalAlpha = isFaint ? 0.25 : 1;
    // In a lane thinner than a pixel, a change covers the lanes above it rather than fade among them.
    const growth = height < 1 && ["moved", "hot", "overdue"].includes(activity.kind) ? 1 - height : 0;
    drawHold(pen, hold, x, y - growth, width > 4 ? width - 1 : Math.max(1, width), height + growth);
  }
}

function drawHold(pen, { activity, units, isNeed }, x, y, width, height) {
  const style = BARS[activity.kind];
  (isNeed ? drawNeed : drawBar)(pen, style, x, y, width, height);
  if (activity.isPastDue && !isNeed && height >= 6) drawPastDue(pen, x, y + height, width);
  if (width < 14 || height < 10) return;
  const hasMeter = !isNeed && showsProgress(activity);
  if (hasMeter) drawMeter(pen, x, y, width, height, activity.good / activity.quantity);
  // A cut-off id says little; the order's id says more.
  const pin = isNeed ? "" : pinMark(activity.pinned), names = [pin + activity.id, pin + (activity.order ?? ""), pin];
  if (units > 1) names.unshift(`${names[0]} \u00d7${number(units)}`);
  if (hasMeter) names.unshift(`${names[0]} \u00b7 ${number(activity.good)}/${number(activity.quantity)}`);
  const margin = isNeed ? 4 : 2;
  Object.assign(pen, { fillStyle: pen.globalAlpha < 1 ? INK : style.text }).fillText(firstFitting(pen, names, width - 2 * margin + 1), x + margin, y + height / 2 + 0.5);
}

function drawBar(pen, style, x, y, width, height) {
  pen.fillStyle = style.fill;
  pen.fillRect(x, y, width, height);
  if (style.outline && height >= 3) Object.assign(pen, { strokeStyle: INK }).strokeRect(x + 0.5, y + 0.5, width - 1, height - 1);
  if (!style.framed) return;
  // The frame is what shows, so a bar too small for one is all frame.
  pen.fillStyle = style.edge;
  pen.fillRect(x, y, width, height);
  if (width > 4 && height > 4) Object.assign(pen, { fillStyle: style.fill }).fillRect(x + 2, y + 2, width - 4, height - 4);
}

// The share of the pieces that is made, along the foot of a running bar.
function drawMeter(pen, x, y, width, height, share) {
  const thickness = height < 20 ? 2 : 4, top = y + height - 1 - thickness;
  Object.assign(pen, { fillStyle: METER.track }).fillRect(x + 1, top, width - 2, thickness);
  Object.assign(pen, { fillStyle: METER.made }).fillRect(x + 1, top, Math.min(1, share) * (width - 2), thickness);
}

// Slimmer than a bar, with round ends. Where those would not show, it is only slimmer.
function drawNeed(pen, style, x, y, width, height) {
  const isSmall = width < 5 || height < 6, slim = isSmall ? 0.6 * height : Math.min(height, Math.max(12, Math.round(0.6 * height)));
  const top = y + Math.floor((height - slim) / 2);
  if (isSmall) return drawBar(pen, style, x, top, width, slim);
  Object.assign(pen, { fillStyle: style.fill, strokeStyle: style.outline ? INK : style.edge ?? style.fill }).beginPath();
  pen.roundRect(x + 0.5, top + 0.5, width - 1, slim - 1, 7);
  pen.fill();
  pen.stroke();
}

const pinMark = (pinned) => pinned === true ? WHOLE_PIN : pinned ? PARTIAL_PIN : "";
const firstFitting = (pen, texts, width) => texts.find((text) => pen.measureText(text).width <= width) ?? "";

// A ghost lies in a lane of its own above the bars, so that it never hides what took its place.
function drawGhosts(pen, view) {
  const inView = (hold) => hold && view.span(hold.start, hold.end)[1] >= 0 && view.showsRow(hold.row);
  const isShown = ({ from, to }) => inView(from) || inView(to);
  const shown = view.model.moved.filter((a) => !view.isFaint(a) && a.moves.some(isShown));
  const ties = new Path2D();
  Object.assign(pen, { strokeStyle: BARS.moved.fill, fillStyle: "#8fb9d6" });
  pen.setLineDash([3, 2]);
  for (const { moves } of shown) {
    for (const { from, to } of moves) {
      const [x, width] = view.span(from.start, from.end), [y, height] = view.ghostOf(from);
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
