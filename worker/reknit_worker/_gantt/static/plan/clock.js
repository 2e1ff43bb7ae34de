// Times as text, and the ticks of the axis. With an origin they are the plant's wall clock, not the browser's.

import { number } from "./words.js";

const ROUND_SECONDS = [
  1, 5, 15, 30, 60, 300, 900, 1800, 3600, 7200, 14400, 21600, 43200, 86400, 172800, 604800, 2419200,
];
/** @type {[seconds: number, most: number, name: string][]} */
const LENGTHS = [
  [86400, Infinity, "d"],
  [3600, 24, "h"],
  [60, 60, "min"],
  [1, 60, "s"],
];

/** @param {number} least */
function plainStep(least) {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, least)));
  return [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= least);
}

/** @param {Frame} one @param {Frame} other */
export const countAlike = (one, other) => one.originSeconds === other.originSeconds && one.unit === other.unit;

/** @param {Frame} model */
export function clockOf(model) {
  const dated = model.originSeconds !== null;
  const zoned = model.zone && new Intl.DateTimeFormat("en-GB", { timeZone: model.zone, timeZoneName: "longOffset" });
  /** @param {Intl.DateTimeFormatOptions} options */
  const formatter = (options) => new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", ...options });
  const minute = formatter({ hour: "2-digit", minute: "2-digit" });
  const second = formatter({ hour: "2-digit", minute: "2-digit", second: "2-digit" });
  /** @param {number} time */
  const instant = (time) => model.originSeconds + time * model.unitSeconds;
  /** @param {number} time */
  const hasDate = (time) => dated && Math.abs(instant(time)) < 2e11;
  const dayOfYear = formatter({ weekday: "short", day: "numeric", month: "short" });
  const yearOf = (/** @type {number} */ wall) => new Date(wall).getUTCFullYear();
  const originYear = yearOf(1000 * wallSeconds(0));
  // A year other than the origin's is shown, since it is most often a mistyped one.
  const day = {
    format: (/** @type {number} */ wall) =>
      dayOfYear.format(wall) + (yearOf(wall) === originYear ? "" : ` ${yearOf(wall)}`),
  };
  /** @param {number} least */
  const roundSeconds = (least) => ROUND_SECONDS.find((seconds) => seconds >= Math.max(1, least) * model.unitSeconds);

  /** @param {number} time */
  function wallSeconds(time) {
    if (!zoned) return instant(time) + model.offsetSeconds;
    const [, sign, hours, minutes] = zoned.format(1000 * instant(time)).match(/GMT([+-])(\d\d):(\d\d)/) || [
      0,
      "+",
      0,
      0,
    ];
    return instant(time) + (sign === "-" ? -60 : 60) * (60 * Number(hours) + Number(minutes));
  }

  // The day is left out if it is that of `after`.
  /** @param {number} time @param {number} [after] */
  function text(time, after) {
    if (!hasDate(time)) return time.toLocaleString("en-GB");
    const wall = 1000 * wallSeconds(time);
    const hours = (model.unitSeconds === 1 ? second : minute).format(wall);
    return hasDate(after) && day.format(1000 * wallSeconds(after)) === day.format(wall)
      ? hours
      : `${day.format(wall)} ${hours}`;
  }

  /** @param {number} from @param {number} to @param {number} least */
  function plainTicks(from, to, least) {
    const step = plainStep(least);
    const ticks = [];
    for (let time = Math.ceil(from / step) * step; time <= to; time += step)
      ticks.push({ time: time + 0, label: (time + 0).toLocaleString("en-GB"), heading: "" });
    return ticks;
  }

  // Ticks at least `least` apart, on round wall-clock times.
  /** @param {number} from @param {number} to @param {number} least */
  function ticks(from, to, least) {
    const step = roundSeconds(least);
    if (!hasDate(from) || !hasDate(to) || !step) return plainTicks(from, to, least);
    const found = [];
    let lastDay = "";
    for (let wall = Math.ceil(wallSeconds(from) / step) * step; wall <= wallSeconds(to); wall += step) {
      let time = from + (wall - wallSeconds(from)) / model.unitSeconds;
      time += (wall - wallSeconds(time)) / model.unitSeconds; // the clocks may have changed since `from`
      if (Math.abs(wallSeconds(time) - wall) > 0.5) continue;
      const date = day.format(1000 * wall);
      const label = step >= 86400 ? date : (step < 60 ? second : minute).format(1000 * wall);
      found.push({ time, label, heading: step < 86400 && date !== lastDay ? date : null });
      lastDay = date;
    }
    return found;
  }

  // As a datetime-local field holds it.
  /** @param {number} time */
  const toField = (time) =>
    new Date(1000 * wallSeconds(time)).toISOString().slice(0, model.unitSeconds === 1 ? 19 : 16);

  // Of a time that the wall clock shows twice, the first counts. Null if the clocks skip it.
  /** @param {string} value */
  function fromField(value) {
    const wall = Date.parse(`${value}Z`) / 1000;
    const day = 86400 / model.unitSeconds;
    const near = (wall - model.originSeconds) / model.unitSeconds;
    const candidates = [near - day, near + day].map(
      (time) => near - (wallSeconds(time) - instant(time)) / model.unitSeconds,
    );
    const found = candidates.find((time) => Math.abs(wallSeconds(time) - wall) < 0.5);
    return found === undefined ? null : Math.floor(found + 1e-6);
  }

  // The nearest round wall-clock time, in steps of at least `least`.
  /** @param {number} time @param {number} least */
  function rounded(time, least) {
    const step = stepOf(least);
    const offset = hasDate(time) ? (wallSeconds(time) - instant(time) + model.originSeconds) / model.unitSeconds : 0;
    return Math.round(Math.round((time + offset) / step) * step - offset);
  }

  /** @param {number} least */
  function stepOf(least) {
    const seconds = dated && roundSeconds(least);
    return seconds ? seconds / model.unitSeconds : plainStep(least);
  }

  // The two largest parts of a length, as in "2 h 5 min". Without an origin it keeps the unit of the times.
  /** @param {number} time */
  function length(time) {
    if (!dated || !time) return `${number(time)} ${LENGTHS.find(([size]) => size === model.unitSeconds)[2]}`;
    const parts = LENGTHS.map(([size, most, name]) => ({
      count: Math.floor((time * model.unitSeconds) / size) % most,
      name,
    }));
    const first = parts.findIndex(({ count }) => count);
    const shown = parts.slice(first, parts[0].count >= 100 ? 1 : first + 2); // hours say nothing beside so many days
    return shown
      .filter(({ count }) => count)
      .map(({ count, name }) => `${number(count)} ${name}`)
      .join(" ");
  }

  /** @param {number} time */
  const soon = (time) => text(time, model.now);
  const wallTime = () => (dated ? Math.floor((Date.now() / 1000 - model.originSeconds) / model.unitSeconds) : null);

  const offset = new Date(1000 * Math.abs(model.offsetSeconds)).toISOString().slice(11, 16);
  const zone = !dated
    ? ""
    : (model.zone ?? (model.offsetSeconds ? `UTC${model.offsetSeconds < 0 ? "\u2212" : "+"}${offset}` : "UTC"));
  const legend = dated ? `Times are in ${zone}.` : `Times are in ${model.unit}s.`;

  // A moment of the real world. A plant without an origin has no zone, so then it is the reader's.
  /** @param {string} timestamp */
  function moment(timestamp) {
    const date = new Date(timestamp);
    if (dated) return text((date.getTime() / 1000 - model.originSeconds) / model.unitSeconds);
    return date.toLocaleString("en-GB", {
      day: "numeric",
      month: "short",
      hour: "2-digit",
      minute: "2-digit",
      timeZoneName: "short",
    });
  }

  return { dated, zone, legend, moment, text, soon, length, ticks, toField, fromField, rounded, stepOf, wallTime };
}
