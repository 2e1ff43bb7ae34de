// The selected activity: where it is, why it moved, and what it is tied to.

const MOST_CHOICES = 8;
const PINS = new Map([[true, ", pinned"], ["time", ", pinned to its time"], ["resource", ", pinned to its resource"]]);

function showSelection(model, clock, selection, actions) {
  if (!selection) return fill("selection");
  const { activity, members, lags } = selection;
  const where = (place) => `${model.rows[place.row].id}, ${clock.text(place.start)} to ${clock.text(place.end, place.start)}`;
  const order = model.orders.get(activity.order) ?? {}, { due = null, deadline = null, end } = order;
  const paragraphs = (...facts) => present(facts).map((fact) => element("p", "", fact));
  const own = lags.filter(({ from, to }) => from === activity || to === activity), why = whyOf(model, clock, activity);
  fill("selection", button("\u00d7", "close", () => select(), "deselect"), element("h2", "", activity.id), ...descriptionIn(activity),
    ...paragraphs(
      (activity.place ? where(activity.place) : "Parked") + (activity.units > 1 ? `, ${unitsText(activity.units)}` : "") + (PINS.get(activity.pinned) ?? ""),
      activity.progress && progressText(activity.progress, clock),
      activity.moves.some(({ from }) => !from.isNeed) && `Was on ${where(activity.ghost)}`),
    why,
    actions.length > 0 && element("p", "actions", ...actions),
    ...paragraphs(
      activity.order !== null && `Order ${activity.order}: ${counted(members.size, "activity", "activities")}${model.hotOrders.includes(activity.order) ? ", hot" : ""}`),
    ...descriptionIn(order),
    ...paragraphs(
      due !== null && `Due ${clock.text(due)}${end !== null && end > due ? `, late by ${clock.length(end - due)}` : ""}`,
      deadline !== null && `Deadline ${clock.text(deadline)}`),
    ...activity.place ? resourceDescription(model.rows[activity.place.row]) : [],
    activity.needs.length > 0 && element("h3", "", "Needs"), ...activity.needs.map((_, k) => needLine(model, activity, k)),
    activity.needs.length > 0 && own.length > 0 && element("h3", "", "Lags"), ...listed(own, (lag) => element("p", "quiet", lag.text)));
  part("deselect").ariaLabel = "Clear the selection";
}

const descriptionIn = (thing) => [hasName(thing) && foldedParagraph("named", thing.name), ...attributeParagraphs(thing.attributes)];

function resourceDescription(row) {
  const description = present(descriptionIn(row));
  return description.length ? [element("p", "", `Resource ${row.id}`), ...description] : [];
}

function progressText({ state, missed, isGuessed }, clock) {
  if (state === "overdue") return `Overdue: it was to start at ${clock.text(missed)}`;
  return state === "running" ? "Running; the end is a forecast" : isGuessed ? "Done; no start was reported, so that is a guess" : "Done";
}

// Its row may be far from the activity's own, so a click brings it into sight.
function needLine(model, activity, k) {
  const { rows, units, duration } = activity.needs[k], hold = activity.holds[k + 1], old = activity.oldHolds[k + 1];
  const name = (row) => model.rows[row].id;
  const choices = rows.slice(0, MOST_CHOICES).map(name).join(", ") + (rows.length > MOST_CHOICES ? ` and ${number(rows.length - MOST_CHOICES)} more` : "");
  const title = !hold ? (rows.length > 1 ? "Not chosen" : choices) : old && old.row !== hold.row ? `${name(old.row)} \u2192 ${name(hold.row)}` : titleOf(model.rows[hold.row]);
  const details = [
    duration === null ? "Throughout" : `For the first ${number(duration)} ${model.unit}${duration === 1 ? "" : "s"}`,
    rows.length > 1 && `one of ${choices}`,
    !hold && old && rows.length > 1 && `was ${name(old.row)}`,
  ];
  return lineButton(title, unitsText(units), details.filter(Boolean).join("; "), () => (hold ?? old) && view.reveal(hold ?? old));
}
