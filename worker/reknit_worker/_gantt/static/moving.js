// Moving an activity by hand. A drag or the keys shape a draft, and letting go or Enter proposes it.

// A thinner bar is hard to hit on purpose, so a drag on it pans unless it is selected.
const LEAST_BAR_PIXELS = 8;
const [SNAP_PIXELS, STEP_PIXELS] = [6, 8];
const HINT = "Drag a bar to move it, or select it and use Shift and the arrow keys. Drag the background to pan, and scroll to zoom.";

// An activity has `durations`, one for each choice, only if its choices differ in speed.
function lengthOn(hold, row) {
  const { durations, choices } = hold.activity;
  if (!durations || hold.isNeed || row === hold.row) return hold.end - hold.start;
  return Math.ceil(durations[choices.indexOf(row)] / view.model.rows[row].speed - 1e-9); // 21 / 0.7 is above 30
}

class Mover {
  constructor(desk) {
    this.desk = desk;
    part("hint").textContent = HINT;
  }

  // A finger pans more often than it moves, so it takes only the selected bar.
  holdAt(x, y, { pointerType, shiftKey }) {
    const hold = view.model && !shiftKey && view.holdAt(x, y);
    if (!hold || hold.activity.stints.includes(hold) || !this.desk.mayChange(hold.activity)) return null;
    const isPlain = pointerType !== "touch" && (hold.end - hold.start) * view.scale >= LEAST_BAR_PIXELS;
    return isPlain || hold.activity === view.selection?.activity ? hold : null;
  }

  drag(hold, shift, x, y) {
    if (view.selection?.activity.id !== hold.activity.id) select(view.model.byId.get(hold.activity.id), false);
    const draft = view.draft ?? this.draftOf(hold), row = view.layout.bands.indexOf(view.bandAt(y));
    const start = Math.abs(shift) * view.scale < SNAP_PIXELS ? hold.start : view.clock.rounded(hold.start + shift, SNAP_PIXELS / view.scale);
    this.show({ ...draft, start, row: draft.choices.includes(row) ? row : draft.row });
    const beyond = (value, least, most) => Math.sign(value - Math.min(most, Math.max(least, value))) * 12;
    view.pan(beyond(x, view.left, view.width), beyond(y, AXIS_HEIGHT, view.height));
  }

  // Tells whether the key was for a move.
  press({ key, shiftKey }) {
    const activity = view.selection?.activity;
    if (key === "Enter" && view.draft) this.drop();
    else if (shiftKey && key.startsWith("Arrow") && activity?.place && this.desk.mayChange(activity)) this.nudge(view.draft ?? this.draftOf(activity.place), key);
    else return false;
    return true;
  }

  nudge(draft, key) {
    const step = view.clock.stepOf(STEP_PIXELS / view.scale), rows = [...draft.choices].sort((a, b) => a - b), at = rows.indexOf(draft.row);
    const [later, lower] = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[key];
    this.show({ ...draft, start: draft.start + later * step, row: rows[at + lower] ?? draft.row });
    const { row, start, end, hold } = view.draft;
    view.reveal({ row, lane: 0, start, end });
    part("hint").textContent = `${hold.activity.id} to ${view.model.rows[row].id} at ${view.clock.text(start)}. Enter previews, and Escape lets go.`;
  }

  draftOf(hold) {
    const { activity } = hold, k = activity.holds.indexOf(hold);
    return { hold, k, row: hold.row, start: hold.start, choices: k ? activity.needs[k - 1].rows : activity.choices, earliest: this.desk.present() };
  }

  show(draft) {
    const start = Math.max(draft.start, draft.earliest);
    view.draft = { ...draft, start, end: start + lengthOn(draft.hold, draft.row) };
    view.repaint();
  }

  drop() {
    const { hold, k, row, start, earliest } = view.draft ?? {};
    this.cancel();
    if (!hold || (row === hold.row && start === hold.start)) return;
    const [resource, ...needs] = hold.activity.holds.map((own, i) => view.model.rows[i === k ? row : own.row].id);
    const data = { activity: hold.activity.id, at: earliest, start, resource, ...(needs.length && { needs }) };
    this.desk.act(async () => {
      await this.desk.propose(moveOf(data, view.clock));
      part("apply")?.focus();
    });
  }

  // A new version leaves a draft as it is, and another selection ends it.
  follow(activity) {
    if (view.draft && view.draft.hold.activity.id !== activity?.id) this.cancel();
  }

  cancel() {
    view.draft = null;
    part("hint").textContent = HINT;
    view.repaint();
  }
}
