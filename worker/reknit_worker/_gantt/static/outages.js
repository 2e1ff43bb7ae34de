// Downtime in words. An outage has the fields of a schedule's downtime.

const outagesOf = ({ breakdowns, reductions }) => [
  ...reductions.map(([start, end, units, , forecast]) => ({ start, end, units, forecast })),
  ...breakdowns.map(([start, end, forecast]) => ({ start, end, forecast })),
];

// `say` turns a time into text.
function untilText({ end, forecast }, say) {
  if ((end ?? null) === null) return "until further notice";
  return forecast ? `until about ${say(end)}, by the forecast` : `until ${say(end)}`;
}

function downText(outage, clock) {
  const { start, units } = outage, until = untilText(outage, (end) => clock.text(end, start));
  return `${units ? `${unitsText(units)} down` : "Down"} from ${clock.text(start)} ${until}`;
}

function downUntilText(row, outage, clock, name = row.id) {
  const noted = row.notes?.findLast(({ start, end }) => start === outage.start && end === outage.end);
  return withNote(`${isDownText(name, outage.units)} ${untilText(outage, clock.soon)}`, noted?.note);
}

// The last outage that a hold runs into, or nothing.
function outageText(model, clock, { row, start, end }, name = model.rows[row].id) {
  const outage = model.rows[row].outages.findLast((down) => down.start <= end && start < (down.end ?? Infinity));
  return outage ? downUntilText(model.rows[row], outage, clock, name) : "";
}

// For a tooltip. Without a note or a forecast, the chart itself says all.
function downtimeHints(row, time, clock) {
  const forecasts = row.outages.filter(({ start, end, forecast }) => forecast && start <= time && time < end);
  const noted = notedDowntime(row, time, time).filter(({ forecast }) => !forecast);
  return [
    ...forecasts.map((outage) => downUntilText(row, outage, clock)),
    ...noted.map(({ units, note }) => withNote(isDownText(row.id, units), note)),
  ];
}
