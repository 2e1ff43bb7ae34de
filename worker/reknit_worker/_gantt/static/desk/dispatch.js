// Dispatch lists in place of the chart. The address keeps the choice, so that a phone at a machine can bookmark it.

import { element, fill, inputPart, menuPart, MOST_LINES, part } from "../dom.js";
import { clockOf } from "../plan/clock.js";
import { labelOf } from "../plan/described.js";
import { counted, present } from "../plan/words.js";
import { selectedActivity, state, watch } from "../store.js";
import { addressIn } from "./address.js";
import { pathOf, queryOf, request } from "./api.js";
import { lookAgain } from "./following.js";
import { goTo } from "./navigation.js";
import { attempt } from "./notices.js";
import { noteAsSeen } from "./seen.js";
import { sheetOf } from "./sheet.js";

const MOST_ON_A_SHEET = 40;

export function startDispatch() {
  part("open-dispatch").onclick = openDispatch;
  part("close-dispatch").onclick = () => goTo({ dispatch: null, since: null });
  part("dispatch-resource").onchange = () => goTo({ dispatch: menuPart("dispatch-resource").value });
  part("dispatch-since").onchange = () =>
    goTo({ since: addressIn(queryOf({ since: inputPart("dispatch-since").value })).since });
  part("seen").onclick = () => {
    noteAsSeen(state, state.sheets);
    goTo({ since: null });
    lookAgain();
  };
  part("print").onclick = () => print();
  for (const format of ["csv", "xlsx"]) part(`as-${format}`).onclick = () => attempt(() => download(format));
  watch(["dispatch"], () => {
    document.body.classList.toggle("dispatching", state.dispatch !== null);
    part("dispatch").hidden = state.dispatch === null;
  });
  watch(["sheets", "dispatch"], showSheets);
}

// What the version on the screen has changed is marked. The first version has changed nothing.
function openDispatch() {
  const { stored, pulse } = state;
  const row = selectedActivity()?.place?.row ?? 0;
  goTo({
    dispatch: stored?.rows[row]?.id ?? "",
    version: null,
    since: stored && pulse && Math.max(pulse.oldest, stored.outcome.version - 1),
  });
}

function showSheets() {
  const { sheets, dispatch } = state;
  for (const id of ["print", "as-csv", "as-xlsx"]) inputPart(id).disabled = !sheets;
  part("unseen").hidden = true;
  if (!sheets) return fill("sheets");
  const clock = clockOf(sheets);
  const outages = new Map(sheets.outages);
  const names = new Map(sheets.names);
  const chosen = new Map(sheets.chosen);
  const resourceNames = new Map(sheets.resourceNames);
  const label = (/** @type {string} */ id) => labelOf({ id, name: resourceNames.get(id) });
  const marked = sheets.since ? ` Changes since version ${sheets.since} are marked.` : "";
  const about = `${sheets.id}, version ${sheets.version}, as of ${clock.text(sheets.now)}. ${clock.legend}${marked}`;
  showChoices([new Option("All resources", ""), ...[...outages.keys()].map((id) => new Option(label(id), id))]);
  showUnseen(sheets);
  fill(
    "sheets",
    dispatch &&
      !sheets.lists.length &&
      element("p", "", `This plan has no resource "${dispatch}". Choose another above.`),
    ...sheets.lists.map((list) =>
      sheetOf(list, {
        heading: label(list.resource),
        about,
        outages: outages.get(list.resource),
        names,
        chosen,
        clock,
        most: dispatch ? MOST_LINES : MOST_ON_A_SHEET,
      }),
    ),
  );
}

// An update must not close a menu that is open, or change a number that is being typed.
/** @param {HTMLOptionElement[]} options */
function showChoices(options) {
  const menu = menuPart("dispatch-resource");
  const since = inputPart("dispatch-since");
  if (options.length !== menu.length || options.some((option, k) => !option.isEqualNode(menu.options[k])))
    fill("dispatch-resource", ...options);
  if (menu.value !== state.dispatch) menu.value = state.dispatch;
  if (document.activeElement !== since) since.value = String(state.sheets.since ?? "");
}

// Marks stay until their reader says that they are seen. A list without any has nothing to miss.
/** @param {Sheets} sheets */
function showUnseen(sheets) {
  const { lists, since, askedSince } = sheets;
  const marks = lists.reduce((sum, { next, gone }) => sum + gone.length + next.filter((line) => line.change).length, 0);
  const isLost = askedSince !== null && since !== askedSince;
  if (!marks && !isLost) {
    if (state.since === null && lists.length) noteAsSeen(state, sheets);
    return;
  }
  const when = state.since === null && !isLost ? "you last looked" : `version ${since}`;
  fill(
    "unseen-text",
    present([
      marks > 0 && `${counted(marks, "change")} since ${when}.`,
      isLost && `Version ${askedSince} can no longer be compared, so please read the whole list.`,
    ]).join(" "),
  );
  part("unseen").hidden = false;
}

/** @param {string} format */
async function download(format) {
  const {
    schedule,
    dispatch,
    sheets: { version, since },
  } = state;
  const href = URL.createObjectURL(
    await request(
      pathOf("schedules", schedule, "dispatch") + queryOf({ resource: dispatch || null, since, version, format }),
    ),
  );
  Object.assign(element("a", ""), {
    href,
    download: `${present([schedule, dispatch, String(version)]).join(" ")}.${format}`,
  }).click();
  URL.revokeObjectURL(href);
}
