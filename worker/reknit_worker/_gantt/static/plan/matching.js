// What a search and a filter find.

import { valuesIn } from "./described.js";
import { allHoldsOf, isParked } from "./model.js";
import { latestFirst } from "./orders.js";
import { isSpare } from "./routes.js";
import { present } from "./words.js";

/** @type {Map<string, (activity: Activity, order: Order | undefined) => boolean>} */
const FILTERS = new Map([
  // An order with parked work has no end, which is no better than a late one.
  [
    "late",
    (activity, order) =>
      activity.kind !== "done" && !isSpare(activity) && order !== undefined && (order.isLate || order.end === null),
  ],
  ["moved", (activity) => Boolean(activity.change && activity.place)],
  ["parked", isParked],
  ["spare", isSpare],
]);
// Unicode does not take these for a plain letter with a mark.
const PLAIN_LETTERS = new Map(
  Object.entries({ ł: "l", ø: "o", đ: "d", ð: "d", ħ: "h", ı: "i", ß: "ss", æ: "ae", œ: "oe", ς: "σ" }),
);
const MARKED = new RegExp(`[\\u0300-\\u036f${[...PLAIN_LETTERS.keys()].join("")}]`, "g");

/** @param {string} text */
export const searchable = (text) =>
  text
    .toLowerCase()
    .normalize("NFD")
    .replace(MARKED, (letter) => PLAIN_LETTERS.get(letter) ?? "");

// Kept, since each key that is typed looks through the whole plant.
/** @param {Described} thing */
export const wordsOf = (thing) =>
  (thing.words ??= searchable([thing.id, ...valuesIn([thing.name, thing.attributes])].join("\n")));

/** @param {Model} model @param {State["search"]} search */
export function matchesOf(model, { text, filter }) {
  const wanted = searchable(text.trim());
  const passes = FILTERS.get(filter);
  if (!wanted && !filter) return null;
  const has = (/** @type {Described} */ thing) => wordsOf(thing).includes(wanted);
  const rowsWhere = (/** @type {(row: Row) => boolean} */ test) =>
    model.rows.flatMap((row, r) => (test(row) ? [r] : []));
  const whole = rowsWhere(({ id, name }) => present([id, name]).map(searchable).includes(wanted));
  const rows = new Set(whole.length || !wanted ? whole : rowsWhere(has));
  const withinNamed = new Set([...model.orders.values()].filter(has).flatMap(({ id }) => model.byOrder.get(id) ?? []));
  for (const fork of model.forks)
    for (const route of fork.options)
      if (has(fork) || has(route)) for (const id of route.activities) withinNamed.add(model.byId.get(id));
  const isOnARow = (/** @type {Activity} */ activity) => allHoldsOf(activity).some(({ row }) => rows.has(row));
  const activities = model.activities.filter(
    (activity) =>
      (has(activity) || withinNamed.has(activity) || (rows.size > 0 && isOnARow(activity))) &&
      (!filter || passes(activity, model.orders.get(activity.order))),
  );
  const rankOf = (/** @type {Activity} */ own) => own.place?.start ?? (isSpare(own) ? Infinity : -Infinity);
  activities.sort((a, b) => rankOf(a) - rankOf(b) || 0);
  const theirs = new Set(activities.map(({ order }) => order));
  const orders = [...model.orders.values()].filter(
    (order) => theirs.has(order.id) && (wanted ? has(order) : filter !== "moved"),
  );
  return { rows: [...rows], orders: filter === "late" ? latestFirst(orders) : orders, activities };
}
