// The chart and the lists beside it, drawn from the state. The served page and the offline file share this.

import { control } from "./chart/controls.js";
import { drawLegend, drawPlantLegend } from "./chart/legend.js";
import { View } from "./chart/view.js";
import { fill, part } from "./dom.js";
import { showCautions } from "./lists/cautions.js";
import { showChanges } from "./lists/changes.js";
import { showFigures } from "./lists/figures.js";
import { search, showFound } from "./lists/found.js";
import { showOrders, showParked } from "./lists/orders.js";
import { showSelection } from "./lists/selection.js";
import { showSummary } from "./lists/summary.js";
import { matchesOf } from "./plan/matching.js";
import { selectionOf } from "./plan/model.js";
import { change, selectedActivity, shownModel, state, watch } from "./store.js";

const LISTS = [
  "found",
  "figures",
  "corrections",
  "reading",
  "edits",
  "disagreements",
  "summary",
  "forecasts",
  "orders",
  "breaches",
  "parked",
  "changes",
];

/** @param {string} id */
const canvasPart = (id) => /** @type {HTMLCanvasElement} */ (part(id));

export const view = new View(canvasPart("chart"), (activity) => change({ selected: activity?.id ?? null }));

// A `desk` adds the ways to change the plan.
/** @param {Desk} [desk] */
export function startViewer(desk) {
  watch(["stored", "proposal"], showModel);
  watch(
    ["stored", "proposal", "version"],
    () => view.model && showSummary(view.model, desk?.actionsOnVersion(view.model) ?? []),
  );
  watch(["stored", "proposal", "search"], showMatches);
  watch(["stored", "proposal", "selected", "version"], () => showSelected(desk));
  watch(["stored", "proposal", "focus"], showFocus);
  watch(
    ["stored", "proposal", "figures", "open"],
    () => view.model && showFigures(view.model, view.model.figures ?? state.figures),
  );
  watch(["selected"], () => part("selection").scrollTo(0, 0));
  bindTools();
  control(view, desk?.mover);
  drawLegend(canvasPart("legend"));
  // A canvas has no elements, so this is how a test finds a bar.
  Object.assign(globalThis, { view });
}

/** @param {string} name */
export function entitle(name) {
  part("name").textContent = name;
  document.title = `${name} \u00b7 Reknit`;
}

function showModel() {
  const model = shownModel();
  if (model === view.model) return;
  if (model) drawPlantLegend(canvasPart("crew-legend"), model);
  view.show(model);
  if (!model) return LISTS.forEach((id) => fill(id));
  part("only-spare").hidden = !model.forks.length;
  for (const show of [showCautions, showOrders, showParked, showChanges]) show(model);
}

function showMatches() {
  const matches = view.model && matchesOf(view.model, state.search);
  view.matches = matches && new Set(matches.activities);
  showFound(view.model, matches);
  view.repaint();
}

/** @param {Desk} [desk] */
function showSelected(desk) {
  const activity = selectedActivity();
  view.selection = activity && selectionOf(view.model, activity);
  desk?.mover.follow(activity);
  showSelection(view.model, view.selection, activity && desk ? desk.actionsOn(activity) : []);
  view.repaint();
}

// A link's selection waits here for its chart.
function showFocus() {
  if (!state.focus || !view.model) return;
  const { activity, row, hold } = state.focus;
  const found = view.model.byId.get(activity);
  const place = hold ?? found?.place ?? found?.ghost;
  if (place) view.reveal(place);
  if (row !== undefined) view.revealRow(row);
  change({ focus: null });
}

function bindTools() {
  const tools = {
    "zoom-in": () => view.zoom(1.6),
    "zoom-out": () => view.zoom(1 / 1.6),
    "fit-all": () => view.fitAll(),
    "fit-changes": () => view.fitChanges(),
  };
  for (const [id, action] of Object.entries(tools)) part(id).onclick = () => view.model && action();
  for (const id of ["search", "filter"]) part(id).oninput = () => search(false);
  part("search").onkeydown = ({ key }) => {
    if (key !== "Enter") return;
    search(true);
    view.canvas.focus();
  };
  part("open-figures").onclick = () => {
    change({ open: { ...state.open, figures: true } });
    part("figures").scrollIntoView({ block: "nearest" });
  };
}
