// The panel beside the chart. Everything goes in as text nodes.

const MOST_LINES = 200;
const MOST_CHOICES = 8;
const PINS = new Map([[true, ", pinned"], ["time", ", pinned to its time"], ["resource", ", pinned to its resource"]]);
const EVENTS = new Map(Object.entries({
  "machine.breakdown": "Breakdown", "machine.restored": "All-clear", "machine.overtime": "Overtime",
  "order.hot": "Hot order", "order.added": "New order", "order.changed": "Changed order", "order.cancelled": "Cancelled order",
  "activity.started": "Start reported", "activity.finished": "Finish reported", "activity.delayed": "Delay",
  "activity.changed": "Changed activity", "activity.moved": "Planner's move", "clock.advanced": "Time passed",
}).map(([type, name]) => [`reknit.${type}`, name]));
const part = (id) => document.getElementById(id);
// The chart writes numbers in every frame, and toLocaleString would make a formatter for each.
const number = new Intl.NumberFormat("en-GB").format;

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children.filter((child) => child !== null));
  return made;
}

function listed(items, lineFor) {
  const rest = items.length - MOST_LINES;
  return [...items.slice(0, MOST_LINES).map(lineFor), ...(rest > 0 ? [element("p", "quiet", `and ${number(rest)} more`)] : [])];
}

function lineButton(title, amount, detail, action) {
  const line = element("button", "line", element("b", "", title), element("span", "", amount), element("small", "", detail));
  line.addEventListener("click", action);
  return line;
}

function showOutcome(model, clock, pick) {
  showSummary(model, clock);
  const groups = model.outcome.parked ?? [];
  const unplaced = model.activities.filter((activity) => !activity.place).length;
  part("parked").replaceChildren(...(unplaced ? [element("h2", "", `Parked: ${number(unplaced)}`)] : []), ...listed(groups, (group) =>
    element("p", "", element("b", "", group.proven ? "Impossible. " : "Not found in time. "), `${group.message}.`)));
  const shiftOf = ({ before, after }) => before && after ? after.start - before.start : 0;
  const changes = [...model.outcome.changes ?? []].sort((a, b) => Math.abs(shiftOf(b)) - Math.abs(shiftOf(a)));
  part("changes").replaceChildren(...(changes.length ? [element("h2", "", `Changes: ${number(changes.length)}, largest first`)] : []), ...listed(changes, (change) => {
    const { activity, before, after } = change, shift = shiftOf(change);
    const amount = !before ? "new" : !after ? (model.byId.has(activity) ? "parked" : "removed") : shift ? `${shift > 0 ? "+" : "\u2212"}${number(Math.abs(shift))}` : "same time";
    return lineButton(activity, amount, routeOf(change, clock), () => pick(model.byId.get(activity)));
  }));
}

function routeOf({ before, after }, clock) {
  const where = (place) => `${place.resource}, ${clock.text(place.start)}`;
  const withNeeds = (place) => where(place) + (place.needs?.length ? `, with ${place.needs.join(", ")}` : "");
  if (!before || !after) return after ? withNeeds(after) : `was ${withNeeds(before)}`;
  const handovers = (before.needs ?? []).flatMap((old, k) => old === after.needs[k] ? [] : `${old} \u2192 ${after.needs[k]}`);
  return [(before.resource === after.resource ? "" : `${before.resource} \u2192 `) + where(after), ...handovers].join("; ");
}

