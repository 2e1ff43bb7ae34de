// Whether what is on the screen can be trusted. It is live only for as long as the server keeps confirming it.

import { sentence } from "../plan/words.js";

const [SECONDS_CONFIRMED, SECONDS_FOR_A_BACKLOG, SECONDS_WITHOUT_A_WORKER] = [8.5, 8, 2];

const FAULTS = new Map([
  ["redis_unavailable", "The server cannot use Redis"],
  ["unauthorized", "You are not signed in"],
]);

/**
 * `warning` says why the page is not live.
 * @param {Pick<State, "pulse" | "confirmedAt" | "fault" | "pageFault" | "version">} state @param {number} now
 * @returns {{label: string, warning?: string}}
 */
export function livenessOf({ pulse, confirmedAt, fault, pageFault, version }, now) {
  const notLive = (/** @type {string} */ warning) => ({ label: "\u25cb Not live", warning });
  if (pageFault) return notLive(`This page has a fault of its own (${pageFault}). Please reload it.`);
  if (fault) return notLive(sentence(FAULTS.get(fault.code) ?? fault.message));
  if (confirmedAt === null) return { label: "\u25cb Connecting" };
  if (Math.abs(now - confirmedAt) > 1000 * SECONDS_CONFIRMED) return notLive("The server is slow to answer.");
  if (pulse.waiting_seconds > (pulse.workers ? SECONDS_FOR_A_BACKLOG : SECONDS_WITHOUT_A_WORKER)) {
    return notLive(`Events are waiting, and ${pulse.workers ? "the workers are behind" : "no worker is running"}.`);
  }
  if (version !== null && version < pulse.newest) return { label: "\u25d0 An earlier version" };
  return { label: pulse.workers ? "\u25cf Live" : "\u25cf Live, but no worker is running" };
}
