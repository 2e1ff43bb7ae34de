// The form in which a planner reports something. No update touches it, and a preview's Edit brings it back as it was.

import { element, fill, menuPart, part } from "../dom.js";
import { present, sentence } from "../plan/words.js";
import { state, watch } from "../store.js";
import { hasCode, RequestError } from "./api.js";
import { MAKERS } from "./form-fields.js";
import { FORM_GROUPS, FORM_KINDS, wishFor } from "./form-kinds.js";
import { goTo } from "./navigation.js";
import { attempt } from "./notices.js";
import { presentOf } from "./present.js";
import { propose } from "./proposal.js";

/** @type {Map<string, Made & {label: HTMLLabelElement}>} */
let fields = new Map();
/** The fields that the planner has filled in, whose values follow to another kind of report. @type {Set<string>} */
const touched = new Set();

const kindMenu = () => menuPart("what-if-kind");

export function startForm() {
  const groupOf = (/** @type {[string, Record<string, FormKind>]} */ [label, kinds]) =>
    Object.assign(element("optgroup", "", ...Object.entries(kinds).map(([kind, { name }]) => new Option(name, kind))), {
      label,
    });
  fill("what-if-kind", ...Object.entries(FORM_GROUPS).map(groupOf));
  kindMenu().onchange = () => showFields(typedValues());
  part("open-report").onclick = () =>
    part("what-if").hidden ? openForm(kindMenu().value) : part("what-if").scrollIntoView({ block: "nearest" });
  part("close-report").onclick = closeForm;
  part("what-if-fields").addEventListener("input", ({ target }) => {
    touched.add(/** @type {HTMLElement} */ (target).id.replace("what-if-", ""));
    suitFields();
  });
  part("what-if").onsubmit = (event) => {
    event.preventDefault();
    void attempt(submit);
  };
  watch(["schedule"], closeForm);
}

/** @param {string} kind */
export function openForm(kind) {
  kindMenu().value = kind;
  touched.clear();
  showFields({});
  showForm();
}

// A report is always on the latest version.
function showForm() {
  goTo({ version: null });
  part("what-if").hidden = false;
  part("what-if").scrollIntoView({ block: "nearest" });
  kindMenu().focus();
}

function closeForm() {
  part("what-if").hidden = true;
}

// What is selected on the chart fills in the fields.
/** @param {Model} model @param {string} kind @returns {Values} */
function offeredValues(model, kind) {
  const activity = model.byId.get(state.selected);
  const at = presentOf(model);
  const stops = model.rows.flatMap((row) =>
    row.breakdowns.map(([start, end]) => ({ row, start, end: end ?? Infinity })),
  );
  const stop = stops.find(({ start, end }) =>
    kind === "call-off" ? start > at : kind === "restored" && start <= at && at < end,
  );
  const row = stop?.row ?? model.rows[activity?.place?.row ?? activity?.choices[0]];
  const start =
    kind === "move"
      ? Math.max(at, activity?.place?.start ?? activity?.ghost?.start ?? readyAt(model, activity))
      : (stop?.start ?? at);
  return {
    at: kind === "upload" && at === model.now ? null : at,
    start,
    activity: activity?.id,
    order: activity?.order,
    resource: row?.id,
  };
}

// Work that has had no place is offered the time at which the steps before it end.
/** @param {Model} model @param {Activity | undefined} activity */
function readyAt({ lags, byId }, activity) {
  const before = lags.filter(([, to, type]) => to === activity?.id && type === "end_to_start");
  return before.reduce((last, [from]) => Math.max(last, byId.get(from).place?.end ?? last), -Infinity);
}

/** @param {Values} typed */
function showFields(typed) {
  const model = state.stored;
  const kind = kindMenu().value;
  const values = { ...offeredValues(model, kind), ...typed };
  fields = new Map(
    Object.entries(FORM_KINDS.get(kind).fields).map(([name, field]) => {
      const made = MAKERS[field.kind](field, model, values[name]);
      const id = `what-if-${name}`;
      const label = Object.assign(
        element("label", "", field.kind === "length" ? `${field.label}, in ${model.unit}s` : field.label),
        { htmlFor: id },
      );
      Object.assign(
        made.control,
        { id, required: Boolean(field.isRequired) },
        field.placeholder && { placeholder: field.placeholder },
      );
      return [name, { ...made, label }];
    }),
  );
  fill("what-if-fields", ...[...fields.values()].flatMap(({ label, control }) => [label, control]));
  fill("what-if-hint", model.clock.legend);
  fill("what-if-error");
  suitFields();
}

function suitFields() {
  const { byId, rows, rowIndex } = state.stored;
  const named = (/** @type {string} */ name) => /** @type {string} */ (fields.get(name)?.read());
  const chosen = { activity: byId.get(named("activity")), row: rows[rowIndex.get(named("resource"))] };
  for (const { control, label, suit } of fields.values()) {
    control.hidden = label.hidden = suit?.(chosen) === false;
    control.toggleAttribute("disabled", control.hidden);
  }
}

function typedValues() {
  const kept = [...fields].filter(([name, { control }]) => touched.has(name) && !control.hidden);
  return Object.fromEntries(
    kept.flatMap(([name, { read }]) => {
      try {
        return [[name, read()]];
      } catch (error) {
        if (error instanceof RequestError) return [];
        throw error;
      }
    }),
  );
}

/** @returns {Values} */
function formValues() {
  const shown = [...fields].filter(([, { control }]) => !control.hidden);
  const entries = shown.map(([name, { read }]) => {
    try {
      return [name, read()];
    } catch (error) {
      throw Object.assign(/** @type {Error} */ (error), { field: name });
    }
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== null));
}

// A refusal is said in the form, under the name of its field.
async function submit() {
  fill("what-if-error");
  try {
    const wish = await wishFor(state.stored, FORM_KINDS.get(kindMenu().value), formValues());
    if (await propose({ ...wish, edit: showForm })) closeForm();
  } catch (error) {
    if (!hasCode(error, "invalid", "too_large")) throw error;
    const field = fields.get(FORM_KINDS.get(kindMenu().value).fieldFor?.[error.field] ?? error.field?.match(/^\w+/)[0]);
    fill("what-if-error", present([field?.label.textContent, sentence(error.message)]).join(": "));
    part("what-if-error").scrollIntoView({ block: "nearest" });
  }
}
