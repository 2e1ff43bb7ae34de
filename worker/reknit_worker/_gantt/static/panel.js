// What a version means, the weightiest first: orders that were set back, parked work, and then the moves.

const MOST_ORDERS = 6;
const EVENTS = new Map(Object.entries({
  "machine.breakdown": "Breakdown", "machine.restored": "All-clear", "machine.overtime": "Overtime",
  "order.hot": "Hot order", "order.added": "New order", "order.changed": "Changed order", "order.cancelled": "Cancelled order",
  "activity.started": "Start reported", "activity.finished": "Finish reported", "activity.delayed": "Delay",
  "activity.changed": "Changed activity", "activity.moved": "Planner's move", "clock.advanced": "Time passed",
  "activity.progressed": "Progress reported", "activity.stopped": "Stop reported", "plant.replanned": "Planned again",
  "plant.synced": "Export merged",
}).map(([type, name]) => [`reknit.${type}`, name]).concat([["put", "Stored plan"], ["archive", "Archiving"], ["undo", "Undo"]]));
const eventName = (type, about) => present([EVENTS.get(type) ?? type, about]).join(", ");

const parkedWord = (model, { order }) => model.orders.get(order)?.isHeld ? "held" : "parked";

function showOutcome(model, clock, actions) {
  showSummary(model, clock, actions);
  showCautions(model, clock);
  showOrders(model, clock);
  const unplaced = model.activities.filter((activity) => !activity.place).length;
  fill("parked", unplaced > 0 && element("h2", "", `Parked: ${number(unplaced)}`),
    ...listed(model.outcome.parked ?? [], (group) => parkedLine(model, group), MOST_ORDERS));
  showChanges(model, clock);
}

// The message of a hold names no activity, so a link leads to its work.
function parkedLine(model, { reason, proven, message, activities }) {
  const line = (verdict, ...words) => element("p", "", element("b", "", `${verdict}. `), ...words);
  if (reason !== "held") return line(proven ? "Impossible" : "Not found in time", `${plainly(message)}.`);
  return line("Held", linkTo(model.byId.get(activities[0])), `: ${plainly(message)}.`);
}

function showSummary(model, clock, actions) {
  const { status, algorithm, elapsed_ms: elapsed, optimal, reworked, cause, undone } = model.outcome;
  const titles = { recovered: "Recovered", partial: "Partly recovered", unchanged: "Nothing had to move", stored: "Stored plan", archived: "Finished work archived" };
  if (model.outcome.parked?.every(({ reason }) => reason === "held")) titles.partial = "Only held work is parked";
  const name = model.eventType?.startsWith("reknit.") && eventName(model.eventType, model.about), { late_orders: late, overdue } = model.standing;
  const troubles = [late && `${counted(late, "order")} late`, overdue && `${number(overdue)} overdue`].filter(Boolean);
  const search = algorithm && !undone ? ` By ${algorithm} in ${number(Math.round(elapsed))} ms${optimal ? ", proven optimal" : ""}.` : "";
  const past = rewrittenOf(model).length;
  const far = model.reach === null ? 0 : model.activities.filter(({ place }) => place?.end > model.reach).length;
  fill("summary",
    element("h2", "", undone ? `Version ${undone.version} is taken back` : titles[status] ?? status),
    name && element("p", "quiet", name + (cause ? `: event ${cause.id} from ${cause.source}` : "")),
    ...listed(model.remarks ? remarksOf(parsedExactly(model.remarks)) : [], (text) => foldedParagraph("quiet attribute", text), MOST_ATTRIBUTES),
    undone && element("p", "quiet", `It was: ${EVENTS.get(undone.type)}`),
    troubles.length > 0 && element("p", "", troubles.join("; ")),
    element("p", "quiet", `Now is ${clock.text(model.now)}.${clock.dated ? "" : ` Times are in ${model.unit}s.`}${search}`),
    past > 0 && element("p", "", element("b", "", `This changes the past of ${counted(past, "activity", "activities")}`), ": work that counted as done, or that now counts as started."),
    far > 0 && element("p", "", `${counted(far, "activity ends", "activities end")} over a year later than the rest.`),
    reworked?.length > 0 && element("p", "", `To be done again: ${reworked.join(", ")}`),
    actions.length > 0 && element("p", "actions", ...actions));
}

// Late news or an undo can move work that only the plan said was done.
function rewrittenOf({ moved, tracking, now, earlierNow }) {
  const isRewritten = ({ ghost, place, progress }) => !progress && (ghost.end <= Math.min(now, earlierNow) || place?.start < now);
  return tracking === "assumed" ? moved.filter(isRewritten) : [];
}

const latenessOf = ({ end, due }) => end === null ? Infinity : end - due;
const latestFirst = (orders) => orders.sort((a, b) => latenessOf(b) - latenessOf(a) || 0);

