// Going to another plant, version or list.

import { change, state, watch } from "../store.js";
import { addressIn, queryFor } from "./address.js";
import { sinceForABookmark } from "./seen.js";

// Nothing of one plant may stay on the screen under another's name.
/** @type {Partial<State>} */
export const OF_NO_PLANT = {
  stored: null,
  sheets: null,
  history: null,
  figures: null,
  proposal: null,
  pulse: null,
  confirmedAt: null,
  fault: null,
  notice: null,
};

/** @param {Partial<Address>} address */
export function goTo(address) {
  const { schedule, version, dispatch } = { ...state, ...address };
  const notice = state.proposal ? { text: "The preview was discarded, and nothing was applied." } : null;
  if (schedule !== state.schedule)
    return change({ ...OF_NO_PLANT, notice, version: null, selected: null, since: null, ...address });
  const isElsewhere = version !== state.version || dispatch !== state.dispatch;
  change({
    ...(isElsewhere && { proposal: null, fault: null, notice: notice ?? state.notice }),
    ...(dispatch !== state.dispatch && { sheets: null }),
    ...address,
  });
}

export const isOnAnEarlierVersion = () => state.version !== null && state.version !== state.pulse?.newest;

// Stepping onto the latest version follows the floor again.
/** @param {number} version */
export const showVersion = (version) => goTo({ version: version === state.pulse?.newest ? null : version });

export function startAddress() {
  const follow = (/** @type {Address} */ address) => {
    goTo(address);
    change({ focus: { activity: address.selected } });
  };
  const first = addressIn(location.search);
  follow({ ...first, since: sinceForABookmark(first) });
  history.replaceState(null, "", queryFor(state));
  addEventListener("popstate", () => follow(addressIn(location.search)));
  watch(["schedule", "version", "selected", "dispatch", "since"], () => {
    const current = addressIn(location.search);
    if (queryFor(state) !== queryFor(current))
      history[current.schedule === null ? "replaceState" : "pushState"](null, "", queryFor(state));
  });
}
