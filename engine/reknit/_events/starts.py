"""When and where a run began, from whichever report tells of it."""

from reknit._events.edits import with_resources
from reknit._events.handovers import begun_by, first_crew
from reknit._events.interruptions import as_it_ran
from reknit._events.steps import runs_of
from reknit._model.ends import Ends
from reknit._model.event import Counted, Finished, Progressed, Started, Stopped
from reknit._model.parts import Activity, progress_of, with_progress
from reknit._model.progress import NOTHING_MADE, Interruption
from reknit._model.schedule import Schedule
from reknit._model.wall_clock import when
from reknit._support.errors import InputError

# A run may be faster than planned, but hardly by more than this.
_MOST_PACE = 2


def started_as_reported(schedule: Schedule, known: Activity, data: Started) -> Activity:
    run = with_resources(_anew(known), data.resource, None, schedule)
    run = run.model_copy(update={"start": data.at, "state": known.state or "running"})
    run = with_progress(run, start_guessed=False) if run.progress else run
    return begun_by(schedule, run, data.needs) if run.needs or data.needs else run


def is_old_news(known: Activity, run: Activity) -> bool:
    """A start counts unless it is of a run that was given up, or repeats one, or a later one elsewhere replaced it."""
    progress, at = progress_of(known), run.start or 0
    given_up = [time for time in (progress.restarted_at, progress.reworked_at) if time is not None]
    # Work that turns out to have finished before the breakdown was not restarted after all.
    if any(at < time and (known.state != "done" or time < (known.end or 0)) for time in given_up):
        return True
    if known.state is None or known.start is None:
        return False
    is_same_place = (known.resource, first_crew(known).needs) == (run.resource, first_crew(run).needs)
    if progress.start_guessed:
        return is_same_place and any(
            time is not None and time < at for time in (progress.remaining_at, progress.counted_at)
        )
    return at >= known.start if is_same_place else at < known.start


def interrupted_run(known: Activity, data: Counted, ends: Ends) -> Interruption | None:
    """Return the run that a breakdown ended, if the report is of that one. A counter may be read a little later."""
    run = progress_of(known).interrupted
    if known.state is not None or run is None or data.at < run.start:
        return None
    has_not_begun_anew = known.start is None or data.at <= known.start
    made = ends.work_for_pieces(known, data.good, known.quantity) if data.good and known.quantity else 0
    is_too_soon = has_not_begun_anew or made > _MOST_PACE * (data.at - run.at)
    return run if data.at <= run.at or (is_too_soon and (made > 0 or isinstance(data, Stopped))) else None


def of_a_lost_run(known: Activity, at: int) -> bool:
    progress = progress_of(known)
    given_up = [progress.restarted_at, progress.reworked_at, progress.interrupted.at if progress.interrupted else None]
    return any(at < time or (at == time and known.state is None) for time in given_up if time is not None)


def begun(schedule: Schedule, known: Activity, data: Counted, ends: Ends) -> Activity:
    """Return the activity as running at the time of a report. A start that was not reported is guessed."""
    progress, run = progress_of(known), progress_of(known).interrupted
    if known.state is None and run is not None and run.start <= data.at <= run.at:
        return as_it_ran(known, run).model_copy(update={"state": "running"})
    if (
        known.state is not None
        and data.at >= (known.start or 0)
        and not (progress.start_guessed and known.state == "done")
    ):
        return known
    if known.state is not None and not progress.start_guessed:
        at, began = when(schedule, data.at), when(schedule, known.start or 0)
        verb = "finished" if isinstance(data, Finished) else "been running"
        raise InputError(f"data.at: {known.id!r} cannot have {verb} at {at}, before its start at {began}")
    guess = with_progress(with_resources(_anew(known), None, None, schedule), start_guessed=True)
    start = _likely_start(known, data.at, _work_done(guess, data, ends))
    if progress.rest_of is not None:  # it cannot have begun before the run that it follows had ended
        ended = [other.end or 0 for other in runs_of(schedule, known) if other.state == "done" and other.id != known.id]
        start = max([start, *(end for end in ended if end <= data.at)])
    guess = guess.model_copy(update={"start": start, "state": "running"})
    return begun_by(schedule, guess, None) if progress_of(guess).crews else guess


def _anew(activity: Activity) -> Activity:
    if activity.state is not None or activity.progress is None:
        return activity
    return with_progress(activity, crews=[], interrupted=None, overdue_since=None, **NOTHING_MADE)


def _work_done(run: Activity, data: Counted, ends: Ends) -> int:
    work = ends.work(run)
    if isinstance(data, Finished):
        return work
    if isinstance(data, Progressed) and data.remaining is not None:
        return max(0, work - data.remaining)
    if not data.good or not run.quantity:
        return 0
    return work - ends.work_after(run, data.good, run.quantity)


def _likely_start(activity: Activity, at: int, work_done: int) -> int:
    """The plan is believed unless it is known to have been missed, or the report came before it."""
    by_duration, missed = at - work_done, progress_of(activity).overdue_since
    if missed is not None and missed < at:
        return max(by_duration, missed)
    if missed is None and activity.start is not None and activity.start < at:
        return activity.start
    return max(by_duration, min(0, at))
