// A planner's change, from its preview to the version that it makes. What was shown is what is published.

import { countAlike } from "../plan/clock.js";
import { bothDifferences, differencesText, doesMatter, isAboutTheSame, meanwhileText } from "../plan/differences.js";
import { indexChart } from "../plan/model.js";
import { counted } from "../plan/words.js";
import { change, previewModel, state, watch } from "../store.js";
import { fetched, hasCode, pathOf, pause, queryOf, RequestError } from "./api.js";
import { pulseOf } from "./following.js";
import { notify } from "./notices.js";
import { PASSING, sendOnce } from "./sending.js";

const NO_REJECTIONS = [...PASSING, "unauthorized", "forbidden"];

let working = new AbortController();

const newId = () =>
  Array.from(crypto.getRandomValues(new Uint8Array(12)), (byte) => byte.toString(16).padStart(2, "0")).join("");

/** @param {Partial<Proposal>} patch */
export const revise = (patch) => change({ proposal: { ...state.proposal, ...patch } });

export const isBeingSent = () => Boolean(state.proposal?.sent);

export function startProposals() {
  let wasBeingSent = false;
  watch(["proposal"], () => {
    if (!state.proposal) working.abort();
    if (!state.proposal && wasBeingSent) notify("Your change was sent, and may still take effect. See the history.");
    wasBeingSent = isBeingSent();
  });
}

export const discard = () => change({ proposal: null, version: null, notice: null });

// If the worker refuses, whatever was shown before stays. Tells whether the step was seen through.
/** @param {Partial<Proposal>} meanwhile @param {(signal: AbortSignal) => Promise<void>} step */
async function workOn(meanwhile, step) {
  working.abort();
  const { signal } = (working = new AbortController());
  change({ proposal: { wish: null, models: new Map(), variant: "", ...state.proposal, ...meanwhile } });
  try {
    await step(signal);
    return !signal.aborted;
  } catch (error) {
    if (signal.aborted) return false;
    const isRefused =
      state.proposal.isRefused || (meanwhile.phase === "applying" && !isBeingSent() && hasCode(error, "invalid"));
    change({ proposal: previewModel() && { ...state.proposal, phase: "shown", isRefused } });
    throw error;
  }
}

/** @param {Wish} wish @param {string} variant @param {AbortSignal} signal @param {Model} [toward] */
async function previewOf(wish, variant, signal, toward) {
  const chart = await wish.ask({ dryRun: true, id: "preview", variant, preview: toward?.outcome.preview, signal });
  if (countAlike(chart, wish.frame)) return indexChart(chart);
  throw new RequestError(
    "invalid",
    "A new plan has been stored meanwhile, so nothing was applied. Please enter it again",
  );
}

/** @param {Wish} wish */
export function propose(wish) {
  if (isBeingSent()) throw new RequestError("invalid", "The last change is still on its way");
  return workOn({ phase: "working" }, async (signal) => {
    const model = await previewOf(wish, "", signal);
    change({ proposal: { wish, models: new Map([["", model]]), variant: "", phase: "shown" }, version: null });
  });
}

// Figures of two versions do not compare, so if one has come in between, the first plan is brought up to date.
/** @param {string} variant */
export function compareWith(variant) {
  const { wish, models } = state.proposal;
  return workOn({ phase: "working" }, async (signal) => {
    const other = await previewOf(wish, variant, signal);
    const first = models.get("");
    const usual = first?.stamp === other.stamp ? first : await previewOf(wish, "", signal, first);
    revise({
      models: new Map([
        ["", usual],
        [variant, other],
      ]),
      variant,
      phase: "shown",
      remark: null,
      differences: null,
    });
  });
}

export function apply() {
  const shown = previewModel();
  return workOn({ phase: "applying", remark: null }, async (signal) => {
    try {
      if (!isBeingSent() && !(await isStillAsShown(shown, signal))) return;
      await send(shown, signal);
    } catch (error) {
      if (signal.aborted || !hasCode(error, "preview_expired", "version_conflict")) throw error;
      const { wish, variant } = state.proposal;
      const isExpired = error.code === "preview_expired";
      const cause = isExpired ? "The preview was too old" : "Another change came first";
      const remark = `${cause}, so nothing was applied. Here is a new preview.`;
      const model = await previewOf(wish, variant, signal, isExpired ? undefined : shown);
      askAgain(model, remark, isExpired ? null : model.outcome);
    }
  });
}

