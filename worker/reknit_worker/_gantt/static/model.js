// A chart's data, indexed for drawing and for look-up. Ids are keys of Maps, never of objects or markup.

function indexChart(chart) {
  const marks = {
    hot: new Set(chart.hotOrders),
    details: new Map(chart.details),
    changes: new Map((chart.outcome.changes ?? []).map((change) => [change.activity, change])),
    progress: new Map(chart.progress.map(([id, state, missed, isGuessed]) => [id, { state, missed, isGuessed }])),
  };
  const [ofResources, ofOrders, ofActivities] = ["resources", "orders", "activities"].map((kind) => describedById(chart.described?.[kind]));
  const activities = chart.activities.map((raw) => Object.assign(activityOf(raw, chart, marks), ofActivities.get(raw[0])));
  const holdsByRow = chart.resources.map(() => []), byOrder = new Map();
  const byId = new Map(activities.map((activity) => [activity.id, activity])), held = new Set(chart.heldOrders);
  for (const [id, row, start, end, units] of chart.stints) {
    const activity = byId.get(id);
    activity.stints.push({ activity, row, start, end, units, isNeed: true, lane: 0 });
  }
  for (const activity of activities) {
    for (const hold of allHoldsOf(activity)) holdsByRow[hold.row].push(hold);
    if (!byOrder.has(activity.order)) byOrder.set(activity.order, []);
    byOrder.get(activity.order).push(activity);
  }
  const orders = chart.orders.map((raw) => Object.assign(
    orderOf(raw, byOrder.get(raw[0]) ?? [], chart.now), ofOrders.get(raw[0]), { isHeld: held.has(raw[0]) }));
  return {
    ...chart, activities, byOrder, byId,
    orders: new Map(orders.map((order) => [order.id, order])),
    rowIndex: new Map(chart.resources.map(({ id }, row) => [id, row])),
    rows: chart.resources.map((resource, r) =>
      rowOf({ ...resource, ...ofResources.get(resource.id) }, holdsByRow[r], chart.now)),
    moved: activities.filter((activity) => activity.ghost),
  };
}

// An order with parked work has no `end`. One that is finished is no longer late.
function orderOf([id, due, deadline, oldDue, isCancelled], members, now) {
  const lastEnd = (places) => places.length && places.every(Boolean) ? extentOf(places)[1] : null;
  const end = lastEnd(members.map(({ place }) => place)), oldEnd = lastEnd(members.map(({ oldHolds }) => oldHolds[0]));
  const open = members.filter(({ kind }) => kind !== "done");
  for (const activity of open) activity.isPastDue = due !== null && !isCancelled && (activity.place?.end ?? now) > due;
  const isLate = open.some(({ isPastDue }) => isPastDue), isDueSooner = due !== null && due < (oldDue ?? Infinity);
  return { id, due, deadline, oldDue, members, end, oldEnd, isLate, isDueSooner, isCancelled };
}

// `place` is the first of the `holds`. If any of them changed, `ghost` is the first of the `oldHolds`.
// `stints` are the turns of a team's members, and of those who have handed the run over.
function activityOf([id, order, pinned, group, now, before, units = 1, rawNeeds = []], chart, marks) {
  const needs = rawNeeds.map(([rows, units, duration]) => ({ rows, units, duration }));
  const change = marks.changes.get(id), choices = chart.choices[group];
  const activity = { id, order, pinned, units, needs, choices, change, progress: marks.progress.get(id), isNew: change?.before === null, isPastDue: false };
  const holds = holdsOf(activity, now), oldHolds = holdsOf(activity, before);
  const moves = oldHolds.map((from, k) => ({ from, to: holds[k] }))
    .filter(({ from, to }) => from.row !== to?.row || from.start !== to.start)
    .map(({ from, to }) => ({ from: to?.start > holds[0]?.start ? partFrom(from, to.start) : from, to }));
  const kind = !now ? "parked"
    : activity.progress ? activity.progress.state
    : now[1] < chart.now && chart.tracking === "assumed" ? (now[2] <= chart.now ? "done" : "running")
    : marks.hot.has(order) ? "hot"
    : moves.length || activity.isNew ? "moved" : "planned";
  Object.assign(activity, { stints: [] }, marks.details.get(id));
  return Object.assign(activity, { holds, oldHolds, moves, kind, place: holds[0] ?? null, ghost: moves.length ? oldHolds[0] : null });
}

// Who hands a run over gives up only the part from then on.
const partFrom = (hold, time) => ({ ...hold, start: Math.min(hold.end, Math.max(hold.start, time)) });
const allHoldsOf = ({ holds, stints }) => stints.length ? [...holds, ...stints] : holds;

// A hold is an activity's time on one resource: first on its own, then one for each need.
function holdsOf(activity, place) {
  if (!place) return [];
  const [row, start, end, ...forNeeds] = place;
  const hold = (row, start, end, units, isNeed) => ({ activity, row, start, end, units, isNeed, lane: 0 });
  const needed = forNeeds.map(([row, end, since = start], k) => hold(row, since, end, activity.needs[k]?.units, true));
  return [hold(row, start, end, activity.units, false), ...needed];
}

function rowOf(resource, holds, now) {
  const capacity = resource.capacity === "unlimited" ? Infinity : resource.capacity;
  holds.sort((a, b) => a.start - b.start);
  const row = { speed: 1, absences: [], ...resource, capacity, outages: outagesOf(resource) };
  if (capacity === 1) return { ...row, lanes: [holds], load: null };
  return { ...row, lanes: lanesOf(holds), load: loadOf(holds, row, now) };
}

const hasStarted = ({ kind }) => kind === "running" || kind === "done";

// The selected activity's order, every lag that touches that, and the activities that made it move.
function selectionOf(model, activity) {
  const members = new Set(activity.order === null ? [activity] : model.byOrder.get(activity.order));
  const lags = model.lags
    .map(([from, to, type, text]) => ({ from: model.byId.get(from), to: model.byId.get(to), type, text }))
    .filter((lag) => members.has(lag.from) || members.has(lag.to));
  return { activity, members, lags, causes: new Set(chainOf(model, activity)) };
}

function extentOf(places) {
  return places.reduce(([from, to], { start, end }) => [Math.min(from, start), Math.max(to, end)], [Infinity, -Infinity]);
}
