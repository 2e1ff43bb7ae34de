// Choices: the options of those around the selected activity, and the ones that a version has changed.

import { element, FEW_LINES, lineButton, linkTo, listed, titleOf } from "../dom.js";
import { forksAround, routeLabel } from "../plan/routes.js";
import { present } from "../plan/words.js";
import { select } from "../store.js";

const [MOST_FORKS, MOST_STEPS] = [3, 12];

/** @param {Model} model @param {Activity} activity @param {Set<Activity>} members */
export function routeDetails(model, activity, members) {
  const forks = forksAround(model, activity, members);
  return forks.length
    ? [element("h3", "", "Routes"), ...listed(forks, (fork) => forkBlock(model, fork), MOST_FORKS)]
    : [];
}

/** @param {Model} model @param {Fork} fork */
function forkBlock(model, fork) {
  const remark = !fork.isInForce ? ", on a route that is not taken" : fork.chosen === null && ", still to be chosen";
  return element(
    "div",
    "fork",
    element("p", "", titleOf(fork), remark),
    ...listed(fork.options, (route) => optionLine(model, route, fork.isInForce && route.id === fork.chosen), FEW_LINES),
  );
}

/** @param {Model} model @param {Route} route @param {boolean} isTaken */
function optionLine({ byId, clock }, route, isTaken) {
  const facts = present([isTaken && "taken", route.cost && `costs ${clock.length(route.cost)}`]).join(", ");
  const step = (/** @type {string} */ id, /** @type {number} */ k) =>
    element("span", "", k && ", ", linkTo(byId.get(id)));
  const steps = listed(route.activities, step, MOST_STEPS, (more) => element("span", "", " ", ...more));
  return element(
    "p",
    isTaken ? "route taken" : "route",
    element("b", "", titleOf(route)),
    facts && ` (${facts})`,
    ": ",
    ...(steps.length ? steps : ["no work"]),
  );
}

/** @param {Model} model */
export function changedRoutes({ forks, byId }) {
  const line = (/** @type {Fork} */ fork) => {
    const steps = fork.options.flatMap(({ activities }) => activities.map((id) => byId.get(id)));
    const taken = routeLabel(fork, fork.chosen);
    return lineButton(
      titleOf(fork),
      fork.was ? "rerouted" : "chosen",
      fork.was
        ? `Now takes the route ${taken}, and no longer ${routeLabel(fork, fork.was)}`
        : `Takes the route ${taken}`,
      () => select(steps.find(({ place }) => place) ?? steps[0]),
    );
  };
  const changed = forks.filter(({ was }) => was !== undefined).sort((a, b) => Number(!a.was) - Number(!b.was));
  return listed(changed, line, FEW_LINES);
}
