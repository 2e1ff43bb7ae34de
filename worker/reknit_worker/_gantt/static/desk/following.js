// Keeping the screen up to date. The page asks again and again rather than hold a stream open, since a browser has
// only six connections for all its tabs. Each answer also shows that the server and Redis still work.

import { indexChart } from "../plan/model.js";
import { change, previewModel, state, watch } from "../store.js";
import { fetched, pathOf, pause, queryOf, RequestError } from "./api.js";
import { lastSeen } from "./seen.js";

const [SECONDS_BETWEEN_LOOKS, SECONDS_WITHOUT_HURRY, SECONDS_FOR_A_PULSE] = [0.5, 1.5, 4];

let following = new AbortController();
let pressedAt = -Infinity;
/** What each part on the screen was fetched for. @type {Map<string, string>} */
const fetchedFor = new Map();

export function startFollowing() {
  let hadAProposal = false;
  watch(["schedule", "version", "dispatch", "since", "open"], lookAgain);
  watch(["proposal"], () => {
    if (hadAProposal && !state.proposal) lookAgain();
    hadAProposal = Boolean(state.proposal);
  });
  document.addEventListener("visibilitychange", () => document.hidden || lookAgain());
  addEventListener("online", lookAgain);
  addEventListener("pointerdown", ({ target }) => {
    if (/** @type {Element} */ (target).closest("button, a")) pressedAt = Date.now();
  });
  addEventListener(
    "click",
    () => {
      pressedAt = -Infinity;
    },
    true,
  );
  lookAgain();
}

export function lookAgain() {
  following.abort();
  following = new AbortController();
  void keepLooking(following.signal);
}

/** @param {AbortSignal} signal */
async function keepLooking(signal) {
  while (!signal.aborted) {
    try {
      await look(signal);
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof RequestError)) throw error;
      // The list of plants or the token may be what has changed, so both are asked for again.
      change({
        fault: error,
        welcome: state.welcome && { ...state.welcome, isOld: true },
        ...(error.code === "unauthorized" && { signIn: "needed" }),
      });
    }
    await pause(
      document.hidden || state.dispatch !== null || state.fault ? SECONDS_WITHOUT_HURRY : SECONDS_BETWEEN_LOOKS,
    );
  }
}

/** @param {AbortSignal} signal */
async function look(signal) {
  const begun = Date.now();
  if (!state.welcome || state.welcome.isOld) await refreshWelcome(signal);
  const {
    schedule,
    version,
    welcome: { schedules },
  } = state;
  if (!schedules.length)
    throw new RequestError("not_found", "No schedule is stored. Store one with: reknit schedule put FILE");
  if (schedule === null) return change({ schedule: schedules[0] });
  if (!schedules.includes(schedule))
    throw new RequestError("not_found", `There is no schedule "${schedule}". Choose another above`);
  const pulse = await pulseOf(schedule, version, signal);
  if (pulse.schedules !== schedules.length) await refreshWelcome(signal);
  change({ pulse });
  await (state.dispatch === null ? catchUpTheChart : catchUpTheSheets)(pulse, signal);
  change({ confirmedAt: begun, fault: null });
}

/**
 * @param {string} schedule @param {number | null} version @param {AbortSignal} [signal]
 * @returns {Promise<Pulse>}
 */
export const pulseOf = (schedule, version, signal) =>
  fetched(pathOf("ui", schedule) + queryOf({ version }), { signal, seconds: SECONDS_FOR_A_PULSE });

/** @param {AbortSignal} signal */
async function refreshWelcome(signal) {
  const welcome = await fetched("ui", { signal, seconds: SECONDS_FOR_A_PULSE });
  change({ welcome, signIn: state.signIn === "needed" ? null : state.signIn });
}

// A preview covers the stored chart, which can then wait.
/** @param {Pulse} pulse @param {AbortSignal} signal */
async function catchUpTheChart(pulse, signal) {
  const { schedule, open } = state;
  const version = state.version ?? pulse.newest;
  if (!previewModel() || !state.stored) {
    await refresh("stored", pathOf("ui", schedule, version), pulse.stamp, signal, indexChart);
    if (open.figures) await refresh("figures", pathOf("ui", schedule, version, "figures"), pulse.stamp, signal);
    else change({ figures: null });
  }
  if (open.history)
    await refresh(
      "history",
      pathOf("ui", schedule, pulse.newest, "history") + queryOf({ reports: open.history.withReports }),
      pulse.stamp,
      signal,
    );
}

/** @param {Pulse} pulse @param {AbortSignal} signal */
function catchUpTheSheets(pulse, signal) {
  const seen = lastSeen(state);
  const query = queryOf({ resource: state.dispatch || null, since: seen?.version, stamp: seen?.stamp });
  return refresh(
    "sheets",
    pathOf("ui", state.schedule, pulse.newest, "dispatch") + query,
    pulse.stamp,
    signal,
    (sheets) => ({ ...sheets, askedSince: seen?.version ?? null }),
  );
}

/**
 * A button that is drawn anew between the press and the release would lose its click, so news waits for that.
 * @param {"stored" | "figures" | "history" | "sheets"} key @param {string} path @param {string} stamp
 * @param {AbortSignal} signal @param {(answer: any) => unknown} read
 */
async function refresh(key, path, stamp, signal, read = (answer) => answer) {
  if (state[key] && fetchedFor.get(key) === path + stamp) return;
  const value = read(await fetched(path, { signal }));
  while (Date.now() - pressedAt < 1000) await pause(0.05);
  signal.throwIfAborted();
  fetchedFor.set(key, path + stamp);
  change({ [key]: value });
}
