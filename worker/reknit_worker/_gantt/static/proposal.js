// A planner's event: first a what-if, perhaps under several objectives, and then applied or discarded.

const OBJECTIVES = new Map(Object.entries({
  delivery: "Keep due dates", balanced: "Stay closest", tardiness: "Least lateness",
  moved: "Fewest moves", total_shift: "Least total shift", max_shift: "No large shift",
}));
const APPLY_SECONDS = 120;

class Proposal {
  // `text` completes "What if". `charts` has one for each objective tried, under "" for the schedule's own.
  constructor(desk, { type, data, text }) {
    Object.assign(this, { desk, type, data, text, charts: new Map(), objective: "", id: null });
  }

  get isCurrent() { return this.desk.proposal === this; }
  get version() { return this.charts.get(this.objective).outcome.version; }

  eventUnder(objective, id) {
    const event = { specversion: "1.0", id, source: "reknit/page", type: `reknit.${this.type}`, subject: this.desk.live.schedule, data: this.data };
    return objective ? { ...event, reknitobjective: objective } : event;
  }

  // Figures of two versions do not compare, so if one has come in between, the others are worked out again.
  async preview(objective, remark = "") {
    notify("A worker is working it out\u2026");
    const ask = (objective) => fetched("ui/what-if", posting(this.eventUnder(objective, "what-if")));
    const chart = await ask(objective), own = this.charts.get("");
    const usual = objective && (own?.outcome.version === chart.outcome.version ? own : await ask(""));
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
    const { desk } = this;
    notify(`${remark} What if ${this.text}, on version ${this.version}. Nothing is committed.`.trim(),
      button("Apply", "main", () => desk.act(() => this.apply()), "apply"), button("Discard", "", () => desk.act(() => desk.showLatest()), "discard"));
  }

  // The worker checks the version too; looking first spares it a dead letter.
  async apply() {
    const { desk } = this, again = () => this.preview(this.objective, "The schedule has moved on, so nothing was applied. Here is a new preview.");
    notify("Applying\u2026");
    await desk.live.refresh();
    if (desk.live.newest !== this.version) return again();
    try {
      const event = { ...this.eventUnder(this.objective, this.id), reknitifversion: this.version };
      const update = await fetched(`events?wait=${APPLY_SECONDS}`, posting(event));
      await desk.showLatest();
      notify(update.data ? `Applied as version ${update.data.version}.` : "The event is accepted, and takes effect when a worker reaches it.");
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
    const others = [...OBJECTIVES].filter(([objective]) => objective !== usual).map(([objective, name]) => new Option(`${name} (${objective})`, objective));
    const choice = Object.assign(element("select", "", new Option("Compare with another objective\u2026", ""), ...others), { id: "compare", ariaLabel: "Compare with another objective" });
    choice.onchange = () => choice.value && desk.act(() => this.preview(choice.value));
    fill("proposal", element("h2", "", "Preview"),
      model.now !== model.earlierNow && element("p", "", `Now moves on from ${clock.text(model.earlierNow)} to ${clock.text(model.now, model.earlierNow)}.`),
      element("table", "", columns.length > 1 && element("tr", "", element("td", ""), ...columns.map(heading)),
        row("Late orders", ({ standing }) => number(standing.late_orders)),
        row("Lateness \u00d7 priority", ({ standing, unitSeconds }) => clock.length(Math.round(standing.tardiness_seconds / unitSeconds))),
        row("Parked", ({ outcome }) => number(outcome.parked.reduce((sum, group) => sum + group.activities.length, 0))),
        row("Changed", ({ outcome }) => number(outcome.distance.changed)),
        row("Total shift", ({ outcome }) => clock.length(outcome.distance.total_shift))),
      columns.length > 1 && element("p", "quiet", "The shaded one is drawn, and is what Apply sends."), choice);
  }
}
