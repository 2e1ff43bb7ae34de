// What a planner can ask for: an event, an upload or an undo. Each is previewed and sent by the same request.

import { withNote } from "../plan/described.js";
import { eventClause, eventName, PAGE_SOURCE, shortType } from "../plan/events.js";
import { firstFew } from "../plan/words.js";
import { fetched, pathOf, queryOf, RequestError } from "./api.js";

const OBJECTIVES = new Map(
  Object.entries({
    delivery: "Keep due dates",
    balanced: "Stay closest",
    tardiness: "Least lateness",
    moved: "Fewest moves",
    total_shift: "Least total shift",
    max_shift: "No large shift",
  }),
);
// These say what has happened on the floor, which is the very thing that keeping the past would keep.
export const OF_THE_PAST = [
  "activity.started",
  "activity.progressed",
  "activity.stopped",
  "activity.finished",
  "clock.advanced",
];
const SECONDS_FOR_A_PREVIEW = 180;

/** @param {Asking} asking @returns {RequestOptions} */
const posting = ({ dryRun, signal }) => ({
  method: "POST",
  signal,
  seconds: dryRun ? SECONDS_FOR_A_PREVIEW : undefined,
});

// The schedule's own objective goes under the empty name.
/** @param {Model} model */
function objectivesFor({ objective }) {
  return new Map([
    ["", OBJECTIVES.get(objective) ?? "As usual"],
    ...[...OBJECTIVES].filter(([name]) => name !== objective),
  ]);
}

/**
 * @param {Model} model @param {string} type @param {Record<string, unknown>} data @param {Facts} moreFacts
 * @returns {Wish}
 */
export function eventWish(model, type, data, moreFacts = {}) {
  const envelope = { specversion: "1.0", source: PAGE_SOURCE, type: `reknit.${type}`, subject: model.id, data };
  return {
    frame: model,
    variants: type === "plant.replanned" ? new Map([["", "After"]]) : objectivesFor(model),
    text: (preview) => {
      const facts = { ...preview.facts, ...moreFacts, ...forecastIn(preview) };
      // The event may move now, so a day is named unless it is that of now before the event.
      const say = (/** @type {number} */ time) => preview.clock.text(time, preview.earlierNow);
      return withNote(eventClause(type, facts, say, preview.clock.length), /** @type {string} */ (data.note));
    },
    ask: (asking) =>
      fetched(pathOf("ui", model.id, "events") + queryOf({ dry_run: asking.dryRun }), {
        ...posting(asking),
        headers: { "Content-Type": "application/cloudevents+json" },
        body: JSON.stringify({
          ...envelope,
          id: asking.id,
          reknitobjective: asking.variant || undefined,
          reknitpreview: asking.preview,
        }),
      }),
  };
}

// Only the preview tells whether a breakdown without an end gets a forecast one.
/** @param {Model} model */
function forecastIn({ eventType, facts, rows, rowIndex }) {
  if (eventType !== "reknit.machine.breakdown" || facts.until !== undefined) return {};
  const start = facts.start ?? facts.at;
  const outage = rows[rowIndex.get(facts.resource)].outages.find(
    (own) => own.forecast && own.start <= start && start < own.end,
  );
  return outage ? { until: outage.end, forecast: true } : {};
}

// The files are read once, so that what is applied is what was previewed even if they change on the disk.
/**
 * @param {Model} model @param {[part: string, file: File][]} files @param {Record<string, any>} options
 * @returns {Promise<Wish>}
 */
export async function uploadWish(model, files, options) {
  const body = new FormData();
  const names = firstFew(files.filter(([name]) => name === "file").map(([, { name }]) => name));
  for (const [name, file] of files) {
    const content = await file.arrayBuffer().catch(() => {
      throw new RequestError("invalid", `${file.name} cannot be read. Choose it again`);
    });
    body.append(name, new Blob([content]), file.name);
  }
  return {
    frame: model,
    variants: objectivesFor(model),
    text: () => `the export ${names} is merged`,
    ask: (asking) =>
      fetched(pathOf("ui", model.id, "sync") + queryOf({ ...options, dry_run: asking.dryRun }), {
        ...posting(asking),
        seconds: SECONDS_FOR_A_PREVIEW,
        body,
        headers: {
          "ce-id": asking.id,
          ...(asking.variant && { "ce-reknitobjective": asking.variant }),
          ...(asking.preview && { "ce-reknitpreview": asking.preview }),
        },
      }),
  };
}

/** @param {Model} model @returns {Wish} */
export function undoWish(model) {
  const {
    id,
    entry: { version, type, about },
  } = model;
  const keepsByDefault = !OF_THE_PAST.includes(shortType(type));
  const keepsPast = (/** @type {string} */ variant) => (variant === "") === keepsByDefault;
  return {
    frame: model,
    variants: new Map(
      ["", "other"].map((variant) => [variant, keepsPast(variant) ? "Keep the past" : "Undo the past too"]),
    ),
    text: ({ outcome }) =>
      `version ${version} (${eventName(type, about)}) is taken back` +
      (outcome.undone.keep_past ? ", keeping all started work" : ""),
    ask: (asking) =>
      fetched(
        pathOf("ui", id, version, "undo") +
          queryOf({
            event: asking.id,
            dry_run: asking.dryRun,
            keep_past: keepsPast(asking.variant),
            preview: asking.preview,
          }),
        posting(asking),
      ),
  };
}
