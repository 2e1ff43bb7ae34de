// The moves, with the largest first.

import { element, fill, lineButton, listed, titleOf } from "../dom.js";
import { shiftOf, unplacedWord } from "../plan/model.js";
import { number, present } from "../plan/words.js";
import { select } from "../store.js";
import { changedRoutes } from "./routes.js";

/** @param {Model} model */
export function showChanges(model) {
  const {
    clock,
    outcome: { distance },
  } = model;
  const changes = [...(model.outcome.changes ?? [])].sort((a, b) => Math.abs(shiftOf(b)) - Math.abs(shiftOf(a)));
  const routes = changedRoutes(model);
  if (!changes.length && !routes.length) return fill("changes");
  /** @type {(value: string, name: string) => HTMLElement} */
  const figure = (value, name) => element("div", "", element("b", "", value), name);
  fill(
    "changes",
    element("h2", "", `Changes: ${number(changes.length)}, largest first`),
    distance &&
      element(
        "div",
        "figures",
        figure(number(distance.moved), "moved"),
        figure(number(distance.reassigned), "reassigned"),
        distance.rerouted && figure(number(distance.rerouted), "rerouted"),
        figure(clock.length(distance.total_shift), "total shift"),
        figure(clock.length(distance.max_shift), "largest shift"),
      ),
    ...routes,
    ...listed(changes, (change) => changeLine(model, clock, change)),
  );
}

/** @param {Model} model @param {Clock} clock @param {Change} change */
export function changeLine(model, clock, change) {
  const { activity, before, after } = change;
  const shift = shiftOf(change);
  const amount = !before
    ? model.byId.get(activity)?.wasRuledOut
      ? "now in use"
      : "new"
    : !after
      ? model.byId.has(activity)
        ? unplacedWord(model, model.byId.get(activity))
        : "removed"
      : shift
        ? `${shift > 0 ? "+" : "\u2212"}${clock.length(Math.abs(shift))}`
        : "same time";
  return lineButton(titleOf(model.byId.get(activity) ?? { id: activity }), amount, routeOf(change, clock), () =>
    select(model.byId.get(activity)),
  );
}

/** @param {Change} change @param {Clock} clock */
function routeOf({ before, after }, clock) {
  const where = (/** @type {Placement} */ place) => `${place.resource}, ${clock.text(place.start)}`;
  const withNeeds = (/** @type {Placement} */ place) =>
    where(place) + (place.needs?.length ? `, with ${place.needs.join(", ")}` : "");
  if (!before || !after) return after ? withNeeds(after) : `was ${withNeeds(before)}`;
  const handovers = present(
    (before.needs ?? []).map((old, k) => old !== after.needs[k] && `${old} \u2192 ${after.needs[k]}`),
  );
  return [(before.resource === after.resource ? "" : `${before.resource} \u2192 `) + where(after), ...handovers].join(
    "; ",
  );
}
