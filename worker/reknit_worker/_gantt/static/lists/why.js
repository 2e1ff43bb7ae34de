// A move's causes, followed back to the event as one sentence.

import { button, element, linkTo } from "../dom.js";
import { withNote } from "../plan/described.js";
import { chainOf, shiftOf } from "../plan/model.js";
import { notedDowntime, outageText } from "../plan/outages.js";
import { decidingFork, isSpare, routeText } from "../plan/routes.js";
import { capitalised, number } from "../plan/words.js";

// Of a long chain, the first and the last links say the most.
const LINKS_AT_EACH_END = 3;

/** @param {Model} model @param {Clock} clock @param {Activity} activity */
export function whyOf(model, clock, activity) {
  const parked = !activity.place && model.outcome.parked?.find((group) => group.activities.includes(activity.id));
  const reason = parked && (parked.reason === "held" ? capitalised(parked.message) : parked.message);
  if (parked) return element("p", "why", element("span", "", `${reason}.`));
  const fork = decidingFork(model, activity);
  if (fork && (isSpare(activity) || !activity.change?.cause)) {
    const stop = activity.oldHolds.map((hold) => outageText(model, clock, hold)).find(Boolean);
    return element("p", "why", element("span", "", `${routeText(fork)}${stop ? `, since ${stop}` : ""}.`));
  }
  if (!activity.change?.cause) return null;
  const chain = chainOf(model, activity);
  const link = (/** @type {number} */ k) => element("span", "", ...linkOf(model, clock, chain, k));
  const all = () => chain.map((_, k) => link(k));
  const hidden = chain.length - 2 * LINKS_AT_EACH_END - 1;
  if (hidden < 2) return element("p", "why", ...all());
  const resumes = chain.length - LINKS_AT_EACH_END;
  const unfold = button(`${number(hidden)} more moves`, "link", () => why.replaceChildren(...all()));
  /** @type {HTMLElement} */
  const why = element(
    "p",
    "why",
    ...chain.slice(0, LINKS_AT_EACH_END).map((_, k) => link(k)),
    element("span", "", "which moved, by way of ", unfold, ", because of ", linkTo(chain[resumes]), ", "),
    ...chain.slice(resumes).map((_, k) => link(resumes + k)),
  );
  return why;
}

/** @param {Model} model @param {Clock} clock @param {Activity[]} chain @param {number} k @returns {Child[]} */
function linkOf(model, clock, chain, k) {
  const activity = chain[k];
  const { change } = activity;
  const isLast = k === chain.length - 1;
  const isOnlyWaiting = activity.awaited && !(activity.place.end > activity.oldHolds[0]?.end);
  if (!change?.cause && isOnlyWaiting && chain[k - 1].change.cause.kind === "taken")
    return [`which waits until ${clock.soon(activity.place.leaves)} for `, linkTo(activity.awaited), "."];
  if (!change?.cause) return [`which ${stayText(model, clock, activity)}.`];
  const [words, ...rest] = reasonOf(model, clock, activity, k > 0);
  const ending = !isLast
    ? ", "
    : change.cause.activity
      ? ": the search changed these together, for a better plan."
      : ".";
  if (k === 0) return [change.cause.resource || change.cause.choice ? words : capitalised(words), ...rest, ending];
  if (!change.before && words.startsWith("it ")) return [`which ${words.slice("it ".length)}`, ending];
  const arrival = activity.wasRuledOut ? "came into use" : "has a place again";
  return [`which ${change.before ? moveText(clock, change) : arrival} because ${words}`, ...rest, ending];
}

/** @param {Clock} clock @param {Change} change */
function moveText(clock, change) {
  const { before, after, cause } = change;
  const shift = shiftOf(change);
  const hasLeft = before.resource !== after.resource;
  if (hasLeft && (!shift || cause.resource === before.resource)) return `left ${before.resource}`;
  const where = hasLeft ? ` on ${after.resource}` : "";
  if (shift) return `starts ${clock.length(Math.abs(shift))} ${shift > 0 ? "later" : "earlier"}${where}`;
  const k = before.needs.findIndex((name, k) => name !== after.needs[k]);
  return `went from ${before.needs[k]} to ${after.needs[k]}`;
}

/** @param {Model} model @param {Clock} clock @param {Activity} activity */
function stayText(model, clock, { holds, oldHolds, place }) {
  if (!(place.end > oldHolds[0]?.end)) return `keeps its place until ${clock.soon(place.end)}`;
  const stop =
    model.eventType === "reknit.machine.breakdown" && holds.map((hold) => outageText(model, clock, hold)).find(Boolean);
  const slowness = model.eventType === "reknit.activity.progressed" ? "of its reported progress" : "it takes longer";
  return `now runs until ${clock.soon(place.end)} because ${stop || slowness}`;
}

