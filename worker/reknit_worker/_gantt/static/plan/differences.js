// How a plan differs from the preview that a planner has approved, and whether that is worth asking again.

import { eventName } from "./events.js";
import { shiftOf } from "./model.js";
import { isSpare } from "./routes.js";
import { counted, firstFew, present } from "./words.js";

// A reporting floor drifts by minutes all the time, with or without the planner's event.
const SECONDS_THAT_MATTER = 600;

/** @param {Differences} differences @param {number} unitSeconds */
export function whatMatters({ preview_changes: changes, preview_orders: orders }, unitSeconds) {
  const isLong = (/** @type {number} */ length) => length * unitSeconds > SECONDS_THAT_MATTER;
  const holders = (/** @type {Placement} */ { resource, needs = [] }) => JSON.stringify([resource, needs]);
  return {
    orders: (orders ?? []).filter(({ before, after, due }) => {
      if (before === null || after === null) return after === null;
      return due !== null && after > due && (before <= due || isLong(after - before));
    }),
    changes: (changes ?? []).filter(
      ({ before, after }) =>
        !before || !after || holders(before) !== holders(after) || isLong(Math.abs(after.start - before.start)),
    ),
  };
}

/** @param {Differences} differences @param {number} unitSeconds */
export function doesMatter(differences, unitSeconds) {
  const { orders, changes } = whatMatters(differences, unitSeconds);
  return orders.length + changes.length > 0;
}

// Two reports about one thing add up or replace each other, which the places alone need not show.
// An export speaks of everything. `entries` is the history since the preview, without the floor's reports.
/** @param {Entry[]} entries @param {Model} shown @param {Model} model */
export function isAboutTheSame(entries, shown, model) {
  const { activity, order, resource } = shown.facts ?? {};
  const isTheSame = (/** @type {Entry} */ { about }) =>
    shown.eventType === "reknit.plant.synced" || (Boolean(about) && about === (activity ?? order ?? resource));
  const [known, corrected] = [shown, model].map(({ outcome }) => JSON.stringify(outcome.corrections ?? []));
  return entries.some(isTheSame) || known !== corrected;
}

// Joins the steps from one preview to the next, and from that to the version published.
/** @param {Differences} first @param {Differences} then @returns {Differences} */
export function bothDifferences(first, then) {
  return {
    preview_changes: chained(first.preview_changes, then.preview_changes, ({ activity }) => activity),
    preview_orders: chained(first.preview_orders, then.preview_orders, ({ order }) => order),
  };
}

/**
 * @template {{before: unknown, after: unknown}} T @param {T[]} first @param {T[]} then
 * @param {(step: T) => string} idOf
 */
function chained(first, then, idOf) {
  const steps = new Map((first ?? []).map((step) => [idOf(step), step]));
  for (const step of then ?? []) steps.set(idOf(step), { ...step, before: (steps.get(idOf(step)) ?? step).before });
  return [...steps.values()].filter(({ before, after }) => JSON.stringify(before) !== JSON.stringify(after));
}

/** @param {Differences} differences @param {Model} model */
export function differencesText(differences, { byId, clock, unitSeconds }) {
  const { orders, changes } = whatMatters(differences, unitSeconds);
  const all = differences.preview_changes ?? [];
  const some = counted(all.length, "activity differs", "activities differ");
  const names = firstFew(orders.map(({ order }) => order));
  if (orders.length)
    return `${orders.length > 1 ? `orders ${names} are` : `order ${names} is`} worse off than in the preview`;
  const exchanged = changes.filter(({ before, after }) => !before || !after);
  if (exchanged.some(({ activity }) => isSpare(byId.get(activity))))
    return `work takes another route than in the preview: ${firstFew(exchanged.map(({ activity }) => activity))}`;
  if (changes.length) return `${some} from the preview: ${firstFew(changes.map(({ activity }) => activity))}`;
  const largest = all.reduce((most, change) => Math.max(most, Math.abs(shiftOf(change))), 0);
  return all.length
    ? `${some} from the preview, by at most ${clock.length(largest)}`
    : "all unstarted work is as it was shown";
}

// Of so many versions, those that are not among the `events` are the floor's reports.
/** @param {Entry[]} events @param {number} count */
export function meanwhileText(events, count) {
  const reports = count - events.length;
  const names = events.map(({ version, type, about }) => `version ${version} (${eventName(type, about)})`);
  return present([firstFew(names), reports > 0 && `${counted(reports, "report")} from the floor`]).join(" and ");
}
