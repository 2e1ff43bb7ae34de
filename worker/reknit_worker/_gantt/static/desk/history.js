// The kept versions, to find the one to look at or to take back.

import { button, closingHeading, element, fill, lineButton, MOST_LINES, part } from "../dom.js";
import { LONGEST_TEXT, MOST_ATTRIBUTES, remarksOf, shortened } from "../plan/described.js";
import { eventClause, eventName, senderText } from "../plan/events.js";
import { counted, number, present } from "../plan/words.js";
import { change, state, watch } from "../store.js";
import { actionsOnVersion } from "./buttons.js";
import { goTo } from "./navigation.js";

const MOST_ENTRIES = 12;

/** @param {State["open"]["history"]} history */
const openHistory = (history) => change({ open: { ...state.open, history } });

export function startHistory() {
  part("open-history").onclick = () => {
    openHistory(state.open.history ?? { withReports: false, most: MOST_ENTRIES });
    part("history").scrollIntoView({ block: "nearest" });
  };
  watch(["history", "open", "stored"], showHistory);
}

function showHistory() {
  const {
    open: { history: asked },
    history,
    stored,
  } = state;
  if (!asked || !stored) return fill("history");
  const heading = closingHeading("History", () => openHistory(null));
  if (!history) return fill("history", heading, element("p", "quiet", "Fetching it\u2026"));
  const entries = [...history.entries].reverse();
  const rest = entries.length - asked.most;
  /** @type {Map<number, number>} */
  const undoneBy = new Map();
  for (const { version, undone } of entries)
    if (undone && !undoneBy.has(version)) undoneBy.set(undone.version, version);
  fill(
    "history",
    heading,
    ...entries.slice(0, asked.most).flatMap((entry) => {
      const isShown = entry.version === stored.outcome.version;
      const line = Object.assign(historyLine(entry, undoneBy.get(entry.version), stored.clock), {
        ariaCurrent: String(isShown),
      });
      return [line, ...(isShown && !undoneBy.has(entry.version) ? actionsOnVersion(stored, "undo-listed") : [])];
    }),
    rest > 0 &&
      element(
        "p",
        "quiet",
        `and ${number(rest)} more `,
        button("Show", "link", () => openHistory({ ...asked, most: asked.most + MOST_LINES })),
      ),
    history.unlisted > 0 &&
      button(
        `Also list ${counted(history.unlisted, "report")} from the floor`,
        "link",
        () => openHistory({ ...asked, withReports: true }),
        "with-reports",
      ),
    stored.clock.dated && element("p", "quiet", stored.clock.legend),
  );
}

/** @param {Entry} entry @param {number | undefined} undoneBy @param {Clock} clock */
function historyLine(entry, undoneBy, clock) {
  const { version, type, about, distance, undone, facts, storm_since: stormSince } = entry;
  const clause = undone
    ? `${eventName(undone.type)} is taken back${undone.keep_past ? ", and all started work is kept" : ""}`
    : eventClause(type, facts, clock.text, clock.length);
  const amounts = present([
    distance?.changed && `${number(distance.changed)} changed`,
    distance?.rerouted && `${number(distance.rerouted)} rerouted`,
  ]);
  return lineButton(
    `${version}. ${undone ? `Undo of ${undone.version}` : eventName(type, about)}`,
    undoneBy ? `undone by ${undoneBy}` : amounts.join(", "),
    element(
      "span",
      "",
      clause && element("span", "clause", clause),
      ...remarksOf(entry)
        .slice(0, MOST_ATTRIBUTES)
        .map((text) => element("span", "remark", shortened(text, LONGEST_TEXT))),
      present([
        `Published ${clock.moment(entry.time)}`,
        senderText(entry),
        stormSince !== undefined && `one of many at once after version ${stormSince}`,
      ]).join(", "),
    ),
    () => goTo({ version }),
  );
}
