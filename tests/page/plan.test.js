import assert from "node:assert/strict";
import test from "node:test";

import { activity, load, modelOf, order, resource } from "./page.js";

const { eventClause } = await load("plan/events.js");
const { matchesOf } = await load("plan/matching.js");
const { troubledOrders } = await load("plan/orders.js");
const { outageText } = await load("plan/outages.js");
const ids = (things) => things.map(({ id }) => id);

test("a search minds neither case nor accents, however they are written", async () => {
  const names = ["Čížek", "C\u030Ci\u0301z\u030Cek 2", "Łódź", "Straße", "İzmir"];
  const model = await modelOf({ activities: names.map((id, k) => activity(id, null, [0, k, k + 1])) });
  const found = ["cizek", "ČÍŽEK", "lodz", "STRASSE", "izmir"].map((text) =>
    ids(matchesOf(model, { text, filter: "" }).activities),
  );
  assert.deepEqual(found, [names.slice(0, 2), names.slice(0, 2), ["Łódź"], ["Straße"], ["İzmir"]]);
});

test("each order in trouble is in one list, and a parked one even without a due date", async () => {
  const model = await modelOf({
    orders: [order("hit", 5), order("late", 5), order("undated"), order("fine", 50), order("empty")],
    activities: [
      activity("a", "hit", null, [0, 0, 1]),
      activity("b", "late", [0, 1, 9]),
      activity("c", "undated", null),
      activity("d", "fine", [0, 9, 10]),
    ],
    setbacks: ["hit"],
  });
  const { setBack, parked, late } = troubledOrders(model);
  assert.deepEqual([setBack, parked, late].map(ids), [["hit"], ["undated"], ["late"]]);
});

test("a cause says when the resource is really back", async () => {
  const text = async (breakdowns, reductions = []) => {
    const model = await modelOf({ resources: [resource("M1", { capacity: 3, breakdowns, reductions })] });
    return outageText(model, model.clock, { row: 0, start: 10, end: 20 });
  };
  assert.equal(
    await text([
      [0, 120],
      [15, 30],
    ]),
    "M1 is down until 08:00",
  );
  assert.equal(
    await text([
      [60, 180],
      [0, 60],
      [200, 300],
    ]),
    "M1 is down until 09:00",
  );
  assert.equal(
    await text([
      [0, 60],
      [50, null],
    ]),
    "M1 is down until further notice",
  );
  assert.equal(await text([[0, 60]], [[0, 600, 1, true]]), "M1 is down until 07:00");
});

test("an event's words tell what was removed from what was left alone", () => {
  const words = (type, facts) =>
    eventClause(
      type,
      facts,
      (time) => `T${time}`,
      (length) => `${length} min`,
    );
  assert.equal(
    words("order.changed", { order: "O", due: null, deadline: 0 }),
    "order O has no due date and must end by T0",
  );
  assert.equal(
    words("reknit.activity.finished", { activity: "A", at: 0, good: 0 }),
    "A finished at T0, 0 good pieces made",
  );
  assert.deepEqual([words("reknit.novelty", {}), words("activity.delayed", undefined)], ["", ""]);
});
