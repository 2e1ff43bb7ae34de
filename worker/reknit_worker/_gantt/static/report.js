// The form in which a planner reports something. Each kind lists its fields, and makes an event's data of them.

const REPORT_KINDS = new Map(Object.entries({
  breakdown: {
    name: "A breakdown or an absence",
    fields: { resource: ["Resource", "resource"], start: ["Down from", "time"], until: ["Until, if known", "time?"], units: ["Units lost", "units?"], note: ["Note, if any", "note?"], at: ["It is now", "time"] },
    make: ({ resource, start, until, units, note, at }, { soon }) => ({
      type: "machine.breakdown", data: { resource, at, start, until, ...(units && { units }), ...(note && { note }) },
      // Only the preview tells whether there is a forecast.
      text: ({ rows, rowIndex }) => {
        const isItsForecast = (own) => own.forecast && own.start <= start && start < own.end;
        const outage = (until === null && rows[rowIndex.get(resource)].outages.find(isItsForecast)) || { end: until };
        return withNote(`${isDownText(resource, units)} from ${soon(start)} ${untilText(outage, soon)}`, note);
      },
    }),
  },
  restored: {
    name: "A return to work",
    fields: { resource: ["Resource", "resource"], at: ["Back since", "time"] },
    make: (data, { soon }) => ({ type: "machine.restored", data, text: `${data.resource} has been back since ${soon(data.at)}` }),
  },
  delay: {
    name: "A delay",
    fields: { activity: ["Activity", "activity"], extra: ["Longer by", "length"], at: ["It is now", "time"] },
    make: (data, { length }) => ({ type: "activity.delayed", data, text: `${data.activity} takes ${length(data.extra)} longer` }),
  },
  overtime: {
    name: "Overtime",
    fields: { resource: ["Resource", "resource"], start: ["From", "time"], until: ["Until", "time"], at: ["It is now", "time"] },
    make: (data, { soon }) => ({ type: "machine.overtime", data, text: `${data.resource} works from ${soon(data.start)} until ${soon(data.until)}` }),
  },
  hot: {
    name: "A new hot order",
    fields: {
      order: ["Routing as order", "order"], name: ["Its name", "text?"], quantity: ["Quantity", "pieces?"],
      due: ["Due", "time?"], at: ["It is now", "time"],
    },
    make: async ({ order, name, quantity, due, at }, { soon }, { schedule, newest }) => {
      const copy = await fetched(pathOf("ui", schedule, newest, "copy") + queryOf({ order, name, quantity }));
      const size = quantity === null ? "" : ` for ${counted(quantity, "piece")}`;
      const text = `the hot order ${copy.order.id}${size} arrives${due === null ? "" : `, due ${soon(due)}`}`;
      return { type: "order.hot", data: { ...copy, order: { ...copy.order, due }, at }, text };
    },
  },
  rush: {
    name: "An order that has become hot",
    fields: { order: ["Order", "order"], due: ["New due date", "time?"], at: ["It is now", "time"] },
    make: ({ order, due, at }, { soon }) => ({
      type: "order.changed", data: { order, hot: true, at, ...(due !== null && { due }) }, text: `order ${order} is hot${due === null ? "" : `, due ${soon(due)}`}`,
    }),
  },
  move: {
    name: "A move",
    fields: { activity: ["Activity", "activity"], resource: ["To", "resource"], start: ["Start", "time"], at: ["It is now", "time"] },
    make: moveOf,
  },
  replan: {
    name: "A new plan by due dates",
    fields: { after: ["Keep what starts before", "time?"], at: ["It is now", "time"] },
    make: (data, { soon }) => ({ type: "plant.replanned", data, text: `the work from ${soon(data.after ?? data.at)} on is planned again` }),
  },
}));
// The kinds of field that take a whole number, each with what it means if left empty.
const COUNTS = new Map([["length", ""], ["units", "all"], ["pieces", "as in that order"]]);
const [MOST_SUGGESTIONS, LONGEST_NOTE] = [50, 4096];

function moveOf(data, { soon }) {
  const crew = data.needs?.length ? ` with ${data.needs.join(", ")}` : "";
  return { type: "activity.moved", data, text: `${data.activity} is pinned to ${data.resource}${crew} at ${soon(data.start)}` };
}

class ReportForm {
  constructor(desk) {
    this.desk = desk;
    fill("what-if-kind", ...[...REPORT_KINDS].map(([kind, { name }]) => new Option(name, kind)));
    part("what-if-kind").onchange = () => this.open(part("what-if-kind").value);
    part("close-report").onclick = () => this.close();
    part("what-if-fields").onchange = () => this.narrowChoices();
    desk.on("what-if", "submit", () => this.submit());
  }

  get kind() { return REPORT_KINDS.get(part("what-if-kind").value); }

