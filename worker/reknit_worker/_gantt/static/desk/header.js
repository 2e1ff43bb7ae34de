// The header: which plant and version are shown, and whether they are live.

import { fill, inputPart, menuPart, part } from "../dom.js";
import { clockOf } from "../plan/clock.js";
import { previewModel, state, watch } from "../store.js";
import { entitle } from "../viewer.js";
import { queryFor } from "./address.js";
import { livenessOf } from "./liveness.js";
import { goTo, showVersion } from "./navigation.js";

export function startHeader() {
  menuPart("schedules").onchange = () =>
    goTo({ schedule: menuPart("schedules").value, dispatch: state.dispatch === null ? null : "" });
  part("older").onclick = () => showVersion(wantedVersion() - 1);
  part("newer").onclick = () => showVersion(wantedVersion() + 1);
  part("latest").onclick = () => goTo({ version: null });
  watch(["schedule", "welcome"], showPlants);
  watch(["stored", "pulse", "proposal", "version", "selected"], showPosition);
  watch(["pulse", "confirmedAt", "fault", "pageFault", "version", "signIn"], showLiveness);
  // Silence is news too, and a tab that wakes up must not look live for a moment.
  setInterval(showLiveness, 1000);
  document.addEventListener("visibilitychange", showLiveness);
  showPosition();
}

const wantedVersion = () => state.version ?? state.stored.outcome.version;

function showPlants() {
  const ids = state.welcome?.schedules ?? [];
  const menu = menuPart("schedules");
  if (JSON.stringify(ids) !== JSON.stringify([...menu.options].map(({ value }) => value)))
    fill("schedules", ...ids.map((id) => new Option(id, id)));
  menu.selectedIndex = ids.indexOf(state.schedule);
  menu.hidden = ids.every((id) => id === state.schedule);
  if (state.schedule !== null) entitle(state.schedule);
}

function showPosition() {
  const { stored, pulse, version } = state;
  const preview = previewModel();
  const shown = (preview ?? stored)?.outcome.version;
  const since = pulse?.newest > shown ? `; version ${pulse.newest} has come since` : "";
  say(
    "version",
    !shown || !pulse
      ? ""
      : preview
        ? `Preview on ${shown}${since}`
        : `Version ${shown} of ${Math.max(shown, pulse.newest)}`,
  );
  part("version").setAttribute("href", queryFor({ ...state, version: shown, dispatch: null }));
  const isBrowsing = stored && pulse && !preview;
  inputPart("older").disabled = !isBrowsing || wantedVersion() <= pulse.oldest;
  inputPart("newer").disabled = !isBrowsing || wantedVersion() >= pulse.newest;
  inputPart("latest").disabled = version === null;
  inputPart("open-dispatch").disabled = Boolean(state.proposal);
  for (const id of ["open-report", "open-history", "open-figures"]) inputPart(id).disabled = !stored;
}

function showLiveness() {
  const { label, warning } = livenessOf(state, Date.now());
  const plan = state.sheets ?? state.stored;
  const time =
    plan && state.fault && state.confirmedAt && clockOf(plan).moment(new Date(state.confirmedAt).toISOString());
  const since = time ? ` It was last confirmed on ${time}.` : "";
  say("connection", label);
  say("stale", `${warning}${plan ? ` What you see may be out of date.${since}` : ""}`);
  part("stale").hidden = !warning || (state.signIn === "needed" && !plan);
  document.body.classList.toggle("stale", Boolean(warning));
}

// A screen reader announces each write to a status, even of the same words.
/** @param {string} id @param {string} text */
function say(id, text) {
  if (part(id).textContent !== text) part(id).textContent = text;
}
