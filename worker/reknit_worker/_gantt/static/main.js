const view = new View(part("chart"), (activity) => select(activity, false));
const embedded = JSON.parse(part("data").textContent);
const desk = embedded ? null : new Desk();

function select(activity, reveal = true) {
  const isAnother = activity?.id !== view.selection?.activity.id;
  view.selection = activity ? selectionOf(view.model, activity) : null;
  desk?.mover.follow(activity);
  showSelection(view.model, view.clock, view.selection, activity && desk ? desk.actionsOn(activity) : []);
  const place = activity?.place ?? activity?.ghost;
  if (place && reveal) view.reveal(place);
  if (isAnother) part("selection").scrollTop = 0;
  view.repaint();
}

function display(chart, keepPosition, actions = []) {
  const model = indexChart(chart), selected = view.selection?.activity.id;
  drawPlantLegend(part("crew-legend"), model);
  view.show(model, keepPosition);
  entitle(model.id);
  showOutcome(model, view.clock, actions);
  view.matches = showFound(model, view.clock);
  select(model.byId.get(selected), false);
  return model;
}

function entitle(name) {
  part("name").textContent = name;
  document.title = `${name} \u00b7 Reknit`;
}

const actions = { "zoom-in": () => view.zoom(1.6), "zoom-out": () => view.zoom(1 / 1.6), "fit-all": () => view.fitAll(), "fit-changes": () => view.fitChanges() };
for (const [id, action] of Object.entries(actions)) part(id).addEventListener("click", () => view.model && action());
for (const id of ["search", "filter"]) part(id).addEventListener("input", () => view.model && search(false));
part("search").addEventListener("keydown", ({ key }) => {
  if (key !== "Enter" || !view.model) return;
  search(true);
  view.canvas.focus();
});
control(view, desk?.mover);
drawLegend(part("legend"));
if (embedded) display(embedded, false);
else desk.start();
