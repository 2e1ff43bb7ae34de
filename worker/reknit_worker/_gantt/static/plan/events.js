// Events in a planner's words.

import { untilText } from "./outages.js";
import { counted, firstFew, isDownText, number, present } from "./words.js";

const EVENT_NAMES = new Map(
  Object.entries({
    "machine.breakdown": "Breakdown",
    "machine.restored": "All-clear",
    "machine.overtime": "Overtime",
    "order.hot": "Hot order",
    "order.added": "New order",
    "order.changed": "Changed order",
    "order.cancelled": "Cancelled order",
    "activity.started": "Start reported",
    "activity.finished": "Finish reported",
    "activity.delayed": "Delay",
    "activity.changed": "Changed activity",
    "activity.moved": "Planner's move",
    "clock.advanced": "Time passed",
    "activity.progressed": "Progress reported",
    "activity.stopped": "Stop reported",
    "plant.replanned": "Planned again",
    "plant.synced": "Export merged",
    put: "Stored plan",
    archive: "Archiving",
    undo: "Undo",
  }),
);
export const PAGE_SOURCE = "reknit/page";

/** @param {string} type */
export const shortType = (type) => type.replace(/^reknit\./, "");

/** @param {string} type @param {string} [about] */
export const eventName = (type, about) => present([EVENT_NAMES.get(shortType(type)) ?? type, about]).join(", ");

/** @type {Record<string, (facts: Facts, say: Say, length: Say) => string>} */
const CLAUSES = {
  "machine.breakdown": ({ resource, units, at, start, until, forecast }, say) =>
    `${isDownText(resource, units)} from ${say(start ?? at)} ${untilText({ end: until, forecast }, say)}`,
  "machine.restored": ({ resource, at, start }, say) =>
    isGiven(start)
      ? `the stop of ${resource} at ${say(start)} is called off`
      : `${resource} has been back since ${say(at)}`,
  "machine.overtime": ({ resource, start, until }, say) => `${resource} works from ${say(start)} until ${say(until)}`,
  "order.hot": (facts, say) => `the hot order ${arrivalText(facts, say)}`,
  "order.added": (facts, say) => `the order ${arrivalText(facts, say)}`,
  "order.changed": (facts, say) => `order ${facts.order} ${orderChangesText(facts, say)}`,
  "order.cancelled": ({ order }) => `order ${order} is cancelled`,
  "activity.started": ({ activity, resource, needs, at }, say) =>
    `${activity} started${resource ? ` on ${resource}` : ""}${crewText(needs)} at ${say(at)}`,
  "activity.progressed": (facts, say, length) =>
    `${facts.activity} is running${crewText(facts.needs)} at ${say(facts.at)}${tallyText(facts, length)}`,
  "activity.stopped": (facts, say, length) =>
    `${facts.activity} was cut short at ${say(facts.at)}${tallyText(facts, length)}`,
  "activity.finished": (facts, say, length) =>
    `${facts.activity} finished at ${say(facts.at)}${tallyText(facts, length)}`,
  "activity.delayed": ({ activity, extra }, _, length) => `${activity} takes ${length(extra)} longer`,
  "activity.changed": (facts, say, length) => `${facts.activity} ${activityChangesText(facts, say, length)}`,
  "activity.moved": ({ activity, resource, needs, start }, say) =>
    `${activity} is pinned${resource ? ` to ${resource}` : ""}${crewText(needs)} at ${say(start)}`,
  "clock.advanced": ({ at }, say) => `the time is ${say(at)}`,
  "plant.replanned": ({ after, at, objective }, say) =>
    `the work from ${say(after ?? at)} on is planned again, ` +
    (objective === "makespan" ? "for the earliest end" : "by due dates"),
};

// The clause stands by itself, or completes "What if". It may begin with an id, so it is never capitalised.
/** @param {string} type @param {Facts | undefined} facts @param {Say} say @param {Say} length */
export const eventClause = (type, facts, say, length) =>
  (facts && CLAUSES[shortType(type)]?.(facts, say, length)) ?? "";

// A token's name says who, and the event's source says from where.
/** @param {Entry} entry */
export function senderText({ sender, cause }) {
  const source = cause && (cause.source === PAGE_SOURCE ? "on this page" : `from ${cause.source}`);
  return present([sender && `by ${sender}`, source]).join(" ");
}

/** @param {unknown} value */
const isGiven = (value) => value !== undefined && value !== null;

/** @param {string[] | undefined} needs */
const crewText = (needs) => (needs?.length ? ` with ${needs.join(", ")}` : "");

/** @param {Facts} facts @param {Say} say */
function arrivalText({ order, quantity, due }, say) {
  const size = quantity ? ` for ${counted(quantity, "piece")}` : "";
  return `${order}${size} arrives${isGiven(due) ? `, due ${say(due)}` : ""}`;
}

/** @param {Facts} facts @param {Say} length */
function tallyText({ good, scrap, remaining, on_shortfall: onShortfall }, length) {
  const parts = [
    isGiven(good) && `${counted(good, "good piece")} made`,
    isGiven(scrap) && `${number(scrap)} scrapped`,
    isGiven(remaining) && `${length(remaining)} to go`,
    onShortfall === "remake" && "any missing pieces made again",
  ];
  return present(parts)
    .map((text) => `, ${text}`)
    .join("");
}

/** @param {number | null | undefined} time @param {string} words @param {string} without @param {Say} say */
const dateText = (time, words, without, say) =>
  time !== undefined && (time === null ? without : `${words} ${say(time)}`);

/** @param {Facts} facts @param {Say} say */
function orderChangesText({ hot, held, due, deadline, release, priority, breach_cost: breachCost }, say) {
  const parts = [
    isGiven(hot) && (hot ? "is hot" : "is no longer hot"),
    isGiven(held) && (held ? "is held" : "is no longer held"),
    dateText(due, "is due", "has no due date", say),
    dateText(deadline, "must end by", "has no deadline", say),
    dateText(release, "may start from", "keeps its release", say),
    isGiven(priority) && `has priority ${number(priority)}`,
    breachCost !== undefined &&
      (breachCost === null ? "may not pass its deadline" : `may pass its deadline at a cost of ${number(breachCost)}`),
  ];
  return present(parts).join(" and ") || "stays as it is";
}

/** @param {Facts} facts @param {Say} say @param {Say} length */
function activityChangesText({ pinned, duration, durations, quantity, resources, release }, say, length) {
  const pin = pinned === true ? "is pinned where it is" : pinned ? `is pinned to its ${pinned}` : "is unpinned";
  const parts = [
    isGiven(pinned) && pin,
    isGiven(duration) && `takes ${length(duration)}`,
    isGiven(durations) && "has other times on its resources",
    isGiven(quantity) && `makes ${counted(quantity, "piece")}`,
    isGiven(resources) && `can run on ${firstFew(resources)}`,
    dateText(release, "may start from", "may start at any time", say),
  ];
  return present(parts).join(" and ") || "stays as it is";
}
