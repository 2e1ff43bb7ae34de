// The search box, and the list of what it has found.

import { closingHeading, element, fill, inputPart, lineButton, listed, menuPart, part, titleOf } from "../dom.js";
import { matchesOf } from "../plan/matching.js";
import { unplacedWord } from "../plan/model.js";
import { number } from "../plan/words.js";
import { change, revealRow, select, shownModel } from "../store.js";
import { changeLine } from "./changes.js";
import { orderLine } from "./orders.js";

const MOST_FOUND = 12;

/** @param {Model} model @param {ReturnType<typeof matchesOf>} matches */
export function showFound(model, matches) {
  if (!matches) return fill("found");
  const { rows, orders, activities } = matches;
  const { clock } = model;
  fill(
    "found",
    closingHeading(activities.length || rows.length ? "Found" : "Nothing matches", clearSearch),
    ...foundGroup("Resources", rows, (row) => lineButton(titleOf(model.rows[row]), "", "", () => revealRow(row))),
    ...foundGroup("Orders", orders, (order) => orderLine(order, clock)),
    ...foundGroup("Activities", activities, (activity) => foundLine(model, clock, activity)),
  );
}

/** @template T @param {string} name @param {T[]} items @param {(item: T) => HTMLElement} line */
function foundGroup(name, items, line) {
  return items.length
    ? [element("h3", "", `${name}: ${number(items.length)}`), ...listed(items, line, MOST_FOUND)]
    : [];
}

/** @param {Model} model @param {Clock} clock @param {Activity} activity */
function foundLine(model, clock, activity) {
  if (activity.change) return changeLine(model, clock, activity.change);
  const { place } = activity;
  const where = place ? `${model.rows[place.row].id}, ${clock.text(place.start)}` : "";
  return lineButton(titleOf(activity), place ? "" : unplacedWord(model, activity), where, () => select(activity));
}

// A whole id, or Enter, goes straight there.
/** @param {boolean} isEntered */
export function search(isEntered) {
  const model = shownModel();
  const wanted = { text: inputPart("search").value.trim(), filter: menuPart("filter").value };
  const named = model?.byId.get(wanted.text) ?? model?.orders.get(wanted.text)?.members[0];
  change({ search: wanted });
  select(named ?? (isEntered && model ? matchesOf(model, wanted)?.activities[0] : null));
  if (model?.rowIndex.has(wanted.text)) revealRow(model.rowIndex.get(wanted.text));
  part("lists").scrollTop = part("found").offsetTop - part("lists").offsetTop;
}

function clearSearch() {
  inputPart("search").value = menuPart("filter").value = "";
  search(false);
}