function showSummary(model, clock) {
  const { status, algorithm, elapsed_ms: elapsed, optimal, distance, reworked, cause } = model.outcome;
  const titles = { recovered: "Recovered", partial: "Partly recovered", unchanged: "Nothing had to move", stored: "Stored plan", archived: "Finished work archived" };
  const eventName = EVENTS.get(model.eventType), { late_orders: late, overdue } = model.standing;
  const troubles = [late && `${number(late)} ${late === 1 ? "order" : "orders"} late`, overdue && `${number(overdue)} overdue`].filter(Boolean);
  const figure = (value, name) => element("div", "", element("b", "", number(value)), name);
  part("summary").replaceChildren(element("div", "",
    element("h2", "", titles[status] ?? status),
    eventName ? element("p", "quiet", eventName + (cause ? `: event ${cause.id} from ${cause.source}` : "")) : null,
    troubles.length ? element("p", "", troubles.join("; ")) : null,
    element("p", "quiet", `Now is ${clock.text(model.now)}. Distances are in ${model.unit}s.`),
    algorithm ? element("p", "quiet", `By ${algorithm} in ${number(Math.round(elapsed))} ms${optimal ? ", proven optimal" : ""}`) : null,
    reworked?.length ? element("p", "", `To be done again: ${reworked.join(", ")}`) : null,
    distance ? element("div", "figures", figure(distance.moved, "moved"), figure(distance.reassigned, "reassigned"),
      figure(distance.total_shift, "total shift"), figure(distance.max_shift, "largest shift")) : null));
}

function showSelection(model, clock, selection, reveal) {
  if (!selection) return part("selection").replaceChildren();
  const { activity, members, lags } = selection;
  const where = (place) => `${model.rows[place.row].id}, ${clock.text(place.start)} to ${clock.text(place.end, place.start)}`;
  const [, due = null, deadline = null] = model.orders.find(([id]) => id === activity.order) ?? [];
  const [, end] = extentOf([...members].map((member) => member.place).filter(Boolean));
  const facts = [
    (activity.place ? where(activity.place) : "Parked") + (activity.units > 1 ? `, ${unitsText(activity.units)}` : "") + (PINS.get(activity.pinned) ?? ""),
    activity.progress && progressText(activity.progress, clock),
    activity.moves.some(({ from }) => !from.isNeed) && `Was on ${where(activity.ghost)}`,
    activity.order !== null && `Order ${activity.order}: ${members.size} ${members.size === 1 ? "activity" : "activities"}${model.hotOrders.includes(activity.order) ? ", hot" : ""}`,
    due !== null && `Due ${clock.text(due)}${end > due ? `, late by ${number(end - due)}` : ""}`,
    deadline !== null && `Deadline ${clock.text(deadline)}`,
  ];
  const own = lags.filter(({ from, to }) => from === activity || to === activity);
  part("selection").replaceChildren(element("h2", "", activity.id),
    ...facts.filter(Boolean).map((fact) => element("p", "", fact)),
    ...(activity.needs.length ? [element("h3", "", "Needs")] : []), ...activity.needs.map((_, k) => needLine(model, activity, k, reveal)),
    ...(activity.needs.length && own.length ? [element("h3", "", "Lags")] : []), ...listed(own, (lag) => element("p", "quiet", lag.text)));
}

function progressText({ state, missed, isGuessed }, clock) {
  if (state === "overdue") return `Overdue: it was to start at ${clock.text(missed)}`;
  return state === "running" ? "Running; the end is a forecast" : isGuessed ? "Done; no start was reported, so that is a guess" : "Done";
}

const unitsText = (units) => `${number(units)} ${units === 1 ? "unit" : "units"}`;

// Its row may be far from the activity's own, so a click brings it into sight.
function needLine(model, activity, k, reveal) {
  const { rows, units, duration } = activity.needs[k], hold = activity.holds[k + 1], old = activity.oldHolds[k + 1];
  const name = (row) => model.rows[row].id;
  const choices = rows.slice(0, MOST_CHOICES).map(name).join(", ") + (rows.length > MOST_CHOICES ? ` and ${number(rows.length - MOST_CHOICES)} more` : "");
  const title = !hold ? (rows.length > 1 ? "Not chosen" : choices) : old && old.row !== hold.row ? `${name(old.row)} \u2192 ${name(hold.row)}` : name(hold.row);
  const details = [
    duration === null ? "Throughout" : `For the first ${number(duration)} ${model.unit}${duration === 1 ? "" : "s"}`,
    rows.length > 1 && `one of ${choices}`,
    !hold && old && rows.length > 1 && `was ${name(old.row)}`,
  ];
  return lineButton(title, unitsText(units), details.filter(Boolean).join("; "), () => (hold ?? old) && reveal(hold ?? old));
}
