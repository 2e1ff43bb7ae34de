"""The floor reports a start or a finish: perhaps late, twice, or before the report that should have come first."""

from reknit._events.edits import activity_with_id, with_activity, with_resources
from reknit._events.forecasts import expected_end, forecasts
from reknit._events.late_news import held_up_by
from reknit._events.situation import Effect
from reknit._model.event import Finished, Started
from reknit._model.outcome import placement_of
from reknit._model.parts import BREAKDOWN, Activity, Downtime, Progress, held_throughout, is_partial, work_on
from reknit._model.schedule import Schedule
from reknit._model.wall_clock import when
from reknit._problem.plant_tables import ends_of
from reknit._support.errors import InputError


def start(data: Started, schedule: Schedule) -> Effect:
    known = activity_with_id(schedule, data.activity)
    run = with_resources(known, data.resource, data.needs, schedule).model_copy(update={"start": data.at})
    if known.state == "done" and known.end is not None and data.at > known.end:
        at, finish = when(schedule, data.at), when(schedule, known.end)
        raise InputError(f"data.at: {known.id!r} cannot have started at {at}, since it finished at {finish}")
    if _is_old_news(known, run):
        return schedule, set()
    progress = known.progress and known.progress.changed(overdue_since=None, start_guessed=False)
    run = run.model_copy(update={"state": known.state or "running", "progress": progress})
    if run.state == "done":
        return with_activity(schedule, run), set()
    ends = ends_of(schedule)
    if stoppages := _stoppages(schedule, run, data.at, expected_end(run, ends)):
        if any(down.end is None for down in stoppages):  # it can no longer finish, so it has to start again anyway
            return schedule, set()
        run = run.model_copy(update={"interruptible": True})
    reported = with_activity(schedule, run.model_copy(update={"end": data.at}))
    end = forecasts(reported, [run], ends)[run.id]
    reported = with_activity(schedule, run.model_copy(update={"end": end}))
    old_end = data.at if known.end is None else known.end
    return reported, held_up_by(reported, run, old_end) if end > max(old_end, schedule.now) else set()


def finish(data: Finished, schedule: Schedule) -> Effect:
    known = activity_with_id(schedule, data.activity)
    progress = known.progress or Progress()
    if progress.reworked_at is not None and data.at <= progress.reworked_at:
        return schedule, set()
    if known.state is None or progress.start_guessed:
        guess = {
            "start": _likely_start(known, data.at),
            "progress": progress.changed(overdue_since=None, start_guessed=True),
        }
        run = with_resources(known, None, None, schedule).model_copy(update=guess)
    elif data.at < (known.start or 0):
        at, began = when(schedule, data.at), when(schedule, known.start or 0)
        raise InputError(f"data.at: {known.id!r} cannot have finished at {at}, before its start at {began}")
    else:
        run = known
    if known.state == "done" and data.at >= (known.end or 0):  # of two reports, the later is the repeat
        return schedule, set()
    return with_activity(schedule, run.model_copy(update={"state": "done", "end": data.at})), set()


def _is_old_news(known: Activity, run: Activity) -> bool:
    """A start counts unless it is of a run that was given up, or repeats one, or a later one elsewhere replaced it."""
    progress, at = known.progress or Progress(), run.start or 0
    given_up = [time for time in (progress.restarted_at, progress.reworked_at) if time is not None]
    # Work that turns out to have finished before the breakdown was not restarted after all.
    if any(at < time and (known.state != "done" or time < (known.end or 0)) for time in given_up):
        return True
    old, new = placement_of(known), placement_of(run)
    if known.state is None or progress.start_guessed or old is None or new is None:
        return False
    return at >= old.start if (old.resource, old.needs) == (new.resource, new.needs) else at < old.start


def _stoppages(schedule: Schedule, run: Activity, since: int, end: int) -> list[Downtime]:
    """Return the breakdowns that caught the run before its start was known."""
    held = held_throughout(run)
    return [
        down
        for resource in schedule.resources
        for down in (resource.unavailable if resource.id in held else ())
        if down.reason == BREAKDOWN and not is_partial(down.units, resource)
        if since < down.start < end and down.start <= schedule.now
    ]


def _likely_start(activity: Activity, end: int) -> int:
    """The plan is believed unless it is known to have been missed, or the finish came before it."""
    by_duration = end - work_on(activity, activity.resource or activity.resources[0])
    missed = (activity.progress or Progress()).overdue_since
    if missed is not None and missed < end:
        return max(by_duration, missed)
    if missed is None and activity.start is not None and activity.start < end:
        return activity.start
    return max(by_duration, min(0, end))
