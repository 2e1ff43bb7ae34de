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
      (activity.place ? where(activity.place) : capitalised(parkedWord(model, activity)))
        + (activity.units > 1 ? `, ${unitsText(activity.units)}` : "") + (PINS.get(activity.pinned) ?? ""),
      activity.progress && progressText(activity.progress, clock),
      countsText(activity),
      activity.release !== undefined && `May not start before ${clock.text(activity.release)}`,
      activity.moves.some(({ from }) => !from.isNeed) && `Was on ${where(activity.ghost)}`),
    ...otherRuns(model, activity),
    why,
    actions.length > 0 && element("p", "actions", ...actions),
    ...paragraphs(
      activity.order !== null && `Order ${activity.order}: ${counted(members.size, "activity", "activities")}`
        + (model.hotOrders.includes(activity.order) ? ", hot" : "") + (order.isHeld ? ", held" : "")),
    ...descriptionIn(order),
    ...paragraphs(
      due !== null && `Due ${clock.text(due)}${end !== null && end > due ? `, late by ${clock.length(end - due)}` : ""}`,
      deadline !== null && `Deadline ${clock.text(deadline)}`),
    ...activity.place ? resourceDescription(model.rows[activity.place.row]) : [],
    activity.needs.length > 0 && element("h3", "", "Needs"),
    ...activity.needs.map((_, k) => needLine(model, clock, activity, k)),
    activity.stints.length > 0 && element("h3", "", "Stints"), ...stintLines(model, clock, activity),
    activity.needs.length > 0 && own.length > 0 && element("h3", "", "Lags"), ...listed(own, (lag) => element("p", "quiet", lag.text)));
  part("deselect").ariaLabel = "Clear the selection";
}

const descriptionIn = (thing) => [hasName(thing) && foldedParagraph("named", thing.name), ...attributeParagraphs(thing.attributes)];

function resourceDescription(row) {
  const description = present(descriptionIn(row));
  const heading = present([`Resource ${row.id}`, speedText(row)]).join(", ");
  return description.length || row.speed !== 1 ? [element("p", "", heading), ...description] : [];
}

// The other run may have been archived.
function otherRuns(model, { restOf, rest, isRemade }) {
  const line = (words, id) => id && element("p", "", words, model.byId.has(id) ? linkTo(model.byId.get(id)) : id);
  return [line(isRemade ? "Makes up for a shortfall, as a further run of " : "The rest of ", restOf),
    line("Cut short; its rest is ", rest)];
}

function stintLines(model, clock, { stints }) {
  const line = (stint) => lineButton(titleOf(model.rows[stint.row]),
    `${clock.soon(stint.start)} to ${clock.text(stint.end, stint.start)}`, "", () => view.reveal(stint));
  return listed([...stints].sort((a, b) => a.start - b.start), line, MOST_CHOICES);
}

function progressText({ state, missed, isGuessed }, clock) {
  if (state === "overdue") return `Overdue: it was to start at ${clock.text(missed)}`;
  return state === "running" ? "Running; the end is a forecast" : isGuessed ? "Done; no start was reported, so that is a guess" : "Done";
}

// Its row may be far from the activity's own, so a click brings it into sight.
function needLine(model, clock, activity, k) {
  const { rows, units, duration } = activity.needs[k], hold = activity.holds[k + 1], old = activity.oldHolds[k + 1];
  const name = (row) => model.rows[row].id;
  const choices = rows.slice(0, MOST_CHOICES).map(name).join(", ") + (rows.length > MOST_CHOICES ? ` and ${number(rows.length - MOST_CHOICES)} more` : "");
  const title = !hold ? (rows.length > 1 ? "Not chosen" : choices) : old && old.row !== hold.row ? `${name(old.row)} \u2192 ${name(hold.row)}` : titleOf(model.rows[hold.row]);
  const details = [
    hold?.start > activity.place?.start ? `Since the handover at ${clock.soon(hold.start)}`
      : duration === null ? "Throughout"
      : `For the first ${number(duration)} ${model.unit}${duration === 1 ? "" : "s"}`,
    rows.length > 1 && `one of ${choices}`,
    !hold && old && rows.length > 1 && `was ${name(old.row)}`,
  ];
  return lineButton(title, unitsText(units), details.filter(Boolean).join("; "), () => (hold ?? old) && view.reveal(hold ?? old));
}
