// Searching and filtering: what matches is listed, and the rest of the chart fades.

// An order with parked work has no end, which is no better than a late one.
const isInTrouble = (order) => order !== undefined && (order.isLate || order.end === null);
const FILTERS = new Map(Object.entries({
  late: (activity, model) => activity.kind !== "done" && isInTrouble(model.orders.get(activity.order)),
  moved: (activity) => activity.change && activity.place,
  parked: (activity) => !activity.place,
}));
const MOST_FOUND = 12;

const searchable = (text) => text.normalize("NFC").toLowerCase();
// Kept, since each key that is typed looks through the whole plant.
const wordsOf = (thing) => thing.words ??= searchable([thing.id, ...valuesIn([thing.name, thing.attributes])].join("\n"));

// Returns the matching activities, or null if there is nothing to match.
function showFound(model, clock) {
  const wanted = searchable(part("search").value.trim()), kind = part("filter").value;
  fill("found");
  if (!wanted && !kind) return null;
  const has = (thing) => thing !== undefined && wordsOf(thing).includes(wanted), passes = FILTERS.get(kind) ?? (() => true);
  const named = (test) => model.rows.flatMap((resource, row) => test(resource) ? [row] : []);
  const whole = named(({ id, name }) => present([id, name]).map(searchable).includes(wanted));
  const rows = new Set(whole.length || !wanted ? whole : named(has));
  const found = model.activities.filter((a) => passes(a, model) && (has(a) || has(model.orders.get(a.order))
    || allHoldsOf(a).some(({ row }) => rows.has(row))));
  const theirOrders = new Set(found.map(({ order }) => order));
  const orders = [...model.orders.values()].filter((order) => theirOrders.has(order.id) && (wanted ? has(order) : kind === "late"));
  const group = (name, items, line) => items.length ? [element("h3", "", `${name}: ${number(items.length)}`), ...listed(items, line, MOST_FOUND)] : [];
  fill("found", closingHeading(found.length || rows.size ? "Found" : "Nothing matches", clearSearch),
    ...group("Resources", [...rows], (row) => lineButton(titleOf(model.rows[row]), "", "", () => view.revealRow(row))),
    ...group("Orders", kind === "late" ? latestFirst(orders) : orders, (order) => orderLine(order, clock)),
    ...group("Activities", found.sort((a, b) => (a.place?.start ?? -Infinity) - (b.place?.start ?? -Infinity) || 0), (a) => foundLine(model, clock, a)));
  return new Set(found);
}

function foundLine(model, clock, activity) {
  if (activity.change) return changeLine(model, clock, activity.change);
  const { place } = activity;
  const where = place ? `${model.rows[place.row].id}, ${clock.text(place.start)}` : "";
  return lineButton(titleOf(activity), place ? "" : parkedWord(model, activity), where, () => select(activity));
}

// A whole id, or Enter, goes straight there.
function search(isEntered) {
  const { model } = view, text = part("search").value.trim();
  view.matches = showFound(model, view.clock);
  if (model.rowIndex.has(text)) view.revealRow(model.rowIndex.get(text));
  select(model.byId.get(text) ?? model.byOrder.get(text)?.[0] ?? (isEntered ? view.matches?.values().next().value : undefined));
  part("lists").scrollTop = 0;
}

function clearSearch() {
  part("search").value = part("filter").value = "";
  search(false);
}