/**
 * @param {Model} model @param {Clock} clock @param {Activity} activity @param {boolean} followsItsMove
 * @returns {[string, HTMLElement?]}
 */
function reasonOf(model, clock, activity, followsItsMove) {
  const {
    before,
    after,
    cause: { kind, resource, activity: culprit },
  } = activity.change;
  const other = model.byId.get(culprit);
  const old = activity.oldHolds.find(({ row }) => model.rows[row].id === resource);
  const name =
    followsItsMove && resource && resource === before.resource && resource !== after.resource ? "it" : resource;
  if (kind === "downtime") return [old ? downtimeText(model, clock, old, name) : `${name} is not available then`];
  const fork = kind === "route" && decidingFork(model, activity);
  if (fork) return [routeText(fork)];
  if (kind === "taken") return [`${resource} ${old ? obstacleText(model, old, other) : "is taken by"} `, linkTo(other)];
  if (kind === "lag")
    return [
      after.start > before.start && other.place.start <= after.start ? "it has to wait for " : "it is tied to ",
      linkTo(other),
    ];
  if (model.outcome.reworked.includes(activity.id)) return ["it has to be done again"];
  if (kind === "overdue") return [`its start at ${clock.soon(before.start)} has passed`];
  if (kind === "gain" && model.returned.includes(activity.id)) return ["it goes back to its earlier place"];
  if (kind === "gain")
    return [
      !before
        ? "there is room for it now"
        : activity.order !== null && after.start < before.start && model.eventType
          ? `that brings order ${activity.order} forward`
          : "moving it makes the plan better, though its old place is free",
    ];
  return [eventText(model, clock, activity)];
}

/** @param {Model} model @param {Hold} old @param {Activity} other */
function obstacleText({ lags, byId }, old, other) {
  const holds = other.holds.filter(({ row }) => row === old.row);
  if (holds.some(({ start, end }) => start < old.end && old.start < end)) return "is taken by";
  if (holds.some(({ start, leaves }) => start < old.end && old.start < leaves)) return "is still held by";
  const awaited = lags.filter(([from, , , , blocks]) => blocks && from === old.activity.id && !old.isNeed);
  const isInTheStay = (/** @type {Hold} */ { start }) =>
    start >= old.end && awaited.some(([, to]) => start < byId.get(to).place?.start);
  return holds.some(isInTheStay) ? "would not be empty in time for" : "needs time for the setup next to";
}

/** @param {Model} model @param {Clock} clock @param {Hold} hold @param {string} name */
function downtimeText(model, clock, hold, name) {
  const row = model.rows[hold.row];
  const note = notedDowntime(row, hold.start, hold.end).at(-1)?.note;
  const isThin = row.absences.some(([start, end]) => start < hold.end && hold.start < (end ?? Infinity));
  return (
    outageText(model, clock, hold, name) ||
    withNote(isThin ? `${name} has too few people at work then` : `${name} is not available then`, note)
  );
}

/** @param {Model} model @param {Clock} clock @param {Activity} activity */
function eventText(model, clock, activity) {
  const { undone } = model.outcome;
  if (undone) return `version ${undone.version} was taken back`;
  if (activity.isNew && activity.isRemade) return "it makes up for a shortfall";
  if (activity.isNew && activity.restOf) return `it is the rest of ${activity.restOf}, whose run was cut short`;
  const stop = () =>
    activity.oldHolds
      .map((hold) => outageText(model, clock, { ...hold, end: Math.max(hold.end, model.now) }))
      .find(Boolean);
  return (
    new Map(
      Object.entries({
        "machine.breakdown": `its run was cut short: ${stop() || "there was a breakdown"}`,
        "order.hot": `it came with the hot order ${activity.order}`,
        "order.added": `it came with the order ${activity.order}`,
        "order.changed": `its order ${activity.order} was changed`,
        "activity.changed": "its data was changed",
        "activity.delayed": "it takes longer",
        "activity.moved": "a planner put it there",
        "activity.started": "the floor reported its start",
        "activity.finished": "the floor reported its finish",
        "activity.progressed": "the floor reported its progress",
        "activity.stopped": "the floor reported a stop",
        "plant.synced": activity.isNew ? "it came with the export" : "the export changed it",
      }),
    ).get(model.eventType?.slice("reknit.".length)) ?? "its own data rules out the old place"
  );
}
