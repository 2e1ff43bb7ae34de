// The orders that are late or parked, and the reasons for parked work.

import { element, FEW_LINES, fill, lineButton, linkTo, listed, part, titleOf } from "../dom.js";
import { isParked } from "../plan/model.js";
import { decisiveStep, troubledOrders } from "../plan/orders.js";
import { capitalised, counted, present } from "../plan/words.js";
import { select } from "../store.js";

/** @param {Model} model */
export function showOrders(model) {
  const { setBack, parked, undecided, late, saved } = troubledOrders(model);
  /** @type {(title: string, orders: Order[], isFirst: boolean) => HTMLElement[]} */
  const group = (title, orders, isFirst) =>
    orders.length
      ? [
          element(isFirst ? "h2" : "h3", "", `${title}: ${counted(orders.length, "order")}`),
          ...listed(orders, (order) => orderLine(order, model.clock), isFirst ? FEW_LINES : 2),
        ]
      : [];
  part("orders").classList.toggle("set-back", setBack.length > 0);
  fill(
    "orders",
    ...group("Late or later", setBack, true),
    ...group("Parked or held", parked, !setBack.length),
    ...group("No route yet", undecided, !setBack.length),
    ...group(model.outcome.changes ? "Still late" : "Late", late, !setBack.length),
    saved.length > 0 && element("p", "quiet", `${counted(saved.length, "order is", "orders are")} in time again.`),
  );
}

/** @param {Order} order @param {Clock} clock */
export function orderLine({ id, name, due, end, oldEnd, members, isHeld, isUndecided }, clock) {
  const amount = isHeld
    ? "held"
    : end === null
      ? isUndecided
        ? "no route yet"
        : members.length
          ? "parked"
          : ""
      : due !== null && end > due
        ? `${clock.length(end - due)} late`
        : "";
  const facts = [
    due !== null && `due ${clock.text(due)}`,
    end !== null && `ends ${clock.text(end, due ?? undefined)}`,
    oldEnd !== null &&
      oldEnd !== end &&
      `${end === null ? "was to end at" : "was"} ${clock.text(oldEnd, end ?? undefined)}`,
  ];
  const unbroken = present(facts).map((fact, k, all) =>
    element("span", "unbroken", (k ? fact : capitalised(fact)) + (k + 1 < all.length ? ";" : "")),
  );
  return lineButton(
    titleOf({ id, name }),
    amount,
    element("span", "", ...unbroken.flatMap((fact) => [fact, " "])),
    () => select(decisiveStep(members)),
  );
}

/** @param {Model} model */
export function showParked(model) {
  const unplaced = model.activities.filter(isParked).length;
  fill(
    "parked",
    unplaced > 0 && element("h2", "", `Parked: ${counted(unplaced, "activity", "activities")}`),
    ...listed(model.outcome.parked ?? [], (group) => parkedLine(model, group), FEW_LINES),
  );
}

// The message of a hold names no activity, so a link leads to its work.
/** @param {Model} model @param {Parked} parked */
function parkedLine(model, { reason, proven, message, activities }) {
  if (reason === "held")
    return element("p", "", element("b", "", "Held. "), linkTo(model.byId.get(activities[0])), `: ${message}.`);
  return element("p", "", element("b", "", proven ? "Impossible. " : "Not found in time. "), `${message}.`);
}
