// Which orders a planner has to know about.

import { shiftOf } from "./model.js";

/** @param {Order} order */
const latenessOf = ({ end, due }) => (end === null ? Infinity : end - due);

/** @param {Order[]} orders */
export const latestFirst = (orders) => orders.sort((a, b) => latenessOf(b) - latenessOf(a) || 0);

/** @param {Order} order */
const isParked = (order) => order.end === null && order.members.length > 0 && !order.isUndecided;

// Each order is in the first group that fits. One is also set back if its due date comes sooner, though its end stays.
/** @param {Model} model */
export function troubledOrders(model) {
  const all = [...model.orders.values()];
  const redated = all.filter(({ isLate, isDueSooner }) => isLate && isDueSooner);
  const setBack = new Set(latestFirst([...model.setbacks.map((id) => model.orders.get(id)), ...redated]));
  const others = all.filter((order) => !setBack.has(order));
  const isInTime = (/** @type {Order} */ { end, due, isCancelled }) =>
    end !== null && end <= (due ?? Infinity) && !isCancelled;
  return {
    setBack: [...setBack],
    parked: others.filter(isParked),
    undecided: others.filter(({ isUndecided }) => isUndecided),
    late: latestFirst(others.filter((order) => order.isLate && order.end !== null)),
    saved: all.filter((order) => order.oldDue !== null && order.oldEnd > order.oldDue && isInTime(order)),
  };
}

// The step that is parked, or else the one at which the order lost the most time, or else its last.
/** @param {Activity[]} members */
export function decisiveStep(members) {
  const steps = [...members].sort((a, b) => a.place?.end - b.place?.end);
  const delays = steps.map(({ change }) => (change ? shiftOf(change) : 0));
  const losses = delays.map((delay, k) => delay - Math.max(0, delays[k - 1] ?? 0));
  const most = losses.reduce((a, b) => Math.max(a, b), 0);
  return members.find(({ place }) => !place) ?? steps.at(most > 0 ? losses.indexOf(most) : -1);
}
