// A chart's data, indexed for drawing and for look-up. Ids are keys of Maps, never of objects or markup.

import { clockOf } from "./clock.js";
import { describedById } from "./described.js";
import { lanesOf, loadOf } from "./load.js";
import { outagesOf } from "./outages.js";
import { isSpare } from "./routes.js";

/** @typedef {ReturnType<typeof marksOf>} Marks */

/** @param {Chart} chart @returns {Model} */
export function indexChart(chart) {
  const marks = marksOf(chart);
  const { resources, orders: ofOrders, activities: ofActivities } = chart.described ?? {};
  const [resourceWords, orderWords, activityWords] = [resources, ofOrders, ofActivities].map((rows) =>
    describedById(rows),
  );
  const activities = chart.activities.map((raw) =>
    Object.assign(activityOf(raw, chart, marks), activityWords.get(raw[0])),
  );
  const byId = new Map(activities.map((activity) => [activity.id, activity]));
  const held = new Set(chart.heldOrders);
  for (const [id, row, start, end, units] of chart.stints) {
    const activity = byId.get(id);
    activity.stints.push({ activity, row, start, end, leaves: end, units, isNeed: true, lane: 0 });
  }
  for (const [id, next] of chart.stays) {
    const activity = Object.assign(byId.get(id), { awaited: byId.get(next) });
    activity.place.leaves = activity.awaited.place.start;
  }
  for (const id of chart.spare) if (!byId.get(id).place) byId.get(id).kind = "spare";
  for (const id of chart.undecided) byId.get(id).isUndecided = true;
  for (const id of chart.wasRuledOut) if (byId.has(id)) byId.get(id).wasRuledOut = true;
  /** @type {Hold[][]} */
  const holdsByRow = chart.resources.map(() => /** @type {Hold[]} */ ([]));
  /** @type {Model["byOrder"]} */
  const byOrder = new Map();
  for (const activity of activities) {
    for (const hold of allHoldsOf(activity)) holdsByRow[hold.row].push(hold);
    if (!byOrder.has(activity.order)) byOrder.set(activity.order, []);
    byOrder.get(activity.order).push(activity);
  }
  const orders = chart.orders.map((raw) =>
    Object.assign(orderOf(raw, byOrder.get(raw[0]) ?? [], chart.now), orderWords.get(raw[0]), {
      isHeld: held.has(raw[0]),
    }),
  );
  return {
    ...chart,
    activities,
    byOrder,
    byId,
    clock: clockOf(chart),
    orders: new Map(orders.map((order) => [order.id, order])),
    rowIndex: new Map(chart.resources.map(({ id }, row) => [id, row])),
    rows: chart.resources.map((resource, r) =>
      rowOf({ ...resource, ...resourceWords.get(resource.id) }, holdsByRow[r], chart.now),
    ),
    moved: activities.filter((activity) => activity.ghost),
  };
}

/** @param {Chart} chart */
function marksOf(chart) {
  return {
    hot: new Set(chart.hotOrders),
    details: new Map(chart.details),
    changes: new Map((chart.outcome.changes ?? []).map((change) => [change.activity, change])),
    progress: new Map(chart.progress.map(([id, state, missed, isGuessed]) => [id, { state, missed, isGuessed }])),
  };
}

// An order with parked work has no `end`, nor has one whose route is still to be chosen. Its `members` leave out
// the work that is ruled out. One that is finished is no longer late.
/** @param {Chart["orders"][0]} raw @param {Activity[]} work @param {number} now */
function orderOf([id, due, deadline, oldDue, isCancelled], work, now) {
  const members = work.filter((activity) => !isSpare(activity) || activity.isUndecided);
  const lastEnd = (/** @type {Hold[]} */ places) =>
    places.length && places.every(Boolean) ? extentOf(places)[1] : null;
  const end = lastEnd(members.map(({ place }) => place));
  const oldEnd = lastEnd(work.filter(({ wasRuledOut }) => !wasRuledOut).map(({ oldHolds }) => oldHolds[0]));
  const isUndecided = members.some((activity) => activity.isUndecided);
  const open = members.filter(({ kind }) => kind !== "done");
  for (const activity of open) activity.isPastDue = due !== null && !isCancelled && (activity.place?.end ?? now) > due;
  const isLate = open.some(({ isPastDue }) => isPastDue);
  const isDueSooner = due !== null && due < (oldDue ?? Infinity);
  return { id, due, deadline, oldDue, members, end, oldEnd, isLate, isDueSooner, isCancelled, isUndecided };
}

