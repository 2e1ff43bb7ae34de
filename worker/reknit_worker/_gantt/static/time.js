// Times as text, and the ticks of the axis. With an origin they are the plant's wall clock, not the browser's.

const ROUND_SECONDS = [1, 5, 15, 30, 60, 300, 900, 1800, 3600, 7200, 14400, 21600, 43200, 86400, 172800, 604800, 2419200];
const LENGTHS = [[86400, Infinity, "d"], [3600, 24, "h"], [60, 60, "min"], [1, 60, "s"]];

function plainStep(least) {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, least)));
  return [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= least);
}

function clockOf(model) {
  const dated = model.originSeconds !== null;
  const zoned = model.zone && new Intl.DateTimeFormat("en-GB", { timeZone: model.zone, timeZoneName: "longOffset" });
  const formatter = (options) => new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", ...options });
  const minute = formatter({ hour: "2-digit", minute: "2-digit" });
  const second = formatter({ hour: "2-digit", minute: "2-digit", second: "2-digit" });
  const instant = (time) => model.originSeconds + time * model.unitSeconds;
  const hasDate = (time) => dated && Math.abs(instant(time)) < 2e11;
  const dayOfYear = formatter({ weekday: "short", day: "numeric", month: "short" }), yearOf = (wall) => new Date(wall).getUTCFullYear();
  const originYear = yearOf(1000 * wallSeconds(0));
  // A year other than the origin's is shown, since it is most often a mistyped one.
  const day = { format: (wall) => dayOfYear.format(wall) + (yearOf(wall) === originYear ? "" : ` ${yearOf(wall)}`) };
  const roundSeconds = (least) => ROUND_SECONDS.find((seconds) => seconds >= Math.max(1, least) * model.unitSeconds);

  function wallSeconds(time) {
    if (!zoned) return instant(time) + model.offsetSeconds;
    const [, sign, hours, minutes] = zoned.format(1000 * instant(time)).match(/GMT([+-])(\d\d):(\d\d)/) || [0, "+", 0, 0];
    return instant(time) + (sign === "-" ? -60 : 60) * (60 * hours + Number(minutes));
  }

  // The day is left out if it is that of `after`.
  function text(time, after) {
    if (!hasDate(time)) return time.toLocaleString("en-GB");
    const wall = 1000 * wallSeconds(time);
    const hours = (model.unitSeconds === 1 ? second : minute).format(wall);
    return hasDate(after) && day.format(1000 * wallSeconds(after)) === day.format(wall) ? hours : `${day.format(wall)} ${hours}`;
  }

  function plainTicks(from, to, least) {
    const step = plainStep(least), ticks = [];
    for (let time = Math.ceil(from / step) * step; time <= to; time += step) ticks.push({ time: time + 0, label: (time + 0).toLocaleString("en-GB") });
    return ticks;
  }

  // Ticks at least `least` apart, on round wall-clock times.
  function ticks(from, to, least) {
    const step = roundSeconds(least);
    if (!hasDate(from) || !hasDate(to) || !step) return plainTicks(from, to, least);
    const found = [];
    let lastDay = null;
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
  const toField = (time) => new Date(1000 * wallSeconds(time)).toISOString().slice(0, model.unitSeconds === 1 ? 19 : 16);

  // Of a time that the wall clock shows twice, the first counts. Null if the clocks skip it.
  function fromField(value) {
    const wall = Date.parse(`${value}Z`) / 1000, day = 86400 / model.unitSeconds, near = (wall - model.originSeconds) / model.unitSeconds;
    const candidates = [near - day, near + day].map((time) => near - (wallSeconds(time) - instant(time)) / model.unitSeconds);
    const found = candidates.find((time) => Math.abs(wallSeconds(time) - wall) < 0.5);
    return found === undefined ? null : Math.floor(found + 1e-6);
  }

  // The nearest round wall-clock time, in steps of at least `least`.
  function rounded(time, least) {
    const step = stepOf(least), offset = hasDate(time) ? (wallSeconds(time) - instant(time) + model.originSeconds) / model.unitSeconds : 0;
    return Math.round(Math.round((time + offset) / step) * step - offset);
  }

  function stepOf(least) {
    const seconds = dated && roundSeconds(least);
    return seconds ? seconds / model.unitSeconds : plainStep(least);
  }

  // The two largest parts of a length, as in "2 h 5 min". Without an origin it keeps the unit of the times.
  function length(time) {
    if (!dated || !time) return `${number(time)} ${LENGTHS.find(([size]) => size === model.unitSeconds)[2]}`;
    const parts = LENGTHS.map(([size, most, name]) => [Math.floor(time * model.unitSeconds / size) % most, name]);
    const first = parts.findIndex(([count]) => count);
    const shown = parts.slice(first, parts[0][0] >= 100 ? 1 : first + 2); // hours say nothing beside so many days
    return shown.filter(([count]) => count).map(([count, name]) => `${number(count)} ${name}`).join(" ");
  }

  const soon = (time) => text(time, model.now);
  const wallTime = () => dated ? Math.floor((Date.now() / 1000 - model.originSeconds) / model.unitSeconds) : null;
  return { dated, text, soon, length, ticks, toField, fromField, rounded, stepOf, wallTime };
}
