import assert from "node:assert/strict";
import test from "node:test";

import { load } from "./page.js";

const { addressIn, queryFor } = await load("desk/address.js");
const { livenessOf } = await load("desk/liveness.js");
const { change, state, watch } = await load("store.js");

test("a listener hears only of its own keys, once, and never within another", () => {
  const heard = [];
  watch(["schedule"], () => {
    change({ version: 2, since: 1 });
    heard.push("schedule");
  });
  watch(["version", "since"], () => heard.push(`version ${state.version}`));
  watch(["selected"], () => heard.push("selected"));
  change({ schedule: "plant", selected: null });
  assert.deepEqual(heard, ["schedule", "version 2"]);
});

test("any id comes back from an address, and a wrong version is none", () => {
  const address = { schedule: "a/b &ü", version: 12, selected: "#1+1=2", dispatch: null, since: null };
  assert.deepEqual(addressIn(queryFor(address)), address);
  assert.equal(addressIn(queryFor({ ...address, dispatch: "" })).dispatch, "");
  assert.deepEqual(
    ["0", "-1", "1.5", "x", ""].map((text) => addressIn(`?version=${text}`).version),
    Array(5).fill(null),
  );
});

test("the page is live only while the server keeps confirming it, and events are worked off", () => {
  const pulse = { newest: 5, workers: 1, waiting_seconds: 0 };
  const label = (more, now = 1000) =>
    livenessOf({ pulse, confirmedAt: 0, fault: null, pageFault: null, version: null, ...more }, now).label.slice(2);
  assert.deepEqual(
    [label({}), label({ version: 5 }), label({ version: 4 }), label({ confirmedAt: null })],
    ["Live", "Live", "An earlier version", "Connecting"],
  );
  const faults = [
    label({}, 9000),
    label({}, -60_000),
    label({ fault: { code: "x", message: "No" } }),
    label({ pulse: { ...pulse, waiting_seconds: 9 } }),
  ];
  assert.deepEqual(faults, Array(4).fill("Not live"));
});
