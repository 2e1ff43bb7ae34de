// Sending a change exactly once. Only the server can say whether a request that got no answer has arrived, so it is
// repeated under the same id until the result is known.

import { hasCode } from "./api.js";

export const PASSING = ["unreachable", "redis_unavailable", "internal"];
// An accepted event is sent again now and then, since a Redis that was restored may have lost it.
const LOOKS_BEFORE_SENDING_AGAIN = 20;

/**
 * Throws a refusal or a rejection. Returns null if it is told to stop before it knows.
 * @param {{send: () => Promise<unknown>, result: () => Promise<Result>, wait: () => Promise<void>}} server
 * @param {(phase: "waiting" | "unsure") => boolean} goesOn
 */
export async function sendOnce({ send, result, wait }, goesOn) {
  for (let looks = 0, isUnsure = false; ; looks++) {
    try {
      // A large upload is not sent twice if it has arrived after all.
      const early = isUnsure ? await result() : null;
      if (early?.version) return early;
      if (isUnsure || looks % LOOKS_BEFORE_SENDING_AGAIN === 0) await send();
      isUnsure = false;
      const answer = await result();
      if (answer.version) return answer;
    } catch (error) {
      if (!hasCode(error, ...PASSING)) throw error;
      isUnsure = true;
    }
    if (!goesOn(isUnsure ? "unsure" : "waiting")) return null;
    await wait();
  }
}
