// The form's fields. Each is made once, and after that only the planner changes its value.

import { element, fill } from "../dom.js";
import { labelOf } from "../plan/described.js";
import { searchable, wordsOf } from "../plan/matching.js";
import { state } from "../store.js";
import { RequestError } from "./api.js";

const [MOST_SUGGESTIONS, LONGEST_NOTE] = [50, 4096];

/** @typedef {(field: Field, model: Model, offered: any) => Made} Maker */

// `suit` fits a field to the chosen activity and resource, and tells whether it has any use for them.
/** @type {Record<Field["kind"], Maker>} */
export const MAKERS = {
  text: (_, __, offered) => textField({ value: offered ?? "" }),
  note: (_, __, offered) => textField({ value: offered ?? "", maxLength: LONGEST_NOTE }),
  activity: (_, __, offered) => idField(offered, () => state.stored.byId),
  order: (_, __, offered) => idField(offered, () => state.stored.orders),
  count: (field, _, offered) => numberField({ min: String(field.least ?? 0), step: "1", value: offered ?? "" }),
  length: (field, model, offered) => MAKERS.count(field, model, offered),
  number: (_, __, offered) => numberField({ min: "0", step: "any", value: offered ?? "" }),
  units: unitsField,
  time: timeField,
  flag: () => {
    const control = inputWith({ type: "checkbox" });
    return { control, read: () => control.checked };
  },
  files: () => {
    const control = inputWith({ type: "file", multiple: true });
    return { control, read: () => (control.files.length ? [...control.files] : null) };
  },
  choice: ({ options }) => choiceField(options),
  profile: () =>
    choiceField([
      [null, "Work it out"],
      ...(state.welcome?.profiles ?? []).map((name) => /** @type {[string, string]} */ ([name, name])),
    ]),
  resource: resourceField,
  resources: resourcesField,
  crew: () => crewField(false),
  "reported crew": () => crewField(true),
};

/** @param {Partial<HTMLInputElement>} properties */
const inputWith = (properties) => Object.assign(element("input", ""), properties);

/** @param {Row} row */
const optionFor = (row) => new Option(labelOf(row), row.id);

/** @param {Partial<HTMLInputElement>} properties */
function textField(properties) {
  const control = inputWith(properties);
  return { control, read: () => control.value || null };
}

/** @param {Partial<HTMLInputElement>} properties */
function numberField(properties) {
  const control = inputWith({ type: "number", ...properties });
  return { control, read: () => (control.value === "" ? null : Number(control.value)) };
}

// Only a finite capacity above 1 has a part to lose.
/** @type {Maker} */
function unitsField() {
  const { control, read } = numberField({ min: "1", step: "1" });
  const suit = (/** @type {Chosen} */ { row }) => {
    control.max = String(row?.capacity);
    return row?.capacity > 1 && row.capacity < Infinity;
  };
  return { control, read, suit };
}

// The wall clock shows one hour twice in autumn, so a time that is still as it was offered is not read back from it.
/** @type {Maker} */
function timeField(_, { clock, unitSeconds }, offered) {
  if (!clock.dated) return numberField({ step: "1", value: offered ?? "" });
  const control = inputWith({
    type: "datetime-local",
    step: unitSeconds === 1 ? "1" : "60",
    value: typeof offered === "number" ? clock.toField(offered) : "",
  });
  const read = () => {
    const { fromField, toField } = state.stored.clock;
    if (!control.value) return null;
    const time = typeof offered === "number" && toField(offered) === control.value ? offered : fromField(control.value);
    if (time === null)
      throw new RequestError("invalid", "There is no such time, since the clocks go forward that night");
    return time;
  };
  return { control, read };
}

/** @param {[unknown, string][]} options */
function choiceField(options) {
  const control = element("select", "", ...options.map(([value, name]) => new Option(name, String(value ?? ""))));
  return { control, read: () => options[control.selectedIndex][0] };
}

// A plant can have more names than a browser's list bears, so it holds only those that match.
/** @param {string | undefined} offered @param {() => Map<string, Described>} things */
function idField(offered, things) {
  const { control, read } = textField({ value: offered ?? "", autocomplete: "off" });
  const suggest = () => {
    const wanted = searchable(control.value);
    const found = [...things().values()].filter((thing) => wordsOf(thing).includes(wanted));
    fill("what-if-names", ...found.slice(0, MOST_SUGGESTIONS).map((thing) => new Option(labelOf(thing), thing.id)));
  };
  control.setAttribute("list", "what-if-names");
  control.oninput = control.onfocus = suggest;
  return { control, read };
}

// A move is only among the activity's own resources. The floor may report any.
/** @type {Maker} */
function resourceField({ isRequired }, model, offered) {
  const control = element("select", "", !isRequired && new Option("As planned", ""), ...model.rows.map(optionFor));
  if (isRequired && offered) control.value = offered;
  const suit = (/** @type {Chosen} */ { activity }) => {
    const allowed = isRequired && activity?.choices.map((row) => state.stored.rows[row].id);
    for (const option of control.options)
      option.disabled = option.hidden = Boolean(allowed) && !allowed.includes(option.value);
    if (control.selectedOptions[0]?.disabled)
      control.value = state.stored.rows[activity.place?.row ?? activity.choices[0]].id;
    return true;
  };
  return { control, read: () => control.value || null, suit };
}

/** @type {Maker} */
function resourcesField(_, model) {
  const control = Object.assign(element("select", "", ...model.rows.map(optionFor)), { multiple: true });
  const chosen = () => [...control.selectedOptions].map(({ value }) => value);
  let id = "";
  let before = "";
  const suit = (/** @type {Chosen} */ { activity }) => {
    if (activity && activity.id !== id) {
      const own = activity.choices.map((row) => state.stored.rows[row].id);
      for (const option of control.options) option.selected = own.includes(option.value);
      [id, before] = [activity.id, JSON.stringify(chosen())];
    }
    return Boolean(activity);
  };
  return { control, read: () => (JSON.stringify(chosen()) === before ? null : chosen()), suit };
}

// One menu for each of the activity's needs. A report may name a team's member, and says nothing if nothing differs.
/** @param {boolean} isReported @returns {Made} */
function crewField(isReported) {
  const control = element("span", "crew");
  const chosen = () => [...control.querySelectorAll("select")].map(({ value }) => value);
  let id = "";
  let planned = "";
  const suit = (/** @type {Chosen} */ { activity }) => {
    if (activity && activity.id !== id) {
      control.replaceChildren(...activity.needs.map((_, k) => needMenu(state.stored, activity, k, isReported)));
      [id, planned] = [activity.id, activity.place ? JSON.stringify(chosen()) : ""];
    }
    return activity?.needs.length > 0;
  };
  return { control, read: () => (isReported && JSON.stringify(chosen()) === planned ? null : chosen()), suit };
}

/** @param {Model} model @param {Activity} activity @param {number} k @param {boolean} isReported */
function needMenu({ rows, rowIndex }, activity, k, isReported) {
  const own = activity.needs[k].rows;
  const held = activity.holds[k + 1]?.row ?? own[0];
  const members = isReported ? own.flatMap((row) => rows[row].members ?? []).map((id) => rowIndex.get(id)) : [];
  const menu = element("select", "", ...[...new Set([...own, ...members, held])].map((row) => optionFor(rows[row])));
  return Object.assign(menu, { id: `what-if-need-${k}`, ariaLabel: `Need ${k + 1}`, value: rows[held].id });
}
