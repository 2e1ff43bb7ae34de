// Downtime in words. An outage has the fields of a schedule's downtime.

import { withNote } from "./described.js";
import { isDownText, unitsText } from "./words.js";

/** @param {RawRow} row @returns {Outage[]} */
export const outagesOf = ({ breakdowns, reductions }) => [
  ...reductions.map(([start, end, units, , forecast]) => ({ start, end, units, forecast })),
  ...breakdowns.map(([start, end, forecast]) => ({ start, end, forecast })),
];

// Of outages that overlap or adjoin, the one that ends last says when the resource is back.
/** @param {Row} row @param {Outage} outage */
function lastOfItsKind(row, outage) {
  const endOf = (/** @type {Outage} */ { end }) => end ?? Infinity;
  const alike = row.outages.filter(({ units }) => !units || units === outage.units).sort((a, b) => a.start - b.start);
  return alike.reduce(
    (last, other) => (other.start <= endOf(last) && endOf(other) > endOf(last) ? other : last),
    outage,
  );
}

// The downtime with a note that an interval runs into.
/** @param {Row} row @param {number} start @param {number} end */
export const notedDowntime = (row, start, end) =>
  (row.notes ?? []).filter((down) => down.start <= end && start < (down.end ?? Infinity));

// `say` turns a time into text.
/** @param {Outage} outage @param {Say} say */
export function untilText({ end, forecast }, say) {
  if ((end ?? null) === null) return "until further notice";
  return forecast ? `until about ${say(end)}, by the forecast` : `until ${say(end)}`;
}

/** @param {Outage} outage @param {Clock} clock */
export function downText(outage, clock) {
  const { start, units } = outage;
  const until = untilText(outage, (end) => clock.text(end, start));
  return `${units ? `${unitsText(units)} down` : "Down"} from ${clock.text(start)} ${until}`;
}

/** @param {Row} row @param {Outage} outage @param {Clock} clock @param {string} name */
function downUntilText(row, outage, clock, name = row.id) {
  const noted = row.notes?.findLast(({ start, end }) => start === outage.start && end === outage.end);
  return withNote(`${isDownText(name, outage.units)} ${untilText(outage, clock.soon)}`, noted?.note);
}

// The outage that a hold runs into, or nothing. One of the whole resource says more than one of a part.
/** @param {Model} model @param {Clock} clock @param {Span & {row: number}} hold */
export function outageText(model, clock, hold, name = model.rows[hold.row].id) {
  const row = model.rows[hold.row];
  const met = row.outages.filter((down) => down.start <= hold.end && hold.start < (down.end ?? Infinity));
  const inOrder = met.sort((a, b) => Number(Boolean(a.units)) - Number(Boolean(b.units)) || a.start - b.start);
  return met.length ? downUntilText(row, lastOfItsKind(row, inOrder[0]), clock, name) : "";
}

// For a tooltip. Without a note or a forecast, the chart itself says all.
/** @param {Row} row @param {number} time @param {Clock} clock */
export function downtimeHints(row, time, clock) {
  const forecasts = row.outages.filter(({ start, end, forecast }) => forecast && start <= time && time < end);
  const noted = notedDowntime(row, time, time).filter(({ forecast }) => !forecast);
  return [
    ...forecasts.map((outage) => downUntilText(row, outage, clock)),
    ...noted.map(({ units, note }) => withNote(isDownText(row.id, units), note)),
  ];
}
