// Dispatch lists in place of the chart. The address keeps the choice, so that a phone at a machine can bookmark it.

const MOST_ON_A_SHEET = 40;

class DispatchView {
  // `resource` is null while the chart is shown, and "" for all resources.
  constructor(desk) {
    const query = new URLSearchParams(location.search);
    Object.assign(this, { desk, resource: query.get("dispatch"), since: Number(query.get("since")) || null, ticket: 0 });
    desk.on("dispatch-resource", "change", () => this.open(part("dispatch-resource").value, this.since));
    desk.on("dispatch-since", "change", () => this.open(this.resource, part("dispatch-since").valueAsNumber || null));
    desk.on("close-dispatch", "click", () => this.close());
    addEventListener("popstate", () => this.isOpen && desk.act(() => this.close()));
    desk.on("print", "click", () => print());
    for (const format of ["csv", "xlsx"]) desk.on(`as-${format}`, "click", () => this.download(format));
  }

  get isOpen() { return this.resource !== null; }

  async open(resource, since) {
    Object.assign(this, { resource, since });
    this.switchOver();
    await this.refresh();
  }

  async close() {
    Object.assign(this, { resource: null, since: null });
    this.switchOver();
    await this.desk.showLatest();
  }

  switchOver() {
    document.body.classList.toggle("dispatching", this.isOpen);
    part("dispatch").hidden = !this.isOpen;
    history.replaceState(null, "", queryOf({ schedule: this.desk.live.schedule, dispatch: this.resource, since: this.since }));
  }

  // A bookmark can outlive its version, and then the oldest that is kept stands in.
  async refresh() {
    const { schedule, oldest, newest } = this.desk.live, ticket = ++this.ticket;
    const query = { resource: this.resource || null, since: this.since && Math.min(newest, Math.max(oldest, this.since)) };
    const answer = await fetched(pathOf("ui", schedule, newest, "dispatch") + queryOf(query)).catch((error) => {
      if (ticket !== this.ticket) return; // a late refusal must not wipe the list that was chosen since
      fill("sheets");
      if (!part("dispatch-resource").length) fill("dispatch-resource", new Option(this.resource, this.resource), new Option("All resources", ""));
      throw error;
    });
    if (ticket !== this.ticket) return;
    this.shown = { ...query, version: newest };
    const clock = clockOf(answer), outages = new Map(answer.outages), most = this.resource ? MOST_LINES : MOST_ON_A_SHEET;
    const about = `${answer.id}, version ${newest}, as of ${clock.text(answer.now)}.${query.since ? ` Changes since version ${query.since} are marked.` : ""}`;
    const names = new Map(answer.names), resourceNames = new Map(answer.resourceNames), label = (id) => labelOf({ id, name: resourceNames.get(id) });
    entitle(answer.id);
    if (!part("dispatch").contains(document.activeElement) || part("dispatch-resource").length !== outages.size + 1) {
      fill("dispatch-resource", new Option("All resources", ""), ...[...outages.keys()].map((id) => new Option(label(id), id, false, id === this.resource)));
      part("dispatch-since").value = query.since ?? "";
    }
    fill("sheets", ...answer.lists.map((list) => sheetOf(list, label(list.resource), about, outages.get(list.resource), names, clock, most)));
  }

  async download(format) {
    const response = await request(pathOf("schedules", this.desk.live.schedule, "dispatch") + queryOf({ ...this.shown, format }));
    const href = URL.createObjectURL(await response.blob());
    Object.assign(element("a", ""), { href, download: `${present([this.desk.live.schedule, this.resource, this.shown.version]).join(" ")}.${format}` }).click();
    URL.revokeObjectURL(href);
  }
}

function sheetOf({ next, gone }, heading, about, outages, names, clock, most) {
  const placeText = ({ resource, needs = [], start }) => `${[resource, ...needs].join(" + ")}, ${clock.soon(start)}`;
  const cell = (className, text, label) => {
    const made = element("td", className, text);
    if (label && text) made.dataset.label = label;
    return made;
  };
  const changeText = ({ change, before, start }) => !change ? "" : change === "new" ? `New here${before ? `; was on ${placeText(before)}` : ""}`
    : change === "changed" ? `Changed; was on ${placeText(before)}` : `${clock.length(Math.abs(start - before.start))} ${change}; was ${clock.soon(before.start)}`;
  const row = (line, k) => element("tr", line.change ? "marked" : "",
    cell("position", number(k + 1)),
    element("td", "activity", line.activity + (line.units > 1 ? ` \u00d7${number(line.units)}` : ""),
      names.has(line.activity) && element("div", "name", shortened(names.get(line.activity), LONGEST_TEXT)),
      piecesText(line) && element("div", "name pieces", piecesText(line)),
      line.setup && element("div", "name setup", `First set up from ${line.setup.before} to ${line.setup.after}: ${clock.length(line.setup.duration)}`)),
    cell("time", `${clock.text(line.start)} to ${clock.text(line.end, line.start)}`),
    cell("", line.order, "Order"), cell("", line.others.join(", "), "With"),
    cell("", present([line.state !== "planned" && capitalised(line.state), changeText(line)]).join(". ")));
  const asRow = (more) => element("tr", "", Object.assign(element("td", "quiet", ...more), { colSpan: 6 }));
  const header = element("tr", "", ...["", "Activity", "When", "Order", "With", "Note"].map((name) => element("th", "", name)));
  const outageLine = (outage) => element("p", "", element("b", "", downText(outage, clock)), withNote("", outage.note));
  const goneLine = ({ activity, before, after }) => element("p", "", element("s", "", labelOf({ id: activity, name: names.get(activity) })),
    ` was at ${clock.soon(before.start)}; ${after ? `now on ${placeText(after)}` : "no longer planned"}`);
  return element("div", "sheet", element("h2", "", heading), element("p", "quiet", about), ...listed(outages, outageLine, MOST_ORDERS),
    gone.length > 0 && element("div", "gone", element("h3", "", "No longer here"), ...listed(gone, goneLine, MOST_ORDERS)),
    next.length ? element("table", "", element("thead", "", header), element("tbody", "", ...listed(next, row, most, asRow))) : element("p", "", "Nothing is planned."));
}