// An order is also set back if its due date comes sooner, though its end stays.
function setbacksOf(model) {
  const redated = [...model.orders.values()].filter(({ isLate, isDueSooner }) => isLate && isDueSooner);
  return new Set(latestFirst([...model.setbacks.map((id) => model.orders.get(id)), ...redated]));
}

function showOrders(model, clock) {
  const setbacks = setbacksOf(model), line = (order) => orderLine(order, clock);
  const others = latestFirst([...model.orders.values()].filter((order) => order.isLate && !setbacks.has(order)));
  const saved = [...model.orders.values()].filter((o) => o.oldDue !== null && o.oldEnd > o.oldDue && o.end !== null && o.end <= (o.due ?? Infinity) && !o.isCancelled);
  part("orders").classList.toggle("set-back", setbacks.size > 0);
  fill("orders",
    setbacks.size > 0 && element("h2", "", `Late or later: ${counted(setbacks.size, "order")}`), ...listed([...setbacks], line, MOST_ORDERS),
    others.length > 0 && element(setbacks.size ? "h3" : "h2", "", `${model.outcome.changes ? "Still late" : "Late"}: ${counted(others.length, "order")}`),
    ...listed(others, line, setbacks.size ? 2 : MOST_ORDERS),
    saved.length > 0 && element("p", "quiet", `${counted(saved.length, "order is", "orders are")} in time again.`));
}

// The step that is parked, or else the one at which the order lost the most time, or else its last.
function decisiveStep(members) {
  const steps = [...members].sort((a, b) => a.place?.end - b.place?.end), delays = steps.map(({ change }) => change ? shiftOf(change) : 0);
  const losses = delays.map((delay, k) => delay - Math.max(0, delays[k - 1] ?? 0)), most = losses.reduce((a, b) => Math.max(a, b), 0);
  return members.find(({ place }) => !place) ?? steps.at(most > 0 ? losses.indexOf(most) : -1);
}

function orderLine({ id, name, due, end, oldEnd, members, isHeld }, clock) {
  const amount = isHeld ? "held"
    : end === null ? (members.length ? "parked" : "")
    : due !== null && end > due ? `${clock.length(end - due)} late` : "";
  const facts = [due !== null && `due ${clock.text(due)}`, end !== null && `ends ${clock.text(end, due ?? undefined)}`, oldEnd !== null && oldEnd !== end && `${end === null ? "was to end at" : "was"} ${clock.text(oldEnd, end ?? undefined)}`];
  const unbroken = present(facts).map((fact, k, all) => element("span", "unbroken", (k ? fact : capitalised(fact)) + (k + 1 < all.length ? ";" : "")));
  return lineButton(titleOf({ id, name }), amount, element("span", "", ...unbroken.flatMap((fact) => [fact, " "])), () => select(decisiveStep(members)));
}

const shiftOf = ({ before, after }) => before && after ? after.start - before.start : 0;

function showChanges(model, clock) {
  const { distance } = model.outcome, changes = [...model.outcome.changes ?? []].sort((a, b) => Math.abs(shiftOf(b)) - Math.abs(shiftOf(a)));
  if (!changes.length) return fill("changes");
  const figure = (value, name) => element("div", "", element("b", "", value), name);
  fill("changes", element("h2", "", `Changes: ${number(changes.length)}, largest first`),
    distance && element("div", "figures", figure(number(distance.moved), "moved"), figure(number(distance.reassigned), "reassigned"),
      figure(clock.length(distance.total_shift), "total shift"), figure(clock.length(distance.max_shift), "largest shift")),
    ...listed(changes, (change) => changeLine(model, clock, change)));
}

function changeLine(model, clock, change) {
  const { activity, before, after } = change, shift = shiftOf(change);
  const amount = !before ? "new"
    : !after ? (model.byId.has(activity) ? parkedWord(model, model.byId.get(activity)) : "removed")
    : shift ? `${shift > 0 ? "+" : "\u2212"}${clock.length(Math.abs(shift))}` : "same time";
  return lineButton(titleOf(model.byId.get(activity) ?? { id: activity }), amount, routeOf(change, clock), () => select(model.byId.get(activity)));
}

function routeOf({ before, after }, clock) {
  const where = (place) => `${place.resource}, ${clock.text(place.start)}`;
  const withNeeds = (place) => where(place) + (place.needs?.length ? `, with ${place.needs.join(", ")}` : "");
  if (!before || !after) return after ? withNeeds(after) : `was ${withNeeds(before)}`;
  const handovers = (before.needs ?? []).flatMap((old, k) => old === after.needs[k] ? [] : `${old} \u2192 ${after.needs[k]}`);
  return [(before.resource === after.resource ? "" : `${before.resource} \u2192 `) + where(after), ...handovers].join("; ");
}
