// What a version is, and who made it.

import { element, fill, foldedParagraph, listed } from "../dom.js";
import { MOST_ATTRIBUTES, remarksOf } from "../plan/described.js";
import { eventClause, eventName, PAGE_SOURCE, senderText } from "../plan/events.js";
import { counted, firstFew, number, present } from "../plan/words.js";

const TITLES = new Map(
  Object.entries({
    recovered: "Recovered",
    partial: "Partly recovered",
    unchanged: "Nothing had to move",
    stored: "Stored plan",
    archived: "Finished work archived",
  }),
);

/** @param {Model} model @param {HTMLElement[]} actions */
export function showSummary(model, actions) {
  const {
    clock,
    entry,
    outcome: { algorithm, elapsed_ms: elapsed, optimal, reworked, undone },
  } = model;
  const { late_orders: late, overdue } = model.standing;
  const troubles = present([late && `${counted(late, "order")} late`, overdue && `${number(overdue)} overdue`]);
  const search =
    algorithm && !undone
      ? ` By ${algorithm} in ${number(Math.round(elapsed))} ms${optimal ? ", proven optimal" : ""}.`
      : "";
  const rewritten = rewrittenOf(model).map(({ id }) => id);
  const past = undone?.keep_past ? 0 : rewritten.length;
  const far = model.reach === null ? 0 : model.activities.filter(({ place }) => place?.end > model.reach).length;
  fill(
    "summary",
    element("h2", "", titleFor(model.outcome)),
    ...eventParagraphs(model),
    ...listed(entry ? remarksOf(entry) : [], (text) => foldedParagraph("quiet attribute", text), MOST_ATTRIBUTES),
    undone &&
      element(
        "p",
        "quiet",
        `It was: ${eventName(undone.type)}.${undone.keep_past ? " All started work is kept." : ""}`,
      ),
    entry?.storm_since !== undefined &&
      element(
        "p",
        "quiet",
        `Many events came at once after version ${entry.storm_since}. Only the last has the final plan.`,
      ),
    troubles.length > 0 && element("p", "", troubles.join("; ")),
    element("p", "quiet", `Now is ${clock.text(model.now)}. ${clock.legend}${search}`),
    past > 0 &&
      element(
        "p",
        "",
        element("b", "", `This changes the past of ${counted(past, "activity", "activities")}`),
        ": work that counted as done, or that now counts as started.",
      ),
    undone?.keep_past && rewritten.length > 0 && element("p", "", `Going on as before: ${firstFew(rewritten)}`),
    far > 0 && element("p", "", `${counted(far, "activity ends", "activities end")} over a year later than the rest.`),
    reworked?.length > 0 && element("p", "", `To be done again: ${reworked.join(", ")}`),
    actions.length > 0 && element("p", "actions", ...actions),
  );
}

/** @param {Outcome} outcome */
function titleFor({ status, undone, parked }) {
  if (undone) return `Version ${undone.version} is taken back`;
  return status === "partial" && parked?.every(({ reason }) => reason === "held")
    ? "Only held work is parked"
    : (TITLES.get(status) ?? status);
}

/** @param {Model} model */
function eventParagraphs({ clock, entry, eventType }) {
  const clause = entry && eventClause(entry.type, entry.facts, clock.soon, clock.length);
  const name = eventType?.startsWith("reknit.") && eventName(eventType, entry?.about);
  const published = entry && present([`Published ${clock.moment(entry.time)}`, senderText(entry)]).join(", ");
  return [
    name && element("p", "event", clause ? `${eventName(eventType)}: ${clause}` : name),
    published &&
      element(
        "p",
        "quiet",
        published,
        entry.cause && entry.cause.source !== PAGE_SOURCE && ` as event ${entry.cause.id}`,
      ),
  ];
}

// Late news or an undo can move work that only the plan said was done.
/** @param {Model} model */
function rewrittenOf({ moved, tracking, now, earlierNow }) {
  if (tracking !== "assumed") return [];
  return moved.filter(
    ({ ghost, place, progress }) => !progress && (ghost.end <= Math.min(now, earlierNow) || place?.start < now),
  );
}
