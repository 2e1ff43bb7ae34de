// The selected activity: where it is, why it moved, and what it is tied to.

import {
  attributeParagraphs,
  button,
  element,
  fill,
  foldedParagraph,
  lineButton,
  linkTo,
  listed,
  part,
  titleOf,
} from "../dom.js";
import { hasName, speedText } from "../plan/described.js";
import { isParked, unplacedWord } from "../plan/model.js";
import { countsText } from "../plan/pieces.js";
import { isSpare } from "../plan/routes.js";
import { capitalised, counted, firstFew, number, present, unitsText } from "../plan/words.js";
import { reveal, select } from "../store.js";
import { routeDetails } from "./routes.js";
import { whyOf } from "./why.js";

/** @type {Map<Pin, string>} */
const PINS = new Map();
PINS.set(true, ", pinned").set("time", ", pinned to its time").set("resource", ", pinned to its resource");
const MOST_STINTS = 8;

/** @param {Model} model @param {View["selection"]} selection @param {HTMLElement[]} actions */
export function showSelection(model, selection, actions) {
  if (!selection) return fill("selection");
  const { activity, members, lags } = selection;
  const { clock } = model;
  const where = (/** @type {Hold} */ place) =>
    `${model.rows[place.row].id}, ${clock.text(place.start)} to ${clock.text(place.end, place.start)}`;
  const order = model.orders.get(activity.order) ?? /** @type {Order} */ ({});
  const { due = null, deadline = null, end } = order;
  const paragraphs = (/** @type {(string | false)[]} */ ...facts) =>
    present(facts).map((fact) => element("p", "", fact));
  // A link with spare work is void, and is of interest only to one who looks at that work.
  const own = lags.filter(
    ({ from, to }) => (from === activity || to === activity) && (isSpare(activity) || !(isSpare(from) || isSpare(to))),
  );
  const forks = routeDetails(model, activity, members);
  const why = whyOf(model, clock, activity);
  fill(
    "selection",
    button("\u00d7", "close", () => select(null), "deselect"),
    element("h2", "", activity.id),
    ...descriptionIn(activity),
    ...paragraphs(
      (activity.place ? where(activity.place) : capitalised(unplacedWord(model, activity))) +
        (activity.units > 1 ? `, ${unitsText(activity.units)}` : "") +
        (PINS.get(activity.pinned) ?? ""),
      activity.progress && progressText(activity.progress, clock),
      countsText(activity),
      (isSpare(activity) || activity.costs) && resourcesText(model, activity),
      activity.release !== undefined && `May not start before ${clock.text(activity.release)}`,
      activity.moves.some(({ from }) => !from.isNeed) && `Was on ${where(activity.ghost)}`,
    ),
    ...stayLines(model, activity, own),
    ...otherRuns(model, activity),
    why,
    actions.length > 0 && element("p", "actions", ...actions),
    ...paragraphs(
      activity.order !== null &&
        `Order ${activity.order}: ${counted(order.members?.length ?? members.size, "activity", "activities")}` +
          (model.hotOrders.includes(activity.order) ? ", hot" : "") +
          (order.isHeld ? ", held" : ""),
    ),
    ...descriptionIn(order),
    ...paragraphs(
      due !== null &&
        `Due ${clock.text(due)}${end !== null && end > due ? `, late by ${clock.length(end - due)}` : ""}`,
      deadline !== null && `Deadline ${clock.text(deadline)}`,
    ),
    ...(activity.place ? resourceDescription(model.rows[activity.place.row]) : []),
    activity.needs.length > 0 && element("h3", "", "Needs"),
    ...activity.needs.map((_, k) => needLine(model, clock, activity, k)),
    activity.stints.length > 0 && element("h3", "", "Stints"),
    ...stintLines(model, clock, activity),
    ...forks,
    activity.needs.length + forks.length > 0 && own.length > 0 && element("h3", "", "Lags"),
    ...listed(
      own.flatMap(({ text, rules }) => [text, ...rules]),
      (text) => element("p", "quiet", text),
    ),
  );
  part("deselect").ariaLabel = "Clear the selection";
}

