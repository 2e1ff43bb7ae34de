// Everything that a planner can report. The values of a kind's fields are the event's data, unless it has a `wish`.

import { fetched, pathOf, queryOf, RequestError } from "./api.js";
import { eventWish, uploadWish } from "./wishes.js";

/** @type {(label: string, kind: Field["kind"], more?: Partial<Field>) => Field} */
const needed = (label, kind, more) => ({ label, kind, isRequired: true, ...more });
/** @type {(label: string, kind: Field["kind"], more?: Partial<Field>) => Field} */
const optional = (label, kind, more) => ({ label, kind, ...more });
/** @type {(label: string, options: [unknown, string][]) => Field} */
const oneOf = (label, options) => ({ label, kind: "choice", options });

const resource = needed("Resource", "resource");
const activity = needed("Activity", "activity");
const order = needed("Order", "order");
const at = needed("It is now", "time");
const note = optional("Note, if any", "note");
const UNCHANGED = { placeholder: "unchanged" };
const pieces = { good: optional("Good pieces so far", "count"), scrap: optional("Scrap so far", "count") };
const onExpiry = oneOf("If a wait runs out", [
  [null, "Park what follows"],
  ["rework", "Do the step before again"],
]);
const newOrder = {
  wish: copiedOrderWish,
  fieldFor: { "order.id": "name" },
  fields: {
    order: needed("Routing as order", "order"),
    name: optional("Its id", "text", { placeholder: "a free one" }),
    quantity: optional("Quantity", "count", { placeholder: "as in that order", least: 1 }),
    due: optional("Due", "time"),
    note,
    at,
  },
};

