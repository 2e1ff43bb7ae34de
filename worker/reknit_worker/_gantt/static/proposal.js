// A planner's event: first a what-if, perhaps under several objectives, and then applied or discarded.

const OBJECTIVES = new Map(Object.entries({
  delivery: "Keep due dates", balanced: "Stay closest", tardiness: "Least lateness",
  moved: "Fewest moves", total_shift: "Least total shift", max_shift: "No large shift",
}));
const APPLY_SECONDS = 120;

class Proposal {
  // `text` completes "What if", and may be a function of the preview.
  // `charts` has one for each objective tried, under "" for the schedule's own.
  constructor(desk, { type, data, text }) {
    Object.assign(this, { desk, type, data, text, charts: new Map(), objective: "", id: null, objectives: OBJECTIVES });
  }

  get isCurrent() { return this.desk.proposal === this; }
  get version() { return this.charts.get(this.objective).outcome.version; }

  eventUnder(objective, id) {
    const event = { specversion: "1.0", id, source: "reknit/page", type: `reknit.${this.type}`, subject: this.desk.live.schedule, data: this.data };
    return objective ? { ...event, reknitobjective: objective } : event;
  }

  chartUnder(objective) { return fetched("ui/what-if", posting(this.eventUnder(objective, "what-if"))); }

  // Returns the new version, or null while it waits for a worker.
  async send() {
    const event = { ...this.eventUnder(this.objective, this.id), reknitifversion: this.version };
    return (await fetched(`events?wait=${APPLY_SECONDS}`, posting(event))).data?.version ?? null;
  }

  // Figures of two versions do not compare, so if one has come in between, the other is worked out again.
  async preview(objective, remark = "") {
    notify("A worker is working it out\u2026");
    const chart = await this.chartUnder(objective), own = this.charts.get("");
    const usual = objective && (own?.outcome.version === chart.outcome.version ? own : await this.chartUnder(""));
    if (!this.isCurrent) return;
    this.charts = new Map(objective ? [["", usual], [objective, chart]] : [["", chart]]);
    // A second press of Apply sends the same id, and so has no second effect.
    this.id = Array.from(crypto.getRandomValues(new Uint8Array(12)), (byte) => byte.toString(16).padStart(2, "0")).join("");
    this.show(objective, remark);
  }

  show(objective, remark = "") {
    this.objective = objective;
    display(this.charts.get(objective), true);
    this.compare();
    this.ask(remark);
    part("lists").scrollTop = 0;
    this.desk.showPosition();
  }

  ask(remark) {
    const { desk } = this, { model } = view, text = typeof this.text === "function" ? this.text(model) : this.text;
    const warning = model.outcome.corrections?.length ? " This changes downtime that was reported earlier." : "";
    notify(`${remark} What if ${text}, on version ${this.version}.${warning} Nothing is committed.`.trim(),
      button("Apply", "main", () => desk.act(() => this.apply()), "apply"), button("Discard", "", () => desk.act(() => desk.showLatest()), "discard"));
  }

  // The worker checks the version too; looking first spares it a dead letter.
  async apply() {
    const { desk } = this, again = () => this.preview(this.objective, "The schedule has moved on, so nothing was applied. Here is a new preview.");
    notify("Applying\u2026");
    await desk.live.refresh();
    if (desk.live.newest !== this.version) return again();
    try {
      const version = await this.send();
      await desk.showLatest();
      notify(version ? `Applied as version ${version}.` : "It is accepted, and takes effect when a worker reaches it.");
      view.canvas.focus({ preventScroll: true });
    } catch (error) {
      if (!error.message.startsWith("reknitifversion")) throw error;
      await again();
    }
  }

  compare() {
    const { desk } = this, { clock, model } = view, columns = [...this.charts], usual = this.charts.get("").objective;
    const cell = (tag, objective, content) => element(tag, objective === this.objective && columns.length > 1 ? "shown" : "", content);
    const row = (name, figure) => element("tr", "", Object.assign(element("th", "", name), { scope: "row" }), ...columns.map(([objective, chart]) => cell("td", objective, figure(chart))));
    const heading = ([objective]) => cell("th", objective, button(OBJECTIVES.get(objective || usual) ?? "As usual", "link", () => this.show(objective)));
    const others = [...this.objectives].filter(([objective]) => objective !== usual).map(([objective, name]) => new Option(`${name} (${objective})`, objective));
    const choice = Object.assign(element("select", "", new Option("Compare with another objective\u2026", ""), ...others), { id: "compare", ariaLabel: "Compare with another objective" });
    choice.onchange = () => choice.value && desk.act(() => this.preview(choice.value));
    fill("proposal", element("h2", "", "Preview"),
      model.now !== model.earlierNow && element("p", "", `Now ${model.now > model.earlierNow ? "moves on" : "goes back"} from ${clock.text(model.earlierNow)} to ${clock.text(model.now, model.earlierNow)}.`),
      element("table", "", columns.length > 1 && element("tr", "", element("td", ""), ...columns.map(heading)),
        row("Late orders", ({ standing }) => number(standing.late_orders)),
        row("Lateness \u00d7 priority", ({ standing, unitSeconds }) => clock.length(Math.round(standing.tardiness_seconds / unitSeconds))),
        row("Parked orders", ({ activities }) => number(new Set(activities.filter(([, order, , , place]) => order !== null && !place).map(([, order]) => order)).size)),
        row("Parked activities", ({ outcome }) => number(outcome.parked.reduce((sum, group) => sum + group.activities.length, 0))),
        row("Changed", ({ outcome }) => number(outcome.distance.changed)),
        row("Total shift", ({ outcome }) => clock.length(outcome.distance.total_shift))),
      columns.length > 1 && element("p", "quiet", "The shaded one is drawn, and is what Apply sends."), others.length > 0 && choice);
  }
}

// An undo applies the later events again, each under its own objective.
class UndoProposal extends Proposal {
  constructor(desk, undone, name) {
    super(desk, { type: "undo", data: {}, text: `version ${undone} (${name}) is taken back` });
    Object.assign(this, { undone, objectives: [] });
  }

  chartUnder() { return fetched(pathOf("ui", this.desk.live.schedule, this.undone, "what-if-undone"), { method: "POST" }); }

  async send() { return (await fetched(pathOf("schedules", this.desk.live.schedule, "versions", this.undone, "undo"), { method: "POST" })).version; }
}
