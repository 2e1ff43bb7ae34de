const view = new View(part("chart"), (activity) => select(activity, false));

function select(activity, reveal = true) {
  view.selection = activity ? selectionOf(view.model, activity) : null;
  showSelection(view.model, view.clock, view.selection, (hold) => view.reveal(hold));
  const place = activity?.place ?? activity?.ghost;
  if (place && reveal) view.reveal(place);
  if (activity) part("selection").scrollIntoView({ block: "nearest" });
  view.repaint();
}

function display(chart, keepPosition) {
  const model = indexChart(chart), selected = view.selection?.activity.id;
  drawPlantLegend(part("crew-legend"), model);
  view.show(model, keepPosition);
  part("name").textContent = model.id;
  document.title = `${model.id} \u00b7 Reknit`;
  showOutcome(model, view.clock, select);
  select(model.byId.get(selected), false);
  return model;
}

function find(text) {
  const wanted = text.trim().toLowerCase();
  const starts = (activity) => activity.id.toLowerCase().startsWith(wanted);
  select(wanted ? view.model.byId.get(text) ?? view.model.byOrder.get(text)?.[0] ?? view.model.activities.find(starts) : undefined);
}

const actions = { "zoom-in": () => view.zoom(1.6), "zoom-out": () => view.zoom(1 / 1.6), "fit-all": () => view.fitAll(), "fit-changes": () => view.fitChanges() };
for (const [id, action] of Object.entries(actions)) part(id).addEventListener("click", () => view.model && action());
part("search").addEventListener("input", (event) => view.model && find(event.target.value));
drawLegend(part("legend"));

const embedded = JSON.parse(part("data").textContent);
if (embedded) display(embedded, false);
else new Live(display);
