import assert from "node:assert/strict";
import test from "node:test";

import { load } from "./page.js";

const { bothDifferences, doesMatter, isAboutTheSame, meanwhileText } = await load("plan/differences.js");
const at = (start, resource = "M1", needs) => ({ start, resource, needs });
const moved = (before, after) => ({ preview_changes: [{ activity: "A", before, after }] });
const ending = (before, after, due) => ({ preview_orders: [{ order: "O", before, after, due }] });

for (const [what, differences, matters] of [
  ["nothing", {}, false],
  ["a shift of ten minutes", moved(at(0), at(10)), false],
  ["a longer shift", moved(at(11), at(0)), true],
  ["another machine", moved(at(0), at(0, "M2")), true],
  ["another operator", moved(at(0, "M1", ["Ann"]), at(0, "M1", ["Ben"])), true],
  ["parked work", moved(at(0), null), true],
  ["an order that becomes late by a minute", ending(50, 51, 50), true],
  ["a late order that ends a little later", ending(60, 65, 50), false],
  ["a late order that ends much later", ending(60, 71, 50), true],
  ["an order that stays in time", ending(10, 50, 50), false],
  ["an order that loses its end", ending(10, null, null), true],
]) {
  test(`${what} ${matters ? "is" : "is not"} worth asking again`, () =>
    assert.equal(doesMatter(differences, 60), matters));
}

test("two small shifts add up, and a move and its return cancel out", () => {
  assert.equal(doesMatter(bothDifferences(moved(at(0), at(6)), moved(at(6), at(12))), 60), true);
  assert.deepEqual(bothDifferences(moved(at(0), at(6)), moved(at(6), at(0))).preview_changes, []);
});

const STOP = { version: 4, type: "reknit.machine.breakdown", about: "M1" };

test("what came meanwhile is named, and the floor's reports are counted", () => {
  assert.equal(meanwhileText([STOP], 4), "version 4 (Breakdown, M1) and 3 reports from the floor");
});

test("another event about the same thing is worth asking again, and for an export any event is", () => {
  const asks = (more, outcome = {}) => isAboutTheSame([STOP], { outcome: {}, ...more }, { outcome });
  const [same, other] = [{ facts: { resource: "M1" } }, { facts: { activity: "A", resource: "M1" } }];
  const answers = [
    asks(same),
    asks(other),
    asks(other, { corrections: [{}] }),
    asks({ eventType: "reknit.plant.synced" }),
  ];
  assert.deepEqual(answers, [true, false, true, true]);
});
