// The routes that work may take. A `Fork` is one of the schedule's choices.

import { labelOf } from "./described.js";

/** @param {Activity | undefined} activity */
export const isSpare = (activity) => activity?.kind === "spare";

/** @param {Fork} fork @param {string} id */
export const routeLabel = ({ options }, id) => labelOf(options.find((option) => option.id === id) ?? { id });

// It begins with an id, so it is never capitalised.
/** @param {Fork} fork */
export function routeText(fork) {
  if (fork.chosen === null) return `${fork.id} has no route yet`;
  return `${fork.id} ${fork.was ? "now takes" : "takes"} the route ${routeLabel(fork, fork.chosen)}`;
}

/** @param {Route} route @param {Activity} activity */
const has = (route, { id }) => route.activities.includes(id);

// The choices that name the activity come first, and then the others of its order.
/** @param {Model} model @param {Activity} activity @param {Set<Activity>} members */
export function forksAround({ forks, byId }, activity, members) {
  const isOwn = (/** @type {Fork} */ fork) => fork.options.some((route) => has(route, activity));
  const isNear = (/** @type {Fork} */ fork) =>
    fork.options.some(({ activities }) => activities.some((id) => members.has(byId.get(id))));
  return [...forks.filter(isOwn), ...forks.filter((fork) => !isOwn(fork) && isNear(fork))];
}

// The outermost choice that has made the activity spare, or has brought it into use.
/** @param {Model} model @param {Activity} activity */
export function decidingFork({ forks }, activity) {
  const named = forks.find(({ id }) => id === activity.change?.cause?.choice);
  if (named || !(isSpare(activity) || activity.wasRuledOut)) return named;
  const own = forks.filter(({ isInForce, options }) => isInForce && options.some((route) => has(route, activity)));
  const leavesItOut = (/** @type {Fork} */ { options }, /** @type {string | null} */ taken) =>
    !options.some((route) => route.id === taken && has(route, activity));
  return own.find((fork) =>
    isSpare(activity) ? leavesItOut(fork, fork.chosen) : fork.was && leavesItOut(fork, fork.was),
  );
}
