// The kept versions, to find the one to look at or to take back.

const REPORTS = new Set(
  ["activity.started", "activity.progressed", "activity.finished", "clock.advanced"].map((type) => `reknit.${type}`));
const isUndoable = (type) => type !== "put" && type !== "archive";

// A reporting floor makes thousands of versions, so its reports are listed only if asked for.
async function showHistory(desk, withReports) {
  desk.history = { withReports };
  const response = await request(pathOf("schedules", desk.live.schedule, "versions"));
  const all = parsedExactly(await response.text()).reverse(), undoneBy = new Map();
  for (const { version, undone } of all) if (undone && !undoneBy.has(version)) undoneBy.set(undone.version, version);
  if (!desk.history) return;
  const shown = all.filter(({ type }) => withReports || !REPORTS.has(type));
  const line = ({ version, type, about, time, cause, distance, undone, ...words }) => lineButton(
    `${version}. ${undone ? `Undo of ${undone.version}` : eventName(type, about)}`,
    undoneBy.has(version) ? `undone by ${undoneBy.get(version)}` : distance ? `${number(distance.changed)} changed` : "",
    element("span", "", ...remarksOf(words).slice(0, MOST_ATTRIBUTES).map((text) => element("span", "remark", shortened(text, LONGEST_TEXT))),
      `Published ${new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" })}${cause ? `, from ${cause.source}` : ""}`),
    () => desk.act(() => desk.load(version)));
  fill("history", closingHeading("History", () => closeHistory(desk)), ...listed(shown, line, MOST_FOUND),
    shown.length < all.length && button(`Also list ${counted(all.length - shown.length, "report")} from the floor`, "link", () => desk.act(() => showHistory(desk, true))));
}

function closeHistory(desk) {
  desk.history = null;
  fill("history");
}
