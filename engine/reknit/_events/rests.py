"""Cutting a run short, and putting that right when a better count comes."""

from reknit._events.activities import with_new_length
from reknit._events.edits import with_activity
from reknit._events.late_news import downstream
from reknit._events.shortfalls import within_supply
from reknit._events.situation import Effect
from reknit._events.steps import another_run, followed_by, not_followed_by
from reknit._model.ends import Ends
from reknit._model.parts import Activity, progress_of, with_progress
from reknit._model.quantities import as_one, durations_for, share_of, with_quantity
from reknit._model.schedule import Schedule
from reknit._problem.plant_tables import ends_of, work_of

# A run that was cut short is not done, even if its time was up.
_LEAST_LEFT = 0.05


def cut_short(schedule: Schedule, run: Activity, at: int) -> Effect:
    """End a started run at that time, and add what is left of it as new work."""
    good, (left, whole) = progress_of(run).good, time_left(run, at, ends_of(schedule))
    done = with_progress(run, remaining=None, remaining_at=None).model_copy(update={"state": "done", "end": at})
    rest = another_run(schedule, run, is_remade=False)
    if run.quantity is None or (run.quantity == 0 and good is None):
        rest = rest.model_copy(update=durations_for(run, left, whole))
    else:
        lacking = share_of(run.quantity, left, whole) if good is None else run.quantity - good
        if lacking <= 0:
            return Effect(with_activity(schedule, done))
        done, rest = with_quantity(done, run.quantity - lacking), with_quantity(rest, lacking)
    schedule = followed_by(with_activity(schedule, with_progress(done, rest=rest.id)), run, rest)
    return within_supply(Effect(schedule, downstream(schedule, {rest.id}, run.start or 0), altered={rest.id}), run)


def open_rest(schedule: Schedule, run: Activity) -> Activity | None:
    """Return the last run that came of cutting this one, unless that is done or gone."""
    index, seen = work_of(schedule).activities.index, {run.id}
    while (name := progress_of(run).rest) is not None and name in index and name not in seen:
        run = schedule.activities[index[name]]
        seen.add(name)
    return run if len(seen) > 1 and run.state != "done" else None


def recounted(schedule: Schedule, run: Activity) -> Effect:
    """Move pieces between a run that was cut short and its rest, until the run has its `good` ones."""
    good, rest = progress_of(run).good, open_rest(schedule, run)
    if good is None or run.quantity is None or rest is None or rest.quantity is None or good == run.quantity:
        return Effect(with_activity(schedule, run))
    lacking = max(0, run.quantity + rest.quantity - good)
    if lacking == 0 and (rejoined := without_its_rest(schedule, run)) is not None:
        return rejoined
    schedule = with_activity(schedule, as_one([run, rest], run.quantity + rest.quantity - lacking))
    return with_new_length(schedule, rest, as_one([rest, run], lacking))._replace(altered={rest.id})


def without_its_rest(schedule: Schedule, run: Activity) -> Effect | None:
    """The run turns out to have made all that it will. Return None if the floor has begun the rest."""
    rest = open_rest(schedule, run)
    if rest is None or rest.state is not None or rest.id != progress_of(run).rest:
        return None
    whole = run if run.quantity is None else as_one([run, rest], run.quantity + (rest.quantity or 0))
    whole = with_progress(whole, rest=None, missing=progress_of(run).missing + progress_of(rest).missing)
    return Effect(not_followed_by(with_activity(schedule, whole), whole, rest), removed=[rest])


def time_left(run: Activity, at: int, ends: Ends) -> tuple[int, int]:
    """Return the working time that is left and the whole of it, both without the fixed part."""
    whole = max(1, ends.work_for_pieces(run, 1, 1))
    left = ends.work_left(run, at)
    return min(whole, left if left > 0 else max(1, int(_LEAST_LEFT * whole))), whole