  // What is selected on the chart fills in the fields.
  open(kind = part("what-if-kind").value) {
    const { model, clock } = view, activity = view.selection?.activity, at = this.desk.present();
    part("what-if-kind").value = kind;
    const isDown = ({ breakdowns }) => breakdowns.some(([start, end]) => start <= at && at < (end ?? Infinity));
    const row = (kind === "restored" && model.rows.find(isDown)) || model.rows[activity?.place?.row ?? activity?.choices[0]];
    const values = { at, start: kind === "move" ? Math.max(at, activity?.place?.start ?? activity?.ghost?.start ?? at) : at, activity: activity?.id, order: activity?.order, resource: row?.id };
    fill("what-if-fields", ...Object.entries(this.kind.fields).flatMap(([name, [label, type]]) => this.field(name, label, type, values[name])));
    part("what-if-hint").textContent = clock.dated ? `Times are the plant's${model.zone ? `, in ${model.zone}` : ""}.` : `Times are in ${model.unit}s.`;
    part("what-if").hidden = false;
    this.offered = at;
    this.narrowChoices();
    part("what-if").scrollIntoView({ block: "nearest" });
    part("what-if-kind").focus();
  }

  // A time that the planner has left as it was offered follows the present.
  keepUp() {
    if (part("what-if").hidden || this.desk.held) return;
    const at = this.desk.present(), spelt = (time) => String(view.clock.dated ? view.clock.toField(time) : time).replace(/(:\d\d):00$/, "$1");
    for (const input of [part("what-if-at"), part("what-if-start")]) if (input?.value.replace(/(:\d\d):00$/, "$1") === spelt(this.offered)) input.value = spelt(at);
    this.offered = at;
  }

  close() { part("what-if").hidden = true; }

  field(name, label, type, value) {
    const { model, clock } = view, id = `what-if-${name}`, kind = type.replace("?", ""), isTime = kind === "time";
    const input = kind === "resource" ? element("select", "", ...model.rows.map((row) => new Option(labelOf(row), row.id))) : element("input", "");
    Object.assign(input, { id, required: kind === type });
    if (isTime) Object.assign(input, clock.dated ? { type: "datetime-local", step: model.unitSeconds === 1 ? 1 : 60 } : { type: "number", step: 1 });
    if (COUNTS.has(kind)) Object.assign(input, { type: "number", min: 1, step: 1, placeholder: COUNTS.get(kind) });
    if (kind === "note") input.maxLength = LONGEST_NOTE;
    if (value !== undefined && value !== null) input.value = isTime && clock.dated ? clock.toField(value) : value;
    const things = new Map([["activity", model.byId], ["order", model.orders]]).get(kind);
    return [Object.assign(element("label", "", kind === "length" ? `${label}, in ${model.unit}s` : label), { htmlFor: id }), input, things && suggestionsFor(input, [...things.values()])];
  }

  // Only a finite capacity above 1 has a part to lose, and an activity moves only among its own resources.
  narrowChoices() {
    const units = part("what-if-units"), resource = part("what-if-resource"), activity = view.model.byId.get(part("what-if-activity")?.value);
    for (const option of resource?.options ?? []) option.disabled = option.hidden = activity?.choices.includes(option.index) === false;
    if (resource?.selectedOptions[0]?.disabled) resource.selectedIndex = activity.choices[0];
    if (!units) return;
    const { capacity } = view.model.rows[resource.selectedIndex];
    units.hidden = units.labels[0].hidden = !(capacity > 1 && capacity < Infinity);
    Object.assign(units, units.hidden ? { value: "" } : { max: capacity });
  }

  valueOf(name) {
    const { value, type, labels } = part(`what-if-${name}`);
    if (value === "" || type !== "datetime-local") return value === "" ? null : type === "number" ? Number(value) : value;
    const time = view.clock.fromField(value);
    if (time === null) throw new Error(`${labels[0].textContent}: there is no such time, since the clocks go forward that night.`);
    return time;
  }

  async submit() {
    this.keepUp();
    const values = Object.fromEntries(Object.keys(this.kind.fields).map((name) => [name, this.valueOf(name)]));
    if ((values.until ?? Infinity) <= values.start) throw new Error("The end has to be after the start.");
    await this.desk.propose(await this.kind.make(values, view.clock, this.desk.live));
    this.close();
  }
}

// A plant can have more names than a browser's list bears, so it holds only those that match.
function suggestionsFor(input, things) {
  const list = Object.assign(element("datalist", ""), { id: `${input.id}-names` });
  input.setAttribute("list", list.id);
  input.autocomplete = "off";
  input.oninput = input.onfocus = () => {
    const wanted = searchable(input.value);
    list.replaceChildren(...things.filter((thing) => searchable(labelOf(thing)).includes(wanted)).slice(0, MOST_SUGGESTIONS).map((thing) => new Option(labelOf(thing), thing.id)));
  };
  return list;
}
