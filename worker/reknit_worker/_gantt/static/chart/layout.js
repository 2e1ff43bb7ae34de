// How high each row is, and where its parts lie: from the top, a load if it has one, the old places, and the lanes.

export const AXIS_HEIGHT = 42;
export const [LEAST_ROW_HEIGHT, MOST_ROW_HEIGHT] = [18, 64];
// More lanes than this share the height of so many, until the row is unfolded.
const MOST_FULL_LANES = 12;

/** @param {Row} row */
export const canUnfold = (row) => row.lanes.length > MOST_FULL_LANES;

// `plain` is the height of a row of capacity 1, which sets the scale of the others.
/** @param {Row} row @param {number} plain @param {boolean} unfolded */
function measuresOf(row, plain, unfolded) {
  const loadHeight = row.load ? Math.max(28, Math.round(0.7 * plain)) : 0;
  const above = {
    loadHeight,
    ghostTop: loadHeight + Math.round(0.1 * plain),
    ghostHeight: Math.round(0.14 * plain),
    lanesTop: loadHeight + Math.round(0.32 * plain),
  };
  if (!row.load) return { ...above, laneHeight: plain, barHeight: Math.round(0.56 * plain), height: plain };
  const lanes = Math.max(1, row.lanes.length);
  const fullLane = Math.max(12, Math.round(0.4 * plain));
  const lanesHeight = fullLane * (unfolded ? lanes : Math.min(lanes, MOST_FULL_LANES));
  const laneHeight = lanesHeight / lanes;
  return {
    ...above,
    laneHeight,
    barHeight: laneHeight >= 3 ? laneHeight - 1 : laneHeight,
    height: above.lanesTop + lanesHeight + 4,
  };
}

// The rows are as high as fits the room. Unfolding one leaves the others as they are.
/** @param {Row[]} rows @param {number} room @param {Set<string>} unfoldedIds */
export function layoutOf(rows, room, unfoldedIds) {
  const heightWith = (/** @type {number} */ plain) =>
    rows.reduce((sum, row) => sum + (row.load ? measuresOf(row, plain, false).height : plain), 0);
  let plain = MOST_ROW_HEIGHT;
  let height = 0;
  while (plain > LEAST_ROW_HEIGHT && heightWith(plain) > room) plain--;
  const bands = rows.map((row) => {
    const unfolded = unfoldedIds.has(row.id);
    const band = { row, unfolded, offset: height, ...measuresOf(row, plain, unfolded) };
    height += band.height;
    return band;
  });
  return { room, height, bands };
}
