// A chart's data, indexed for drawing and for look-up. Ids are keys of Maps, never of objects or markup.

function indexChart(chart) {
  const marks = {
    hot: new Set(chart.hotOrders),
    changes: new Map((chart.outcome.changes ?? []).map((change) => [change.activity, change])),
    progress: new Map(chart.progress.map(([id, state, missed, isGuessed]) => [id, { state, missed, isGuessed }])),
  };
  const [ofResources, ofOrders, ofActivities] = ["resources", "orders", "activities"].map((kind) => describedById(chart.described?.[kind]));
  const activities = chart.activities.map((raw) => Object.assign(activityOf(raw, chart, marks), ofActivities.get(raw[0])));
  const holdsByRow = chart.resources.map(() => []), byOrder = new Map();
  for (const activity of activities) {
    for (const hold of activity.holds) holdsByRow[hold.row].push(hold);
    if (!byOrder.has(activity.order)) byOrder.set(activity.order, []);
    byOrder.get(activity.order).push(activity);
  }
  return {
    ...chart, activities, byOrder,
    orders: new Map(chart.orders.map((raw) => [raw[0], Object.assign(orderOf(raw, byOrder.get(raw[0]) ?? [], chart.now), ofOrders.get(raw[0]))])),
    rowIndex: new Map(chart.resources.map(({ id }, row) => [id, row])),
    rows: chart.resources.map((resource, r) => rowOf({ ...resource, ...ofResources.get(resource.id) }, holdsByRow[r])),
    byId: new Map(activities.map((activity) => [activity.id, activity])),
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
function activityOf([id, order, pinned, group, now, before, units = 1, rawNeeds = []], chart, marks) {
  const needs = rawNeeds.map(([rows, units, duration]) => ({ rows, units, duration }));
  const change = marks.changes.get(id), choices = chart.choices[group];
  const activity = { id, order, pinned, units, needs, choices, change, progress: marks.progress.get(id), isNew: change?.before === null, isPastDue: false };
  const holds = holdsOf(activity, now), oldHolds = holdsOf(activity, before);
  const moves = oldHolds.map((from, k) => ({ from, to: holds[k] }))
    .filter(({ from, to }) => from.row !== to?.row || from.start !== to.start);
  const kind = !now ? "parked"
    : activity.progress ? activity.progress.state
    : now[1] < chart.now && chart.tracking === "assumed" ? (now[2] <= chart.now ? "done" : "running")
    : marks.hot.has(order) ? "hot"
    : moves.length || activity.isNew ? "moved" : "planned";
  return Object.assign(activity, { holds, oldHolds, moves, kind, place: holds[0] ?? null, ghost: moves.length ? oldHolds[0] : null });
}

// A hold is an activity's time on one resource: first on its own, then one for each need.
function holdsOf(activity, place) {
  if (!place) return [];
  const [row, start, end, ...forNeeds] = place;
  const hold = (row, end, units, isNeed) => ({ activity, row, start, end, units, isNeed, lane: 0 });
  return [hold(row, end, activity.units, false), ...forNeeds.map(([row, end], k) => hold(row, end, activity.needs[k]?.units, true))];
}

function rowOf(resource, holds) {
  const capacity = resource.capacity === "unlimited" ? Infinity : resource.capacity;
  holds.sort((a, b) => a.start - b.start);
  if (capacity === 1) return { ...resource, lanes: [holds], load: null };
  return { ...resource, capacity, lanes: lanesOf(holds), load: loadOf(holds, resource.shortfalls, capacity) };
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
