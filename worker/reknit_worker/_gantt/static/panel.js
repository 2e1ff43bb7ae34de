// The panel beside the chart. Everything goes in as text nodes.

const MOST_LINES = 200;
const part = (id) => document.getElementById(id);
const number = (value) => value.toLocaleString("en-GB");

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children.filter((child) => child !== null));
  return made;
}

function listed(items, lineFor) {
  const rest = items.length - MOST_LINES;
  return [...items.slice(0, MOST_LINES).map(lineFor), ...(rest > 0 ? [element("p", "quiet", `and ${number(rest)} more`)] : [])];
}

function showOutcome(model, clock, pick) {
  showSummary(model, clock);
  const groups = model.outcome.parked ?? [];
  const unplaced = model.activities.filter((activity) => !activity.place).length;
  part("parked").replaceChildren(...(unplaced ? [element("h2", "", `Parked: ${number(unplaced)}`)] : []), ...listed(groups, (group) =>
    element("p", "", element("b", "", group.proven ? "Impossible. " : "Not found in time. "), `${group.message}.`)));
  const shiftOf = ({ before, after }) => before && after ? after.start - before.start : 0;
  const changes = [...model.outcome.changes ?? []].sort((a, b) => Math.abs(shiftOf(b)) - Math.abs(shiftOf(a)));
  const where = (place) => `${place.resource}, ${clock.text(place.start)}`;
  part("changes").replaceChildren(...(changes.length ? [element("h2", "", `Changes: ${number(changes.length)}, largest first`)] : []), ...listed(changes, (change) => {
    const { activity, before, after } = change, shift = shiftOf(change);
    const amount = !before ? "new" : !after ? (model.byId.has(activity) ? "parked" : "removed") : shift ? `${shift > 0 ? "+" : "\u2212"}${number(Math.abs(shift))}` : "same time";
    const route = !after ? `was ${where(before)}` : before && before.resource !== after.resource ? `${before.resource} \u2192 ${where(after)}` : where(after);
    const line = element("button", "line", element("b", "", activity), element("span", "", amount), element("small", "", route));
    line.addEventListener("click", () => pick(model.byId.get(activity)));
    return line;
  }));
}

function showSummary(model, clock) {
  const { status, algorithm, elapsed_ms: elapsed, optimal, distance, reworked, cause } = model.outcome;
  const titles = { recovered: "Recovered", partial: "Partly recovered", unchanged: "Nothing had to move", stored: "Stored plan", archived: "Finished work archived" };
  const figure = (value, name) => element("div", "", element("b", "", number(value)), name);
  part("summary").replaceChildren(element("div", "",
    element("h2", "", titles[status] ?? status),
    cause ? element("p", "quiet", `After event ${cause.id} from ${cause.source}`) : null,
    element("p", "quiet", `Now is ${clock.text(model.now)}. Distances are in ${model.unit}s.`),
    algorithm ? element("p", "quiet", `By ${algorithm} in ${number(Math.round(elapsed))} ms${optimal ? ", proven optimal" : ""}`) : null,
    reworked?.length ? element("p", "", `To be done again: ${reworked.join(", ")}`) : null,
    distance ? element("div", "figures", figure(distance.moved, "moved"), figure(distance.reassigned, "reassigned"),
      figure(distance.total_shift, "total shift"), figure(distance.max_shift, "largest shift")) : null));
}

function showSelection(model, clock, selection) {
  if (!selection) return part("selection").replaceChildren();
  const { activity, members, lags } = selection;
  const where = (place) => `${model.rows[place.row].id}, ${clock.text(place.start)} to ${clock.text(place.end, place.start)}`;
  const [, due = null, deadline = null] = model.orders.find(([id]) => id === activity.order) ?? [];
  const [, end] = extentOf([...members].map((member) => member.place).filter(Boolean));
  const facts = [
    activity.place ? where(activity.place) + (activity.pinned ? ", pinned" : "") : "Parked",
    activity.ghost && `Was on ${where(activity.ghost)}`,
    activity.order !== null && `Order ${activity.order}: ${members.size} ${members.size === 1 ? "activity" : "activities"}`,
    due !== null && `Due ${clock.text(due)}${end > due ? `, late by ${number(end - due)}` : ""}`,
    deadline !== null && `Deadline ${clock.text(deadline)}`,
  ];
  const own = lags.filter(({ from, to }) => from === activity || to === activity);
  part("selection").replaceChildren(element("h2", "", activity.id),
    ...facts.filter(Boolean).map((fact) => element("p", "", fact)), ...listed(own, (lag) => element("p", "quiet", lag.text)));
}
