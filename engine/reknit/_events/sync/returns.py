"""A step comes back whose rest was taken out, by an export that lacked it or by a cancellation."""

from reknit._events.edits import with_activity
from reknit._events.rests import time_left
from reknit._events.shortfalls import within_supply
from reknit._events.situation import Effect
from reknit._events.steps import another_run, followed_by, runs_of
from reknit._events.sync.ledger import Ledger
from reknit._events.sync.work import MergedWork
from reknit._model.parts import Activity, progress_of, with_progress
from reknit._model.quantities import durations_for, pieces_wanted, step_of, with_quantity
from reknit._model.schedule import Schedule
from reknit._problem.plant_tables import ends_of, work_of


def with_rests_again(schedule: Schedule, work: MergedWork, ledger: Ledger) -> Effect:
    """A run that was cut short is still there, so its step does not count as new. A shortfall upstream counts too."""
    index, cancelled = work_of(schedule).activities.index, {order.id for order in schedule.orders if order.cancelled}
    cut = [run for run in schedule.activities if run.progress and run.progress.rest and run.progress.rest not in index]
    added = set()
    for run in (run for run in cut if step_of(run) in work.rows and run.order not in cancelled):
        if (rest := _rest_of(schedule, run, work)) is not None:
            schedule = followed_by(with_activity(schedule, with_progress(run, rest=rest.id)), run, rest)
            ledger.added("activities", rest.id)
            added.add(rest.id)
    effect, short = Effect(schedule, altered=added), {a.order for a in schedule.activities if progress_of(a).missing}
    for activity in (activity for activity in work.added if activity.order in short and activity.order is not None):
        effect = within_supply(effect, activity)
    return effect


def _rest_of(schedule: Schedule, run: Activity, work: MergedWork) -> Activity | None:
    step, own = work.rows[step_of(run)], work.rows.get(progress_of(run).rest or "")
    if (own or step).state == "done":
        return None
    rest = another_run(schedule, run, is_remade=False)
    if run.quantity is None:
        return rest.model_copy(update=durations_for(run, *time_left(run, run.end or 0, ends_of(schedule))))
    lacking = (own.quantity or 0) if own else (step.quantity or 0) - pieces_wanted(runs_of(schedule, run))
    if lacking <= 0:
        return None
    if run.quantity == 0 and step.quantity and step.duration is not None:  # the run has no rate to go by
        rest = rest.model_copy(update=step.model_dump(include={"quantity", "duration", "durations"}))
    return with_quantity(rest, lacking)
