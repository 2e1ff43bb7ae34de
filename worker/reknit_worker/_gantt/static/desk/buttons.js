// The buttons on the selected activity, and on the version that is shown.

import { button } from "../dom.js";
import { shortType } from "../plan/events.js";
import { hasStarted } from "../plan/model.js";
import { isSpare } from "../plan/routes.js";
import { present } from "../plan/words.js";
import { state } from "../store.js";
import { openForm } from "./form.js";
import { isOnAnEarlierVersion } from "./navigation.js";
import { attempt } from "./notices.js";
import { presentOf } from "./present.js";
import { propose } from "./proposal.js";
import { eventWish, OF_THE_PAST, undoWish } from "./wishes.js";

/** @param {Activity} activity */
export function actionsOn(activity) {
  if (state.proposal || isOnAnEarlierVersion()) return [];
  const { stored } = state;
  const isOpen = activity.kind !== "done";
  const isWaiting = !hasStarted(activity);
  const order = stored.orders.get(activity.order);
  const form = (/** @type {string} */ label, /** @type {string} */ kind) =>
    button(`${label}\u2026`, "", () => openForm(kind), kind);
  /** @type {(label: string, id: string, type: string, data: object) => HTMLElement} */
  const atOnce = (label, id, type, data) =>
    button(label, "", () => attempt(() => propose(eventWish(stored, type, { ...data, at: presentOf(stored) }))), id);
  return present([
    isWaiting && form(isSpare(activity) ? "Take this route" : "Move", "move"),
    isWaiting &&
      activity.place &&
      atOnce(activity.pinned ? "Unpin" : "Pin", "pin", "activity.changed", {
        activity: activity.id,
        pinned: !activity.pinned,
      }),
    isOpen && !isSpare(activity) && form("Delay", "delay"),
    isWaiting && form("Start", "started"),
    activity.kind === "running" && form("Pieces", "progressed"),
    isOpen && activity.place && form("Finish", "finished"),
    isOpen &&
      order &&
      !order.isCancelled &&
      atOnce(order.isHeld ? "Release order" : "Hold order", "hold", "order.changed", {
        order: order.id,
        held: !order.isHeld,
      }),
  ]);
}

/** @param {Model} model */
export function actionsOnVersion(model, id = "undo") {
  const type = model.entry && shortType(model.entry.type);
  // The floor's reports replace one another under the pointer, so one of those has to be chosen first.
  const isUndoable =
    type && !["put", "archive"].includes(type) && (state.version !== null || !OF_THE_PAST.includes(type));
  return isUndoable ? [button("Undo\u2026", "", () => attempt(() => propose(undoWish(model))), id)] : [];
}
