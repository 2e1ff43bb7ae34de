// The bar under the header. A notice stays until the planner acts, so that a busy floor's updates cannot wipe it.

import { sentence } from "../plan/words.js";
import { change } from "../store.js";
import { RequestError } from "./api.js";

/** @param {string | null} text @param {number} [version] */
export const notify = (text, version) => change({ notice: text && { text, version } });

// A refusal is said in the notice, and a preview that stands can still be applied or discarded.
/** @param {() => unknown} action */
export async function attempt(action) {
  notify(null);
  try {
    await action();
  } catch (error) {
    if (error instanceof RequestError) refuse(error);
    else reportError(error);
  }
}

/** @param {RequestError} error */
function refuse(error) {
  if (error.code === "unauthorized") change({ signIn: "needed" });
  else if (error.code === "read_only") change({ signIn: "to write" });
  else notify(sentence(error.code === "no_worker" ? "No worker answers, so nothing can be previewed" : error.message));
}

export function startNotices() {
  addEventListener("error", ({ error }) => error && change({ pageFault: String(error) }));
  addEventListener("unhandledrejection", ({ reason }) => change({ pageFault: String(reason) }));
}
