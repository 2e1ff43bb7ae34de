// Colours, textures and pens. Kinds of things differ in lightness or texture too, never in hue alone.

export const INK = "#1c2530";

export const QUIET = "#566270";

export const LATE = "#b3261e";

export const FONT = "10.5px system-ui, sans-serif";

/** @type {Record<string, BarStyle>} */
export const BARS = {
  done: { fill: "#98a2ad", text: INK, name: "Done" },
  running: { fill: "#1d7a4f", text: "#fff", name: "Running", outline: true },
  overdue: { fill: "#ffe3dc", edge: "#b3261e", text: "#7a1710", name: "Overdue", framed: true },
  planned: { fill: "#d5e2ee", edge: "#93abc2", text: INK, name: "As planned" },
  moved: { fill: "#005a94", text: "#fff", name: "Moved or new" },
  hot: { fill: "#ffb627", text: INK, name: "Hot order", outline: true },
};

export const [WHOLE_PIN, PARTIAL_PIN] = ["\u25c6", "\u25c7"];

export const OVERTIME = "#f3ecc9";

export const STAY = { fill: "#f1e8fa", wall: "#6b3fa0", load: "#a583cc" };

export const METER = { made: "#b9f5d3", track: "#0c3d27" };

/** @type {Map<string, CanvasPattern>} */
const textures = new Map();

/** @param {Pen} pen @param {string} colour @param {boolean} crossed */
function texture(pen, colour, crossed) {
  if (!textures.has(colour)) {
    const tile = Object.assign(document.createElement("canvas"), { width: 8, height: 8 }).getContext("2d");
    tile.strokeStyle = colour;
    tile.moveTo(0, 8);
    tile.lineTo(8, 0);
    if (crossed) {
      tile.moveTo(0, 0);
      tile.lineTo(8, 8);
    }
    tile.stroke();
    textures.set(colour, pen.createPattern(tile.canvas, "repeat"));
  }
  return textures.get(colour);
}

/** @param {Pen} pen */
export const closedTexture = (pen) => texture(pen, "#b4bcc6", false);

/** @param {Pen} pen */
export const breakdownTexture = (pen) => texture(pen, "#c4500a", true);

// Returns a cleared context that measures in CSS pixels.
/** @param {HTMLCanvasElement} canvas */
export function penFor(canvas) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = canvas.getContext("2d");
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width / devicePixelRatio, height / devicePixelRatio);
  return Object.assign(pen, { font: FONT, textBaseline: "middle", lineWidth: 1 });
}

/** @param {Pin} pinned */
export const pinMark = (pinned) => (pinned === true ? WHOLE_PIN : pinned ? PARTIAL_PIN : "");

/** @param {Pen} pen @param {string[]} texts @param {number} width */
export const firstFitting = (pen, texts, width) => texts.find((text) => pen.measureText(text).width <= width) ?? "";
