// Moving an activity by hand. A drag or the keys shape a draft, and letting go or Enter proposes it.

import { AXIS_HEIGHT } from "../chart/layout.js";
import { fill, part } from "../dom.js";
import { hasStarted } from "../plan/model.js";
import { firstFew } from "../plan/words.js";
import { change, previewModel, selectedActivity, state } from "../store.js";
import { isOnAnEarlierVersion } from "./navigation.js";
import { attempt, notify } from "./notices.js";
import { presentOf } from "./present.js";
import { isBeingSent, propose } from "./proposal.js";
import { eventWish } from "./wishes.js";

// A thinner bar is hard to hit on purpose, so a drag on it pans unless it is selected.
const LEAST_BAR_PIXELS = 8;

const [SNAP_PIXELS, STEP_PIXELS] = [6, 8];

const HINT =
  "Drag a bar to move it, or select it and use Shift and the arrow keys. Drag the rest to pan, and scroll to zoom.";

const ARROWS = new Map(Object.entries({ ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }));

// An activity has `durations`, one for each choice, only if its choices differ in speed.
/** @param {Model} model @param {Hold} hold @param {number} row */
function lengthOn(model, hold, row) {
  const { durations, choices } = hold.activity;
  if (!durations || hold.isNeed || row === hold.row) return hold.end - hold.start;
  return Math.ceil(durations[choices.indexOf(row)] / model.rows[row].speed - 1e-9); // 21 / 0.7 is above 30
}

// A preview's places are not real yet, so only its own activity can be moved again.
/** @param {Hold} hold */
function whyImmovable(hold) {
  const { activity } = hold;
  const preview = previewModel();
  if (hasStarted(activity)) return `${activity.id} has started, so it cannot be moved.`;
  if (activity.stints.includes(hold)) return "A stint follows from the team's work, and cannot be moved by itself.";
  if (isOnAnEarlierVersion()) return "This is an earlier version. Go to the latest to move work.";
  const isItsOwn =
    preview?.eventType === "reknit.activity.moved" && preview.facts.activity === activity.id && !isBeingSent();
  return state.proposal && !isItsOwn ? "Apply or discard the preview before you move other work." : null;
}

export class Mover {
  /** @param {View} view */
  constructor(view) {
    this.view = view;
    fill("hint", HINT);
  }

  // A finger pans more often than it moves, so it takes only the selected bar.
  /** @param {number} x @param {number} y @param {PointerEvent} event */
  holdAt(x, y, { pointerType, shiftKey }) {
    const { view } = this;
    const hold = view.model && !shiftKey && view.holdAt(x, y);
    if (!hold) return null;
    const isPlain = pointerType !== "touch" && (hold.end - hold.start) * view.scale >= LEAST_BAR_PIXELS;
    return isPlain || hold.activity.id === state.selected ? hold : null;
  }

  /** @param {Hold} hold */
  canMove(hold) {
    return Boolean(hold) && !whyImmovable(hold);
  }

  // A drag on finished work is mostly meant to pan.
  /** @param {Hold} hold */
  explain(hold) {
    if (hold.activity.kind === "done" && hold.activity.id !== state.selected) fill("hint", whyImmovable(hold));
    else notify(whyImmovable(hold));
  }

  /** @param {Hold} hold @param {number} shift @param {number} x @param {number} y */
  drag(hold, shift, x, y) {
    const { view } = this;
    change({ selected: hold.activity.id });
    const draft = view.draft ?? this.draftOf(hold);
    const row = view.layout.bands.indexOf(view.bandAt(y));
    const start =
      Math.abs(shift) * view.scale < SNAP_PIXELS
        ? hold.start
        : view.clock.rounded(hold.start + shift, SNAP_PIXELS / view.scale);
    const isAllowed = draft.choices.includes(row);
    const names = firstFew(draft.choices.map((choice) => view.model.rows[choice].id));
    const refusal =
      isAllowed || row < 0 ? null : `${hold.activity.id} cannot use ${view.model.rows[row].id}, only ${names}.`;
    this.show({ ...draft, start, row: isAllowed ? row : draft.row, refusal });
    /** @type {(value: number, least: number, most: number) => number} */
    const beyond = (value, least, most) => Math.sign(value - Math.min(most, Math.max(least, value))) * 12;
    view.pan(beyond(x, view.left, view.width), beyond(y, AXIS_HEIGHT, view.height));
  }

  // Tells whether the key was for a move.
  /** @param {KeyboardEvent} event */
  press({ key, shiftKey }) {
    const place = selectedActivity()?.place;
    if (key === "Enter" && this.view.draft) this.drop();
    else if (!shiftKey || !ARROWS.has(key) || !place) return false;
    else if (this.canMove(place)) this.nudge(this.view.draft ?? this.draftOf(place), ARROWS.get(key));
    else this.explain(place);
    return true;
  }

  /** @param {Draft} draft @param {number[]} arrow */
  nudge(draft, [later, lower]) {
    const { view } = this;
    const step = view.clock.stepOf(STEP_PIXELS / view.scale);
    const rows = [...draft.choices].sort((a, b) => a - b);
    this.show({ ...draft, start: draft.start + later * step, row: rows[rows.indexOf(draft.row) + lower] ?? draft.row });
    const { row, start, end, hold } = view.draft;
    view.reveal({ row, lane: 0, start, end });
    const where = `${view.model.rows[row].id} at ${view.clock.text(start)}`;
    fill("hint", `${hold.activity.id} to ${where}. Enter previews, and Escape lets go.`);
  }

  /** @param {Hold} hold @returns {Draft} */
  draftOf(hold) {
    const { activity, row, start, end } = hold;
    const k = activity.holds.indexOf(hold);
    return {
      hold,
      k,
      row,
      start,
      end,
      choices: k ? activity.needs[k - 1].rows : activity.choices,
      earliest: presentOf(state.stored),
    };
  }

  /** @param {Draft} draft */
  show(draft) {
    const start = Math.max(draft.start, draft.earliest);
    this.view.draft = {
      ...draft,
      start,
      end: start + lengthOn(this.view.model, draft.hold, draft.row),
      isHeldBack: start > draft.start,
    };
    this.view.repaint();
  }

  drop() {
    const { draft, model } = this.view;
    this.cancel();
    if (!draft) return;
    const { hold, k, row, start, earliest, refusal, isHeldBack } = draft;
    const tooEarly = isHeldBack
      ? `${hold.activity.id} cannot start before now, which is ${model.clock.text(earliest)}.`
      : null;
    if (refusal || (row === hold.row && start === hold.start)) return notify(refusal ?? tooEarly);
    const [resource, ...needs] = hold.activity.holds.map((own, i) => model.rows[i === k ? row : own.row].id);
    const data = { activity: hold.activity.id, at: earliest, start, resource, ...(needs.length && { needs }) };
    void attempt(async () => {
      if (!(await propose(eventWish(state.stored, "activity.moved", data)))) return;
      notify(tooEarly);
      part("apply").focus();
    });
  }

  // A new version leaves a draft as it is, and another selection ends it.
  /** @param {Activity} activity */
  follow(activity) {
    if (this.view.draft && this.view.draft.hold.activity.id !== activity?.id) this.cancel();
  }

  cancel() {
    this.view.draft = null;
    fill("hint", HINT);
    this.view.repaint();
  }
}
