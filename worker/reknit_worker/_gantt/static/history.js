// The kept versions, and taking one back.

const REPORTS = new Set(["activity.started", "activity.finished", "clock.advanced"].map((type) => `reknit.${type}`));
const isUndoable = (type) => type !== "put" && type !== "archive";

// A reporting floor makes thousands of versions, so its reports are listed only if asked for.
async function showHistory(desk, withReports = false) {
  const all = (await fetched(pathOf("schedules", desk.live.schedule, "versions"))).reverse(), undoneBy = new Map();
  for (const { version, undone } of all) if (undone && !undoneBy.has(version)) undoneBy.set(undone.version, version);
  const shown = all.filter(({ type }) => withReports || !REPORTS.has(type));
  const line = ({ version, type, time, cause, distance, undone }) => lineButton(
    `${version}. ${undone ? `Undo of ${undone.version}` : EVENTS.get(type) ?? type}`,
    undoneBy.has(version) ? `undone by ${undoneBy.get(version)}` : distance ? `${number(distance.changed)} changed` : "",
    `Published ${new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" })}${cause ? `, from ${cause.source}` : ""}`,
    () => desk.act(() => desk.load(version)));
  fill("history", closingHeading("History", () => fill("history")), ...listed(shown, line, MOST_FOUND),
    shown.length < all.length && button(`Also list ${counted(all.length - shown.length, "report")} from the floor`, "link", () => desk.act(() => showHistory(desk, true))));
  part("history").scrollIntoView({ block: "nearest" });
}

function offerUndo(desk, version, type) {
  const undo = async () => {
    notify("A worker is taking it back\u2026");
    const answer = await fetched(pathOf("schedules", desk.live.schedule, "versions", version, "undo"), { method: "POST" });
    if (answer.version === null) return notify("The undo is queued, and takes effect when a worker reaches it.");
    await desk.showLatest();
    if (part("history").firstChild) await showHistory(desk);
    notify(`Version ${version} is taken back, as version ${answer.version}.`);
  };
  notify(`Take back version ${version} (${EVENTS.get(type)}) for everyone? The plan is made again without it, and later events still count.`,
    button("Undo it", "main", () => desk.act(undo), "confirm-undo"), button("Keep it", "", () => notify(null)));
  part("confirm-undo").focus();
}