// After newer versions, a worker says how near the preview it can get. Only a difference that matters is asked about.
/** @param {Model} shown @param {AbortSignal} signal */
async function isStillAsShown(shown, signal) {
  const { wish, variant } = state.proposal;
  const { stamp } = await pulseOf(shown.id, null, signal);
  const model = stamp === shown.stamp ? shown : await previewOf(wish, variant, signal, shown);
  const differences = model === shown ? {} : model.outcome;
  const events = model === shown ? [] : await eventsBetween(shown, model.outcome.version, signal);
  const matters = doesMatter(differences, model.unitSeconds);
  if (matters || isAboutTheSame(events, shown, model)) {
    const meanwhile = meanwhileText(events, model.outcome.version - shown.outcome.version);
    const why = matters ? differencesText(differences, model) : "your change would come on top of that";
    askAgain(model, `Not applied yet. Meanwhile came ${meanwhile}, and ${why}.`, differences);
    return false;
  }
  revise({ sent: { id: newId(), preview: model.outcome.preview, differences } });
  return true;
}

/** @param {Model} model @param {string} remark @param {Differences | null} differences */
function askAgain(model, remark, differences) {
  revise({ models: new Map([[state.proposal.variant, model]]), phase: "shown", remark, differences, sent: null });
}

/** @param {Model} shown @param {AbortSignal} signal */
async function send(shown, signal) {
  const { wish, variant, sent } = state.proposal;
  const server = {
    send: () => wish.ask({ dryRun: false, variant, id: sent.id, preview: sent.preview, signal }).catch(notSent),
    result: () =>
      fetched(pathOf("ui", shown.id, "result") + queryOf({ event: sent.id }), { signal, seconds: 5 }).catch(rejected),
    wait: () => pause(1),
  };
  const result = await sendOnce(server, (phase) => {
    if (!signal.aborted && phase !== state.proposal.phase) revise({ phase, sent: { ...sent, mayHaveArrived: true } });
    return !signal.aborted;
  });
  if (!result) return;
  const differences = bothDifferences(sent.differences, result);
  const last = result.version - 1;
  const meanwhile =
    last > shown.outcome.version
      ? ` Meanwhile came ${await cameBetween(shown, last, signal)}; ${differencesText(differences, shown)}.`
      : "";
  if (signal.aborted) return;
  revise({ sent: null });
  change({
    proposal: null,
    version: null,
    notice: { text: `Applied as version ${result.version}.${meanwhile}`, version: result.version },
  });
}

// If an earlier try may have arrived, its id is kept for the next press of Apply.
/** @param {unknown} error */
function notSent(error) {
  if (state.proposal && !hasCode(error, ...PASSING) && !state.proposal.sent?.mayHaveArrived) revise({ sent: null });
  throw error;
}

/** @param {unknown} error */
function rejected(error) {
  if (!(error instanceof RequestError) || !state.proposal || NO_REJECTIONS.includes(error.code)) throw error;
  revise({ sent: null });
  throw new RequestError(error.code, `It was rejected, and nothing was applied: ${error.message}`);
}

/** @param {Model} shown @param {number} last @param {AbortSignal} signal */
async function eventsBetween(shown, last, signal) {
  /** @type {State["history"]} */
  const { entries } = await fetched(pathOf("ui", shown.id, last, "history") + queryOf({ reports: false }), {
    signal,
    seconds: 5,
  });
  return entries.filter(({ version }) => shown.outcome.version < version && version <= last);
}

// This only adds words to a notice, so it does without the history if it must.
/** @param {Model} shown @param {number} last @param {AbortSignal} signal */
async function cameBetween(shown, last, signal) {
  const count = last - shown.outcome.version;
  try {
    return meanwhileText(await eventsBetween(shown, last, signal), count);
  } catch (error) {
    if (signal.aborted || !(error instanceof RequestError)) throw error;
    return counted(count, "version");
  }
}
