// The served page: versions from the server, updates as they are published, and what-if.

class Live {
  constructor(display) {
    // `held` is true while the planner looks at an older version or a what-if, which an update must not replace.
    Object.assign(this, { display, schedule: null, shown: 0, oldest: 1, newest: 0, held: false, ticket: 0, following: null });
    for (const served of document.querySelectorAll(".served")) served.hidden = false;
    const on = (id, kind, action) => part(id).addEventListener(kind, (event) => { event.preventDefault(); this.attempt(action); });
    on("schedules", "change", () => this.open(part("schedules").value));
    on("older", "click", () => this.load(this.shown - 1));
    on("newer", "click", () => this.load(this.shown + 1));
    on("latest", "click", () => this.load(this.newest));
    on("what-if", "submit", () => this.tryBreakdown());
    on("login", "submit", () => { sessionStorage.setItem("reknit-token", part("token").value); return this.start(); });
    part("what-if-start").addEventListener("input", () => this.explainStart());
    part("what-if-resource").addEventListener("change", () => this.offerUnits());
    this.attempt(() => this.start());
  }

  async start() {
    const ids = (await (await this.request("schedules")).json()).map((state) => state.id);
    part("login").hidden = true;
    if (!ids.length) {
      notify("No schedule is stored yet. Store one with: reknit schedule put FILE");
      return void setTimeout(() => this.attempt(() => this.start()), 2000);
    }
    const wanted = new URLSearchParams(location.search).get("schedule");
    part("schedules").replaceChildren(...ids.map((id) => new Option(id, id, false, id === wanted)));
    part("schedules").hidden = ids.length === 1;
    this.open(part("schedules").value);
  }

  open(schedule) {
    this.following?.abort();
    Object.assign(this, { schedule, held: false, shown: 0, following: new AbortController() });
    history.replaceState(null, "", `?schedule=${encodeURIComponent(schedule)}`);
    this.follow(this.following.signal);
  }

  // EventSource cannot send a token, so the stream is read by hand. Any update means: look at the versions again.
  async follow(signal) {
    while (!signal.aborted) {
      try {
        const response = await this.request(`updates?schedule=${encodeURIComponent(this.schedule)}`, { signal });
        const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
        await this.refresh();
        part("connection").textContent = "\u25cf Live";
        for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
          if (/[^:\n]/.test(chunk.value)) await this.refresh();
        }
      } catch {
        // Said below, and tried again.
      }
      if (!signal.aborted) part("connection").textContent = "\u25cb Reconnecting; this may be out of date";
      await new Promise((resolve) => setTimeout(resolve, 1000));
    }
  }

  async refresh() {
    [this.oldest, this.newest] = await (await this.request(`ui/${encodeURIComponent(this.schedule)}`)).json();
    if (!this.held && this.shown !== this.newest) await this.load(this.newest);
    this.showPosition();
  }

  async load(version) {
    const chart = await this.newestAnswer(`ui/${encodeURIComponent(this.schedule)}/${version}`);
    if (!chart) return;
    const keepPosition = this.shown > 0;
    Object.assign(this, { shown: version, held: version !== this.newest, model: this.display(chart, keepPosition) });
    notify(null);
    const chosen = part("what-if-resource").value;
    part("what-if-resource").replaceChildren(...chart.resources.map(({ id }) => new Option(id, id, false, id === chosen)));
    if (!(part("what-if-start").valueAsNumber >= chart.now)) part("what-if-start").value = chart.now;
    this.explainStart();
    this.offerUnits();
    this.showPosition();
  }

  async tryBreakdown() {
    const resource = part("what-if-resource").value, at = part("what-if-start").valueAsNumber, length = part("what-if-length").valueAsNumber;
    const units = part("what-if-units").valueAsNumber;
    const event = {
      specversion: "1.0", id: "what-if", source: "gantt", type: "reknit.machine.breakdown", subject: this.schedule,
      data: { resource, at, until: Number.isNaN(length) ? null : at + length, ...(units && { units }) },
    };
    notify("A worker is working it out\u2026");
    const headers = { "Content-Type": "application/cloudevents+json" };
    const chart = await this.newestAnswer("ui/what-if", { method: "POST", headers, body: JSON.stringify(event) });
    if (!chart) return;
    this.held = true;
    this.display(chart, true);
    notify(`What if ${units ? `${unitsText(units)} of ` : ""}${resource} broke down, on version ${chart.outcome.version}. Nothing is committed; Latest goes back.`);
    this.showPosition();
  }

  explainStart() {
    const at = part("what-if-start").valueAsNumber;
    part("what-if-hint").textContent = this.model && !Number.isNaN(at) ? `in ${this.model.unit}s; from ${clockOf(this.model).text(at)}` : "";
  }

  // Only a finite capacity above 1 has a part to lose.
  offerUnits() {
    const capacity = this.model.rows[part("what-if-resource").selectedIndex]?.capacity;
    part("what-if-part").hidden = !(capacity > 1 && capacity < Infinity);
    if (part("what-if-part").hidden) part("what-if-units").value = "";
  }

  showPosition() {
    part("version").textContent = `Version ${this.shown} of ${this.newest}`;
    part("older").disabled = this.shown <= this.oldest;
    part("newer").disabled = this.shown >= this.newest;
    part("latest").disabled = !this.held;
  }

  // Returns null if a later request has overtaken this one.
  async newestAnswer(path, options) {
    const ticket = ++this.ticket;
    const answer = await (await this.request(path, options)).json();
    return ticket === this.ticket ? answer : null;
  }

  async request(path, options = {}) {
    const token = sessionStorage.getItem("reknit-token");
    const response = await fetch(path, { ...options, headers: { ...options.headers, ...(token && { Authorization: `Bearer ${token}` }) } });
    if (response.status === 401) part("login").hidden = false;
    if (!response.ok) throw new Error((await response.json()).detail);
    return response;
  }

  async attempt(action) {
    try {
      await action();
    } catch (error) {
      notify(error.message);
    }
  }
}

function notify(message) {
  Object.assign(part("notice"), { textContent: message ?? "", hidden: message === null });
}
