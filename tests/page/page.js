// The page's modules, and charts to try them on.

const PAGE = new URL("../../worker/reknit_worker/_gantt/static/", import.meta.url);

export const load = (name) => import(new URL(name, PAGE).href);

/** It starts on Monday 2 March at 06:00 in Prague, and counts in minutes. */
export const FRAME = {
  id: "plant",
  now: 0,
  unit: "minute",
  unitSeconds: 60,
  originSeconds: Date.parse("2026-03-02T05:00Z") / 1000,
  offsetSeconds: 3600,
  zone: "Europe/Prague",
};

export const resource = (id, more) => ({
  id,
  capacity: 1,
  closed: [],
  breakdowns: [],
  reductions: [],
  overtime: [],
  ...more,
});
export const order = (id, due = null) => [id, due, null, due, false];
/** A place is a row, a start and an end. */
export const activity = (id, itsOrder, place, before = place) => [id, itsOrder, false, 0, place, before];

export async function modelOf(more) {
  const { indexChart } = await load("plan/model.js");
  const lists = [
    "setbacks",
    "hotOrders",
    "heldOrders",
    "returned",
    "orders",
    "activities",
    "progress",
    "details",
    "stints",
    "lags",
    "stays",
    "forks",
    "spare",
    "undecided",
    "wasRuledOut",
  ];
  return indexChart({
    ...FRAME,
    ...Object.fromEntries(lists.map((name) => [name, []])),
    tracking: "assumed",
    choices: [[0]],
    resources: [resource("M1")],
    outcome: {},
    ...more,
  });
}