/** @type {Record<string, Record<string, FormKind>>} */
export const FORM_GROUPS = {
  Resources: {
    breakdown: {
      name: "A breakdown or an absence",
      type: "machine.breakdown",
      fields: {
        resource,
        start: needed("Down from", "time"),
        until: optional("Until, if known", "time"),
        units: optional("Units lost", "units", { placeholder: "all", least: 1 }),
        running: oneOf("Running work", [
          [null, "Goes on if it can"],
          ["resume", "Goes on afterwards"],
          ["restart", "Starts again"],
          ["split", "Keeps its pieces"],
        ]),
        on_expiry: onExpiry,
        note,
        at,
      },
    },
    restored: {
      name: "A return to work",
      type: "machine.restored",
      fields: { resource, at: needed("Back since", "time"), note },
    },
    "call-off": {
      name: "An announced stop that is called off",
      type: "machine.restored",
      fields: { resource, start: needed("It was to begin", "time"), note, at },
    },
    overtime: {
      name: "Overtime",
      type: "machine.overtime",
      fields: { resource, start: needed("From", "time"), until: needed("Until", "time"), note, at },
    },
  },
  Work: {
    started: {
      name: "A start",
      type: "activity.started",
      fields: {
        activity,
        resource: optional("On", "resource"),
        needs: optional("With", "reported crew"),
        at: needed("Started at", "time"),
        note,
      },
    },
    progressed: {
      name: "Pieces made, or a handover",
      type: "activity.progressed",
      fields: {
        activity,
        ...pieces,
        remaining: optional("Work left", "length"),
        needs: optional("Now with", "reported crew"),
        at: needed("As of", "time"),
        note,
      },
    },
    finished: {
      name: "A finish",
      type: "activity.finished",
      fields: {
        activity,
        good: optional("Good pieces", "count"),
        scrap: optional("Scrap", "count"),
        on_shortfall: oneOf("If there are too few", [
          [null, "Go on with fewer"],
          ["remake", "Make the missing ones"],
        ]),
        at: needed("Finished at", "time"),
        note,
      },
    },
    stopped: {
      name: "A run that was cut short",
      type: "activity.stopped",
      fields: { activity, ...pieces, at: needed("Stopped at", "time"), note },
    },
    delay: {
      name: "A delay",
      type: "activity.delayed",
      fields: { activity, extra: needed("Longer by", "length", { least: 1 }), on_expiry: onExpiry, note, at },
    },
    move: {
      name: "A move",
      type: "activity.moved",
      fields: {
        activity,
        resource: needed("To", "resource"),
        needs: optional("With", "crew"),
        start: needed("Start", "time"),
        note,
        at,
      },
    },
    activity: {
      name: "A change to an activity",
      type: "activity.changed",
      fields: {
        activity,
        duration: optional("Duration", "length", UNCHANGED),
        quantity: optional("Quantity", "count", UNCHANGED),
        resources: optional("Can run on", "resources"),
        pinned: oneOf("Pin", [
          [null, "Unchanged"],
          [true, "To its place"],
          ["time", "To its time"],
          ["resource", "To its resource"],
          [false, "None"],
        ]),
        release: optional("Not before", "time"),
        without: oneOf("Remove", [
          [null, "Nothing"],
          ["release", "Its earliest start"],
        ]),
        note,
        at,
      },
    },
  },
  Orders: {
    hot: { name: "A new hot order", type: "order.hot", ...newOrder },
    added: { name: "A new order", type: "order.added", ...newOrder },
    rush: {
      name: "An order that has become hot",
      type: "order.changed",
      fields: { order, due: optional("New due date", "time"), note, at },
      fixed: { hot: true },
    },
    order: {
      name: "A change to an order",
      type: "order.changed",
      fields: {
        order,
        due: optional("New due date", "time"),
        deadline: optional("New deadline", "time"),
        release: optional("Not before", "time"),
        priority: optional("Priority", "number", UNCHANGED),
        hot: oneOf("Hot", [
          [null, "Unchanged"],
          [true, "Yes"],
          [false, "No"],
        ]),
        without: oneOf("Remove", [
          [null, "Nothing"],
          ["due", "Its due date"],
          ["deadline", "Its deadline"],
        ]),
        note,
        at,
      },
    },
    held: { name: "A hold on an order", type: "order.changed", fields: { order, note, at }, fixed: { held: true } },
    released: { name: "The end of a hold", type: "order.changed", fields: { order, note, at }, fixed: { held: false } },
    cancelled: { name: "A cancelled order", type: "order.cancelled", fields: { order, note, at } },
  },
  "The whole plant": {
    replan: {
      name: "Plan again",
      type: "plant.replanned",
      fields: {
        objective: oneOf("For", [
          ["tardiness", "The due dates"],
          ["makespan", "The earliest end"],
        ]),
        after: optional("Keep what starts before", "time"),
        note,
        at,
      },
    },
    upload: {
      name: "An export to merge",
      type: "plant.synced",
      wish: exportWish,
      fields: {
        files: needed("Files", "files"),
        profile: optional("Profile", "profile"),
        profileFile: optional("Or a profile's file", "files"),
        columns: optional("Columns, if asked", "text", { placeholder: "machine=HEADER; \u2026" }),
        partial: optional("It has only some orders", "flag"),
        force: optional("Merge it even if it looks wrong", "flag"),
        at: optional("It is now", "time"),
      },
    },
    clock: { name: "Only time has passed", type: "clock.advanced", fields: { note, at } },
  },
};

export const FORM_KINDS = new Map(Object.values(FORM_GROUPS).flatMap((kinds) => Object.entries(kinds)));

// The field `without` names the one that the event sets to null.
/** @param {Model} model @param {FormKind} kind @param {Values} values */
export async function wishFor(model, kind, values) {
  const { without, ...data } = values;
  if (data.until <= data.start) throw new RequestError("invalid", "The end has to be after the start", "until");
  if (without in data) throw new RequestError("invalid", "It cannot be both set and removed", without);
  return (
    kind.wish?.(model, kind.type, data) ??
    eventWish(model, kind.type, { ...data, ...kind.fixed, ...(without && { [without]: null }) })
  );
}

/** @param {Model} model @param {string} type @param {Values} values */
async function copiedOrderWish(model, type, { order, name, quantity, due, ...data }) {
  const copy = await fetched(
    pathOf("ui", model.id, model.outcome.version, "copy") +
      queryOf({ order, name, quantity, hot: type === "order.hot" }),
  );
  return eventWish(model, type, { ...data, ...copy, order: { ...copy.order, due } }, { quantity });
}

/** @param {Model} model @param {string} _ @param {Values} values */
function exportWish(model, _, { files, profileFile = [], columns, ...options }) {
  const parts = Object.entries({ file: files, profile: profileFile });
  return uploadWish(
    model,
    parts.flatMap(([name, own]) => own.map((/** @type {File} */ file) => [name, file])),
    { ...options, columns: columns?.split(/\s*;\s*/) },
  );
}
