// What to know before trusting a plan: changed downtime, disputes with an export, ends that are only forecasts, and passed soft limits.

function showCautions(model, clock) {
  const { corrections = [], breaches = [], disagreements = [] } = model.outcome;
  const isOpen = ({ forecast, end }) => forecast && end > model.now;
  const forecasts = model.rows.flatMap((row) => row.outages.filter(isOpen).map((outage) => [row, outage]));
  const show = (id, title, items, line) => fill(id,
    items.length > 0 && element("h2", "", `${title}: ${number(items.length)}`), ...listed(items, line, MOST_ORDERS));
  show("corrections", "Downtime changed", corrections, (correction) => correctionLine(model, clock, correction));
  show("disagreements", "Export and floor disagree", disagreements, ({ message }) => element("p", "", plainly(message)));
  show("forecasts", "Forecast returns", forecasts, ([row, outage]) =>
    lineButton(titleOf(row), "", downText(outage, clock), () => view.revealRow(model.rowIndex.get(row.id))));
  show("breaches", "Soft limits passed", [...breaches].sort((a, b) => b.cost - a.cost), (breach) =>
    breachLine(model, clock, breach));
}

function correctionLine(model, clock, { resource, before, after }) {
  const row = model.rowIndex.get(resource);
  const texts = element("span", "",
    element("span", "remark", `Was: ${withNote(downText(before, clock), before.note)}`),
    after && element("span", "remark", `Now: ${withNote(downText(after, clock), after.note)}`));
  return lineButton(titleOf(model.rows[row]), after ? "" : "called off", texts, () => view.revealRow(row));
}

function breachLine(model, clock, { order: id, predecessor, successor, excess, cost }) {
  const order = model.orders.get(id), amount = `${clock.length(excess)} over`, price = `costs ${number(cost)}`;
  if (order) {
    const detail = `Ends after its deadline, ${clock.text(order.deadline)}; ${price}`;
    return lineButton(`Order ${labelOf(order)}`, amount, detail, () => select(decisiveStep(order.members)));
  }
  const title = `${predecessor} \u2192 ${successor}`;
  return lineButton(title, amount, `The wait is too long; ${price}`, () => select(model.byId.get(successor)));
}