// `place` is the first of the `holds`. If any of them changed, `ghost` is the first of the `oldHolds`.
// `stints` are the turns of a team's members, and of those who have handed the run over.
/** @param {Chart["activities"][0]} raw @param {Chart} chart @param {Marks} marks @returns {Activity} */
function activityOf([id, order, pinned, group, now, before, units = 1, rawNeeds = []], chart, marks) {
  const needs = rawNeeds.map(([rows, units, duration]) => ({ rows, units, duration }));
  const change = marks.changes.get(id);
  const choices = chart.choices[group];
  const progress = marks.progress.get(id);
  const isNew = change?.before === null;
  const activity = /** @type {Activity} */ ({
    id,
    order,
    pinned,
    units,
    needs,
    choices,
    change,
    progress,
    isNew,
    isPastDue: false,
  });
  const holds = holdsOf(activity, now);
  const oldHolds = holdsOf(activity, before);
  const moves = oldHolds
    .map((from, k) => ({ from, to: holds[k] }))
    .filter(({ from, to }) => from.row !== to?.row || from.start !== to.start)
    .map(({ from, to }) => ({ from: to?.start > holds[0]?.start ? partFrom(from, to.start) : from, to }));
  const kind = !now
    ? "parked"
    : activity.progress
      ? activity.progress.state
      : now[1] < chart.now && chart.tracking === "assumed"
        ? now[2] <= chart.now
          ? "done"
          : "running"
        : marks.hot.has(order)
          ? "hot"
          : moves.length || activity.isNew
            ? "moved"
            : "planned";
  Object.assign(activity, { stints: [] }, marks.details.get(id));
  return Object.assign(activity, {
    holds,
    oldHolds,
    moves,
    kind,
    place: holds[0] ?? null,
    ghost: moves.length ? oldHolds[0] : null,
  });
}

// Who hands a run over gives up only the part from then on.
/** @param {Hold} hold @param {number} time */
const partFrom = (hold, time) => ({ ...hold, start: Math.min(hold.end, Math.max(hold.start, time)) });

/** @param {Activity} activity */
export const allHoldsOf = ({ holds, stints }) => (stints.length ? [...holds, ...stints] : holds);

// A hold is an activity's time on one resource: first on its own, then one for each need.
/** @param {Activity} activity @param {RawPlace | null} place @returns {Hold[]} */
function holdsOf(activity, place) {
  if (!place) return [];
  const [row, start, end, ...forNeeds] = place;
  /** @type {(row: number, start: number, end: number, units: number, isNeed: boolean) => Hold} */
  const hold = (row, start, end, units, isNeed) => ({ activity, row, start, end, leaves: end, units, isNeed, lane: 0 });
  const needed = forNeeds.map(([row, end, since = start], k) => hold(row, since, end, activity.needs[k]?.units, true));
  return [hold(row, start, end, activity.units, false), ...needed];
}

/** @param {RawRow} resource @param {Hold[]} holds @param {number} now @returns {Row} */
function rowOf(resource, holds, now) {
  const capacity = resource.capacity === "unlimited" ? Infinity : resource.capacity;
  holds.sort((a, b) => a.start - b.start);
  /** @type {Row} */
  const row = {
    speed: 1,
    absences: [],
    ...resource,
    capacity,
    outages: outagesOf(resource),
    lanes: [holds],
    load: null,
  };
  if (capacity === 1) return row;
  return { ...row, lanes: lanesOf(holds), load: loadOf(holds, row, now) };
}

/** @param {Activity} activity */
export const hasStarted = ({ kind }) => kind === "running" || kind === "done";

/** @param {Model} model @param {Activity} activity */
export function unplacedWord(model, activity) {
  if (isSpare(activity)) return activity.isUndecided ? "no route yet" : "spare";
  return model.orders.get(activity.order)?.isHeld ? "held" : "parked";
}

/** @param {Activity} activity */
export const isParked = ({ kind }) => kind === "parked";

/** @param {Model} model @param {Activity} activity */
export const stayText = ({ rows, clock }, { place, awaited }) =>
  `Stays in ${rows[place.row].id} until ${clock.text(place.leaves, place.end)}, waiting for ${awaited.id}`;

/** @param {Change} change */
export const shiftOf = ({ before, after }) => (before && after ? after.start - before.start : 0);

// The selected activity's order, every lag that touches that, and the activities that made it move.
/** @param {Model} model @param {Activity} activity */
export function selectionOf(model, activity) {
  const members = new Set(activity.order === null ? [activity] : model.byOrder.get(activity.order));
  const lags = model.lags
    .map(([from, to, type, text, blocks = false, rules = []]) => ({
      from: model.byId.get(from),
      to: model.byId.get(to),
      type,
      text,
      blocks,
      rules,
    }))
    .filter((lag) => members.has(lag.from) || members.has(lag.to));
  return { activity, members, lags, causes: new Set(chainOf(model, activity)) };
}

// The activities from this one back. The last has no cause that names another, or names one that is in the chain.
/** @param {Model} model @param {Activity} activity */
export function chainOf(model, activity) {
  /** @type {Set<Activity>} */
  const chain = new Set();
  for (let next = activity; next && !chain.has(next); next = model.byId.get(next.change?.cause?.activity))
    chain.add(next);
  return [...chain];
}

/** @param {Span[]} places */
export function extentOf(places) {
  return places.reduce(
    ([from, to], { start, end }) => [Math.min(from, start), Math.max(to, end)],
    [Infinity, -Infinity],
  );
}
