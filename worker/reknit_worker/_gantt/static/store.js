// The page's one state. Actions change it, and each part of the page draws itself from the keys that it watches.

/** @type {State} */
const initial = {
  schedule: null,
  version: null,
  selected: null,
  dispatch: null,
  since: null,
  stored: null,
  sheets: null,
  history: null,
  figures: null,
  proposal: null,
  focus: null,
  search: { text: "", filter: "" },
  open: { figures: false, history: null },
  welcome: null,
  signIn: null,
  pulse: null,
  confirmedAt: null,
  fault: null,
  pageFault: null,
  notice: null,
};

/** @type {Readonly<State>} */
export const state = initial;
/** @type {[keys: (keyof State)[], listener: () => void][]} */
const watchers = [];
/** @type {Set<() => void>} */
const due = new Set();
let isTelling = false;

/** @param {(keyof State)[]} keys @param {() => void} listener */
export function watch(keys, listener) {
  watchers.push([keys, listener]);
}

// A listener may change the state too. Its own listeners then run after it, and never inside it.
/** @param {Partial<State>} patch */
export function change(patch) {
  for (const [keys, listener] of watchers) {
    if (keys.some((key) => key in patch && patch[key] !== state[key])) due.add(listener);
  }
  Object.assign(initial, patch);
  if (isTelling) return;
  isTelling = true;
  for (const listener of due) {
    due.delete(listener);
    try {
      listener();
    } catch (error) {
      reportError(error);
    }
  }
  isTelling = false;
}

export const previewModel = () => state.proposal?.models.get(state.proposal.variant) ?? null;
export const shownModel = () => previewModel() ?? state.stored;
export const selectedActivity = () => shownModel()?.byId.get(state.selected) ?? null;

/** @param {Activity} activity */
export function select(activity) {
  change({ selected: activity?.id ?? null, focus: activity ? { activity: activity.id } : null });
}

/** @param {number} row */
export const revealRow = (row) => change({ focus: { row: row } });

/** @param {Hold} hold */
export const reveal = (hold) => change({ focus: { hold } });