/** @param {Described} thing */
const descriptionIn = (thing) => [
  hasName(thing) && foldedParagraph("named", thing.name),
  ...attributeParagraphs(thing.attributes),
];

/** @param {Row} row */
function resourceDescription(row) {
  const description = present(descriptionIn(row));
  const heading = present([`Resource ${row.id}`, speedText(row)]).join(", ");
  return description.length || row.speed !== 1 ? [element("p", "", heading), ...description] : [];
}

/** @param {Model} model @param {Activity} activity */
function resourcesText({ rows, clock }, { choices, costs }) {
  const priced = choices.map((row, k) => rows[row].id + (costs?.[k] ? ` (costs ${clock.length(costs[k])})` : ""));
  return `Can run on ${firstFew(priced)}`;
}

// A parked successor frees the vessel in the plan, though on the floor the product is still in it.
/** @param {Model} model @param {Activity} activity @param {View["selection"]["lags"]} lags */
function stayLines({ rows, clock }, activity, lags) {
  const { place, awaited } = activity;
  if (!place) return [];
  const vessel = rows[place.row].id;
  const stranded = lags.find(({ from, to, blocks }) => blocks && from === activity && isParked(to))?.to;
  const until = `${clock.text(place.leaves, place.end)} (${clock.length(place.leaves - place.end)})`;
  return [
    awaited && element("p", "stay", `Stays in ${vessel} until ${until}, waiting for `, linkTo(awaited)),
    stranded && element("p", "stay", linkTo(stranded), ` is parked, so the plan does not keep ${vessel} for it`),
  ];
}

// The other run may have been archived.
/** @param {Model} model @param {Activity} activity */
function otherRuns(model, { restOf, rest, isRemade }) {
  /** @type {(words: string, id: string) => Child} */
  const line = (words, id) => id && element("p", "", words, model.byId.has(id) ? linkTo(model.byId.get(id)) : id);
  return [
    line(isRemade ? "Makes up for a shortfall, as a further run of " : "The rest of ", restOf),
    line("Cut short; its rest is ", rest),
  ];
}

/** @param {Model} model @param {Clock} clock @param {Activity} activity */
function stintLines(model, clock, { stints }) {
  const line = (/** @type {Hold} */ stint) =>
    lineButton(
      titleOf(model.rows[stint.row]),
      `${clock.soon(stint.start)} to ${clock.text(stint.end, stint.start)}`,
      "",
      () => reveal(stint),
    );
  return listed(
    [...stints].sort((a, b) => a.start - b.start),
    line,
    MOST_STINTS,
  );
}

/** @param {Activity["progress"]} progress @param {Clock} clock */
function progressText({ state, missed, isGuessed }, clock) {
  if (state === "overdue") return `Overdue: it was to start at ${clock.text(missed)}`;
  return state === "running"
    ? "Running; the end is a forecast"
    : isGuessed
      ? "Done; no start was reported, so that is a guess"
      : "Done";
}

// Its row may be far from the activity's own, so a click brings it into sight.
/** @param {Model} model @param {Clock} clock @param {Activity} activity @param {number} k */
function needLine(model, clock, activity, k) {
  const { rows, units, duration } = activity.needs[k];
  const hold = activity.holds[k + 1];
  const old = activity.oldHolds[k + 1];
  const name = (/** @type {number} */ row) => model.rows[row].id;
  const choices = firstFew(rows.map(name));
  const title = !hold
    ? rows.length > 1
      ? "Not chosen"
      : choices
    : old && old.row !== hold.row
      ? `${name(old.row)} \u2192 ${name(hold.row)}`
      : titleOf(model.rows[hold.row]);
  const details = [
    hold?.start > activity.place?.start
      ? `Since the handover at ${clock.soon(hold.start)}`
      : duration === null
        ? "Throughout"
        : `For the first ${number(duration)} ${model.unit}${duration === 1 ? "" : "s"}`,
    rows.length > 1 && `one of ${choices}`,
    !hold && old && rows.length > 1 && `was ${name(old.row)}`,
  ];
  return lineButton(
    title,
    unitsText(units),
    details.filter(Boolean).join("; "),
    () => (hold ?? old) && reveal(hold ?? old),
  );
}
