// The served page: which schedule and version is shown, and what the planner can do with it.

const LONGEST_SILENCE_SECONDS = 14 * 86400;

class Desk {
  // `held` is true while the planner looks at an older version, which an update must not replace.
  constructor() {
    Object.assign(this, { live: null, shown: 0, held: false, ticket: 0, proposal: null, stored: null, history: null });
    Object.assign(this, { mover: new Mover(this), form: new ReportForm(this), dispatch: new DispatchView(this) });
    for (const served of document.querySelectorAll(".served")) served.hidden = false;
    this.on("schedules", "change", () => {
      if (this.dispatch.isOpen) Object.assign(this.dispatch, { resource: "", since: null });
      this.open(part("schedules").value);
    });
    this.on("older", "click", () => this.load(this.shown - 1));
    this.on("newer", "click", () => this.load(this.shown + 1));
    this.on("latest", "click", () => this.live && this.showLatest());
    this.on("open-report", "click", () => this.stored && this.form.open());
    this.on("open-history", "click", async () => {
      if (this.live) await showHistory(this, false);
      part("history").scrollIntoView({ block: "nearest" });
    });
    this.on("open-dispatch", "click", () => this.stored && this.openDispatch());
    this.on("login", "submit", () => this.logIn());
  }

  on(id, kind, action) {
    part(id).addEventListener(kind, (event) => {
      event.preventDefault();
      this.act(action);
    });
  }

  // A failure is said in the notice, and a preview that stands can still be applied or discarded.
  async act(action) {
    if (!this.isPreviewing) notify(null);
    try {
      await action();
    } catch (error) {
      const message = error instanceof TypeError ? `The server cannot be reached (${error.message})` : error.message;
      if (this.isPreviewing) this.proposal.ask(`${message.replace(/\.$/, "")}.`);
      else notify(message, button("Dismiss", "", () => notify(null)));
    }
  }

  get isPreviewing() { return this.proposal?.charts.size > 0; }

  start() {
    return this.act(async () => {
      const ids = (await fetched("schedules")).map((state) => state.id);
      if (!ids.length) {
        setTimeout(() => this.start(), 2000);
        return notify("No schedule is stored yet. Store one with: reknit schedule put FILE");
      }
      const wanted = new URLSearchParams(location.search).get("schedule");
      fill("schedules", ...ids.map((id) => new Option(id, id, false, id === wanted)));
      const isMissing = wanted !== null && !ids.includes(wanted);
      part("schedules").hidden = ids.length === 1 && !isMissing;
      if (isMissing) {
        part("schedules").selectedIndex = -1;
        return notify(`There is no schedule "${wanted}". Choose another above.`);
      }
      this.open(part("schedules").value);
    });
  }

  // A wrong token must not replace one that works.
  async logIn() {
    await request("schedules", {}, part("token").value);
    sessionStorage.setItem(TOKEN, part("token").value);
    part("login").hidden = true;
    if (this.isPreviewing) this.proposal.ask("");
    return this.live ?? this.start();
  }

  open(schedule) {
    this.live?.close();
    this.endProposal();
    this.form.close();
    closeHistory(this);
    const say = (isOpen) => { part("connection").textContent = isOpen ? "\u25cf Live" : "\u25cb Reconnecting; this may be out of date"; };
    Object.assign(this, { held: false, shown: 0, stored: null, live: new Live(schedule, () => this.takeNews(), say) });
    this.dispatch.switchOver();
  }

  async takeNews() {
    if (this.dispatch.isOpen) return this.dispatch.refresh().catch((error) => notify(error.message));
    if (!this.held && !this.proposal && this.shown !== this.live.newest) await this.load(this.live.newest, true);
    this.showPosition();
    if (this.history) await showHistory(this, this.history.withReports);
  }

  async showLatest() {
    await this.live.refresh();
    await this.load(this.live.newest, true);
  }

  async load(version, staysLive = version === this.live.newest) {
    const ticket = ++this.ticket, chart = await fetched(pathOf("ui", this.live.schedule, version));
    if (ticket !== this.ticket) return;
    const keepPosition = this.shown > 0, undo = () => this.act(() => this.consider(new UndoProposal(this, version, eventName(chart.eventType, chart.about))));
    this.endProposal();
    Object.assign(this, { shown: version, held: !staysLive });
    this.stored = display(chart, keepPosition, isUndoable(chart.eventType) ? [button("Undo\u2026", "", undo, "undo")] : []);
    this.form.keepUp();
    if (staysLive && version < this.live.newest) return this.load(this.live.newest, true);
    this.showPosition();
  }

  showPosition() {
    const { oldest, newest } = this.live, isStale = this.isPreviewing && this.proposal.version < newest;
    part("version").textContent = !this.isPreviewing ? `Version ${this.shown} of ${newest}`
      : `Preview on ${this.proposal.version}${isStale ? `; version ${newest} has come since` : ""}`;
    part("older").disabled = this.isPreviewing || this.shown <= oldest;
    part("newer").disabled = this.isPreviewing || this.shown >= newest;
    part("latest").disabled = !this.held && !this.isPreviewing;
  }

  propose(draft) { return this.consider(new Proposal(this, draft)); }

  // If the worker refuses it, whatever was shown before stays.
  async consider(proposal) {
    const earlier = this.proposal;
    Object.assign(this, { proposal, ticket: this.ticket + 1 });
    try {
      await proposal.preview("");
    } catch (error) {
      if (!proposal.isCurrent) return;
      this.proposal = earlier?.charts.size ? earlier : null;
      await this.takeNews().catch(() => {});
      throw error;
    }
  }

  endProposal() {
    if (this.proposal) notify(null);
    this.proposal = null;
    fill("proposal");
  }

  // The real time, for a plan that is under way. One of the past or the future, as in a trial, keeps its own `now`.
  present() {
    const { now, activities, unitSeconds } = this.stored, wall = view.clock.wallTime();
    return wall !== null && wall > now && (wall - now) * unitSeconds < LONGEST_SILENCE_SECONDS && activities.some(({ place }) => place?.end > wall) ? wall : now;
  }

  // A preview's places are not real yet, so only its own activity can be moved again.
  mayChange(activity) {
    return !hasStarted(activity) && (this.proposal ? this.proposal.type === "activity.moved" && this.proposal.data.activity === activity.id : !this.held);
  }

  actionsOn(activity) {
    if (this.proposal || this.held || activity.kind === "done") return [];
    const pin = (pinned) => this.act(() => this.propose({
      type: "activity.changed", data: { activity: activity.id, pinned, at: this.present() }, text: `${activity.id} is ${pinned ? "pinned where it is" : "unpinned"}`,
    }));
    return present([
      !hasStarted(activity) && button("Move\u2026", "", () => this.form.open("move"), "move"),
      !hasStarted(activity) && activity.place && button(activity.pinned ? "Unpin" : "Pin", "", () => pin(!activity.pinned), "pin"),
      button("Delay\u2026", "", () => this.form.open("delay"), "delay"),
    ]);
  }

  // What the version on the screen changed is marked.
  openDispatch() {
    const row = view.selection?.activity.place?.row ?? 0, since = this.shown > this.live.oldest ? this.shown - 1 : null;
    this.endProposal();
    fill("dispatch-resource");
    history.pushState(null, "");
    return this.dispatch.open(view.model.rows[row]?.id ?? "", since);
  }
}
