// A chart's data, indexed for drawing and for look-up. Ids are keys of Maps, never of objects or markup.

function indexChart(chart) {
  const place = (raw) => raw && { row: raw[0], start: raw[1], end: raw[2] };
  const activities = chart.activities.map(([id, order, pinned, now, before]) => {
    const activity = { id, order, pinned, place: place(now), ghost: place(before) };
    const stayed = now && before && now[0] === before[0] && now[1] === before[1];
    if (stayed) activity.ghost = null;
    activity.kind = !now ? "parked"
      : order !== null && order === chart.hotOrder ? "hot"
      : activity.ghost ? "moved"
      : now[1] < chart.now ? "started" : "planned";
    return activity;
  });
  const rows = chart.resources.map((resource) => ({ ...resource, activities: [] }));
  const byOrder = new Map();
  for (const activity of activities) {
    if (activity.place) rows[activity.place.row].activities.push(activity);
    if (!byOrder.has(activity.order)) byOrder.set(activity.order, []);
    byOrder.get(activity.order).push(activity);
  }
  for (const row of rows) row.activities.sort((a, b) => a.place.start - b.place.start);
  return {
    ...chart, rows, activities, byOrder,
    byId: new Map(activities.map((activity) => [activity.id, activity])),
    ghosts: activities.filter((activity) => activity.ghost),
  };
}

// The selected activity's order and every lag that touches it.
function selectionOf(model, activity) {
  const members = new Set(activity.order === null ? [activity] : model.byOrder.get(activity.order));
  const lags = model.lags
    .map(([from, to, type, text]) => ({ from: model.byId.get(from), to: model.byId.get(to), type, text }))
    .filter((lag) => members.has(lag.from) || members.has(lag.to));
  return { activity, members, lags };
}

function extentOf(places) {
  return places.reduce(([from, to], { start, end }) => [Math.min(from, start), Math.max(to, end)], [Infinity, -Infinity]);
}
