import assert from "node:assert/strict";
import test from "node:test";

import { activity, load, modelOf, order, resource } from "./page.js";

const { differencesText } = await load("plan/differences.js");
const { loadText } = await load("plan/load.js");
const { matchesOf } = await load("plan/matching.js");
const { troubledOrders } = await load("plan/orders.js");

const options = [
  { id: "own", cost: 0, activities: ["A"] },
  { id: "outside", name: "Müller", cost: 9, activities: ["B"] },
];
const routed = (chosen, more) =>
  modelOf({ orders: [order("O", 50)], forks: [{ id: "finish", chosen, isInForce: true, options }], ...more });
const rerouted = await routed("own", {
  activities: [activity("A", "O", [0, 0, 10], null), activity("B", "O", null, [0, 0, 30])],
  spare: ["B"],
  wasRuledOut: ["A"],
});

test("an order ends without its spare work, before and after a change of route", () => {
  const { end, oldEnd } = rerouted.orders.get("O");
  assert.deepEqual([end, oldEnd, troubledOrders(rerouted).parked], [10, 30, []]);
});

test("spare work is found by its order and its route, and is not parked", () => {
  const found = (text, filter = "") => matchesOf(rerouted, { text, filter }).activities.map(({ id }) => id);
  assert.deepEqual(
    [found("O"), found("muller"), found("", "spare"), found("", "parked")],
    [["A", "B"], ["B"], ["B"], []],
  );
});

test("an order whose route is still to be chosen has no end, and is not parked", async () => {
  const open = {
    activities: ["A", "B"].map((id) => activity(id, "O", null)),
    spare: ["A", "B"],
    undecided: ["A", "B"],
  };
  const { parked, undecided } = troubledOrders(await routed(null, open));
  assert.deepEqual([parked, undecided.map(({ id, end }) => [id, end])], [[], [["O", null]]]);
});

test("a route unlike the preview's is named as such", () => {
  const changes = [{ activity: "B", before: { start: 0, resource: "M1" }, after: null }];
  assert.equal(
    differencesText({ preview_changes: changes }, rerouted),
    "work takes another route than in the preview: B",
  );
});

test("a product that waits keeps its lane and its part of the load", async () => {
  const { rows } = await modelOf({
    resources: [resource("Tanks", { capacity: 2 }), resource("M")],
    activities: [activity("A", null, [0, 0, 10]), activity("B", null, [1, 30, 40]), activity("C", null, [0, 15, 20])],
    stays: [["A", "B"]],
  });
  assert.equal(rows[0].lanes.length, 2);
  assert.equal(loadText(rows[0], 17), "Tanks: 2 of 2 held; 1 blocked by a product that waits");
  assert.equal(loadText(rows[0], 30), "Tanks: 0 of 2 held");
});
