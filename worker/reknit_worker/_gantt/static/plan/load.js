// What a resource with a capacity above 1 has to show: its holds side by side, and its load over time.

import { number } from "./words.js";

// Gives each hold, in order of start, the first lane that is free.
/** @param {Hold[]} holds */
export function lanesOf(holds) {
  /** @type {Hold[][]} */
  const lanes = [];
  /** @type {number[]} */
  const freeAt = [];
  let lane = 0;
  let lastStart = NaN;
  for (const hold of holds) {
    // Lanes that were taken at this very moment still are, which spares a large batch from searching them all.
    if (hold.start !== lastStart) lane = 0;
    while (freeAt[lane] > hold.start) lane++;
    (lanes[lane] ??= []).push(hold);
    [hold.lane, freeAt[lane], lastStart] = [lane, hold.leaves, hold.start];
  }
  return lanes;
}

// A team or a crew, whose size depends on who is at work.
/** @param {Row} row */
const isStaffed = (row) => Boolean(row.members) || row.absences.length > 0;

// Consecutive steps that cover all time. Of the `held` units, some are only `blocked` by a product that waits.
// Of the `lost` units, some are `absent` from work and some are `broken`.
// Of those, some are `forecast` to be. `closed` is above 0 while nobody of a team or a crew is there.
/** @param {Hold[]} holds @param {Row} row @param {number} now */
export function loadOf(holds, row, now) {
  /** @type {[time: number, key: LoadKey, more: number][]} */
  const changes = [];
  const sums = { held: 0, blocked: 0, lost: 0, absent: 0, broken: 0, forecast: 0, closed: 0 };
  /** @type {(start: number, end: number | null, units: number, ...keys: LoadKey[]) => void} */
  const add = (start, end, units, ...keys) => {
    for (const key of keys) changes.push([start, key, units], [end ?? Infinity, key, -units]);
  };
  for (const { start, end, leaves, units } of holds) {
    add(start, leaves, units, "held");
    if (leaves > end) add(end, leaves, units, "blocked");
  }
  for (const [start, end, units, isBreakdown, isForecast] of row.reductions) {
    add(start, end, units, "lost");
    if (isBreakdown) add(start, end, units, "broken");
    if (isForecast && end > now) add(Math.max(start, now), end, units, "forecast");
  }
  for (const [start, end, units] of row.absences) add(start, end, units, "lost", "absent");
  for (const [start, end] of isStaffed(row) ? row.closed : []) add(start, end, 1, "closed");
  changes.sort(([a], [b]) => a - b || 0);
  const steps = [{ start: -Infinity, end: Infinity, ...sums }];
  const keys = /** @type {LoadKey[]} */ (Object.keys(sums));
  changes.forEach(([time, key, more], i) => {
    sums[key] += more;
    if (time === Infinity || changes[i + 1]?.[0] === time) return;
    const last = steps.at(-1);
    const step = { start: time, end: Infinity, ...sums };
    for (const key of /** @type {const} */ (["lost", "broken", "forecast"]))
      step[key] = Math.min(step[key], row.capacity);
    if (keys.every((key) => step[key] === last[key])) return;
    last.end = time;
    steps.push(step);
  });
  return { steps, peak: steps.reduce((most, step) => Math.max(most, step.held), 0) };
}

/** @param {Row} row @param {number} time */
export function loadText(row, time) {
  const step = row.load.steps.find(({ end }) => time < end);
  return heldText(row, time, step) + (step.blocked ? `; ${number(step.blocked)} blocked by a product that waits` : "");
}

/** @param {Row} row @param {number} time @param {Record<LoadKey, number>} step */
function heldText(row, time, { held, lost, absent, closed }) {
  if (closed) return `${row.id}: nobody at work${held ? `, ${number(held)} held by paused work` : ""}`;
  if (isStaffed(row)) {
    const atWork = `${number(row.capacity - absent)} of ${number(row.capacity)} at work`;
    return `${row.id}: ${number(held)} held, ${atWork}${lost > absent ? `, ${number(lost - absent)} down` : ""}`;
  }
  const isDown = row.closed.some(([start, end]) => start <= time && time < (end ?? Infinity));
  const of = row.capacity === Infinity ? "" : ` of ${number(row.capacity)}`;
  return `${row.id}: ${number(held)}${of} held${isDown ? ", all down" : lost && of ? `, ${number(lost)} down` : ""}`;
}
