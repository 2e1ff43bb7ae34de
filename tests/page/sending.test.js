import assert from "node:assert/strict";
import test from "node:test";

import { load } from "./page.js";

const { RequestError } = await load("desk/api.js");
const { sendOnce } = await load("desk/sending.js");
const [LOST, NONE, DONE] = [new RequestError("unreachable", ""), { version: null }, { version: 2 }];

async function run(sends, results, patience = 99) {
  const steps = [];
  const next = (name, answers) => async () => {
    steps.push(name);
    const answer = answers.shift();
    if (answer instanceof Error) throw answer;
    return answer;
  };
  const server = { send: next("send", sends), result: next("look", results), wait: async () => {} };
  const result = await sendOnce(server, (phase) => steps.push(phase) < patience);
  return [result, steps.join(" ")];
}

test("what arrived though its answer was lost is not sent again", async () => {
  assert.deepEqual(await run([LOST], [DONE]), [DONE, "send unsure look"]);
});

test("what may not have arrived is sent until it is accepted", async () => {
  assert.deepEqual(await run([LOST, {}], [LOST, NONE, NONE, DONE]), [
    DONE,
    "send unsure look unsure look send look waiting look",
  ]);
});

test("a rejection ends it, and so does the planner", async () => {
  await assert.rejects(run([{}], [NONE, new RequestError("invalid", "no")]), { code: "invalid" });
  assert.deepEqual(await run([{}], [NONE], 1), [null, "send look waiting"]);
});

test("a fault of the page is not taken for one of the network", async () => {
  await assert.rejects(run([new TypeError("x is undefined")], []), TypeError);
});
