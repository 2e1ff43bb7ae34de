// What to know before trusting a plan: changed downtime, disputes with an export, forecasts, and passed soft limits.

import { element, FEW_LINES, fill, lineButton, listed, titleOf } from "../dom.js";
import { labelOf, withNote } from "../plan/described.js";
import { decisiveStep } from "../plan/orders.js";
import { downText } from "../plan/outages.js";
import { capitalised, number } from "../plan/words.js";
import { revealRow, select } from "../store.js";

/** @param {Model} model */
export function showCautions(model) {
  const {
    clock,
    outcome: { corrections = [], breaches = [], disagreements = [], edits = [], warnings = [], notes = [] },
  } = model;
  const forecasts = model.rows.flatMap((row, r) =>
    row.outages.filter(({ forecast, end }) => forecast && end > model.now).map((outage) => ({ row, r, outage })),
  );
  showList("corrections", "Downtime changed", corrections, (correction) => correctionLine(model, clock, correction));
  showList("reading", "On reading the export", [...warnings, ...notes], (text) => element("p", "", text));
  showList("edits", "Changed by the export", edits, editLine);
  showList("disagreements", "Export and floor disagree", disagreements, ({ message }) => element("p", "", message));
  showList("forecasts", "Forecast returns", forecasts, ({ row, r, outage }) =>
    lineButton(titleOf(row), "", downText(outage, clock), () => revealRow(r)),
  );
  showList(
    "breaches",
    "Soft limits passed",
    [...breaches].sort((a, b) => b.cost - a.cost),
    (breach) => breachLine(model, clock, breach),
  );
}

/**
 * @template T @param {string} id @param {string} title @param {T[]} items
 * @param {(item: T) => HTMLElement} line
 */
function showList(id, title, items, line) {
  fill(
    id,
    items.length > 0 && element("h2", "", `${title}: ${number(items.length)}`),
    ...listed(items, line, FEW_LINES),
  );
}

/** @param {Outcome["edits"][0]} edit */
function editLine({ kind, id, action, fields }) {
  return element("p", "", `${capitalised(action)} ${kind} `, element("b", "", id), fields && `: ${fields.join(", ")}`);
}

/** @param {Model} model @param {Clock} clock @param {Outcome["corrections"][0]} correction */
function correctionLine(model, clock, { resource, before, after }) {
  const row = model.rowIndex.get(resource);
  const texts = element(
    "span",
    "",
    element("span", "remark", `Was: ${withNote(downText(before, clock), before.note)}`),
    after && element("span", "remark", `Now: ${withNote(downText(after, clock), after.note)}`),
  );
  return lineButton(titleOf(model.rows[row]), after ? "" : "called off", texts, () => revealRow(row));
}

/** @param {Model} model @param {Clock} clock @param {Outcome["breaches"][0]} breach */
function breachLine(model, clock, { order: id, predecessor, successor, excess, cost }) {
  const order = model.orders.get(id);
  const amount = `${clock.length(excess)} over`;
  const price = `costs ${number(cost)}`;
  if (order) {
    const detail = `Ends after its deadline, ${clock.text(order.deadline)}; ${price}`;
    return lineButton(`Order ${labelOf(order)}`, amount, detail, () => select(decisiveStep(order.members)));
  }
  const title = `${predecessor} \u2192 ${successor}`;
  return lineButton(title, amount, `The wait is too long; ${price}`, () => select(model.byId.get(successor)));
}
