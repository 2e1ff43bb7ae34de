import assert from "node:assert/strict";
import test from "node:test";

import { FRAME, load } from "./page.js";

const { clockOf } = await load("plan/clock.js");
const clock = clockOf(FRAME);

test("every time comes back from its field, but for the second of two that read alike", () => {
  const autumn = clock.fromField("2026-10-25T00:00");
  const lost = Array.from({ length: 300 }, (_, k) => autumn + k).filter(
    (time) => clock.fromField(clock.toField(time)) !== time,
  );
  assert.deepEqual([lost.length, clock.text(lost[0])], [60, "Sun 25 Oct 02:00"]);
  assert.equal(clock.fromField("2026-03-29T02:30"), null);
});

test("times come with their zone, and lengths with their unit", () => {
  const legends = [
    {},
    { zone: null, offsetSeconds: -12600 },
    { zone: null, offsetSeconds: 0 },
    { originSeconds: null },
  ].map((more) => clockOf({ ...FRAME, ...more }).legend);
  assert.deepEqual(legends, [
    "Times are in Europe/Prague.",
    "Times are in UTC\u221203:30.",
    "Times are in UTC.",
    "Times are in minutes.",
  ]);
  assert.deepEqual([0, 125, 1500].map(clock.length), ["0 min", "2 h 5 min", "1 d 1 h"]);
  assert.equal(clockOf({ ...FRAME, originSeconds: null }).length(1500), "1,500 min");
  assert.equal(clock.moment("2026-07-01T10:15:59.900Z"), "Wed 1 Jul 12:15");
});
