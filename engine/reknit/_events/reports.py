"""The floor reports on a run: perhaps late, twice, or before the report that should have come first."""

from reknit._events.counts import counted, refuse_an_absurd_count
from reknit._events.edits import activity_with_id, with_activity
from reknit._events.forecasts import forecasts
from reknit._events.handovers import handed_over
from reknit._events.interruptions import as_it_ran, interrupted
from reknit._events.late_news import held_up_by, shut_out_by_a_late_start
from reknit._events.rests import cut_short, open_rest, recounted, without_its_rest
from reknit._events.shortfalls import fall_short
from reknit._events.situation import Effect
from reknit._events.starts import begun, interrupted_run, is_old_news, of_a_lost_run, started_as_reported
from reknit._model.ends import Ends, expected_end
from reknit._model.event import Counted, Finished, Progressed, Started, Stopped
from reknit._model.parts import BREAKDOWN, Activity, Downtime, held_throughout, is_partial, progress_of, with_progress
from reknit._model.progress import Interruption
from reknit._model.schedule import Schedule
from reknit._model.wall_clock import when
from reknit._problem.plant_tables import ends_of
from reknit._support.constants import LAST_TIME, NEVER
from reknit._support.errors import InputError


def start(data: Started, schedule: Schedule) -> Effect:
    known = activity_with_id(schedule, data.activity)
    run = started_as_reported(schedule, known, data)
    if known.state == "done" and data.at > (known.end or 0):
        raise _over_already(schedule, known, "started", data.at)
    if is_old_news(known, run):
        return Effect(schedule)
    return Effect(with_activity(schedule, run)) if run.state == "done" else _running(schedule, known, run, data.at)


def progress(data: Progressed, schedule: Schedule) -> Effect:
    known, ends = activity_with_id(schedule, data.activity), ends_of(schedule)
    refuse_an_absurd_count(schedule, known, data)
    if known.state == "done":
        return _after_the_end(schedule, known, data)
    if (old := interrupted_run(known, data, ends)) is not None:
        return _split_after_all(schedule, known, old, data)
    if of_a_lost_run(known, data.at):
        return Effect(schedule)
    run = counted(begun(schedule, known, data, ends), data)
    if data.needs is not None:
        run = handed_over(schedule, run, data.at, data.needs)
    return _running(schedule, known, with_the_time_left(run, data, ends), data.at)


def stop(data: Stopped, schedule: Schedule) -> Effect:
    known, ends = activity_with_id(schedule, data.activity), ends_of(schedule)
    refuse_an_absurd_count(schedule, known, data)
    if known.state == "done":
        is_sooner = progress_of(known).rest is not None and (known.start or 0) <= data.at < (known.end or 0)
        return _after_the_end(schedule, known.model_copy(update={"end": data.at}) if is_sooner else known, data)
    if (old := interrupted_run(known, data, ends)) is not None:
        return _split_after_all(schedule, known, old, data)
    if of_a_lost_run(known, data.at):
        return Effect(schedule)
    run = counted(begun(schedule, known, data, ends), data)
    cut = cut_short(schedule, run, data.at)
    return cut._replace(lost={*cut.lost, *_held_up(cut.schedule, known, run, data.at)} - {run.id})


def finish(data: Finished, schedule: Schedule) -> Effect:
    known, effect = activity_with_id(schedule, data.activity), Effect(schedule)
    refuse_an_absurd_count(schedule, known, data)
    reworked_at = progress_of(known).reworked_at
    if reworked_at is not None and data.at <= reworked_at:
        return effect
    if open_rest(schedule, known) is not None:
        # A count from that very tick says that pieces are missing, and a bare finish does not say otherwise.
        is_the_stop = data.at == known.end and data.good is None and _has_its_count(known)
        if data.at > (known.end or 0) or is_the_stop or (rejoined := without_its_rest(schedule, known)) is None:
            return _after_the_end(schedule, known, data)
        effect = rejoined  # the finish was overtaken by whatever cut the run short
        schedule, known = effect.schedule, activity_with_id(effect.schedule, known.id)
    elif known.state == "done" and data.at >= (known.end or 0) and _has_its_count(known):  # the later is the repeat
        return Effect(with_activity(schedule, counted(known, data.model_copy(update={"good": None}))))
    end = min(data.at, known.end or 0) if known.state == "done" else data.at
    run = known if known.state == "done" and end == known.end else begun(schedule, known, data, ends_of(schedule))
    run = finished(run, data, end)
    schedule = with_activity(schedule, run)
    lost = _held_up(schedule, known, run, end)
    if data.good is not None and data.good < (run.quantity or 0):
        short = fall_short(schedule, run, data.good, data.on_shortfall == "remake", lost)
        return short._replace(removed=effect.removed)
    return Effect(schedule, lost, effect.removed)


def finished(run: Activity, data: Finished, end: int) -> Activity:
    run = with_progress(counted(run, data), remaining=None, remaining_at=None)
    if data.good is not None:
        run = with_progress(run, good=data.good, counted_at=data.at)
    return run.model_copy(update={"state": "done", "end": end})


def _running(schedule: Schedule, known: Activity, run: Activity, at: int) -> Effect:
    ends = ends_of(schedule)
    is_news = known.state is None or run.start != known.start
    if is_news and (stops := stoppages(schedule, run, at, expected_end(run, ends))):
        if (since := min((down.start for down in stops if down.end is None), default=None)) is not None:
            if progress_of(run).good:
                return cut_short(schedule, run, since)
            given_up = interrupted(with_progress(known, restarted_at=since), run, since, is_resumable=True)
            return Effect(schedule if known.state else with_activity(schedule, given_up))
        run = run.model_copy(update={"interruptible": True})
    end = expected_end(run, ends)
    if end <= schedule.now:
        end = forecasts(with_activity(schedule, run.model_copy(update={"end": at})), [run], ends)[run.id]
    run = run.model_copy(update={"end": end})
    schedule = with_activity(schedule, run)
    return Effect(schedule, held_up_by_a_report(schedule, known, run, at))


def held_up_by_a_report(schedule: Schedule, known: Activity, run: Activity, at: int) -> set[str]:
    """`run` has its end or its forecast, and `known` is the activity from before the report."""
    is_late = known.start is None or (run.start or 0) > known.start
    shut_out = shut_out_by_a_late_start(schedule, run) - {run.id} if is_late else set()
    if run.state == "done":
        return shut_out | _held_up(schedule, known, run, run.end or 0)
    if (run.end or 0) > max(known.end or 0, schedule.now) or run.needs != known.needs:
        return shut_out | _held_up(schedule, known, run, NEVER, at)
    return shut_out | _held_up(schedule, known, run, at) if at > (run.start or 0) else shut_out


def _held_up(schedule: Schedule, known: Activity, run: Activity, until: int, at: int | None = None) -> set[str]:
    """Return what the plan began behind the run, though that went on `until` then. `at` is the time of its report."""
    if schedule.tracking == "reported":
        return set()
    old_end = (run.start or 0) if known.end is None else known.end
    if known.state == "running":  # its end has followed the clock, while the work behind it stayed
        old_end = min(old_end, expected_end(known, ends_of(schedule)))
    lost = held_up_by(schedule, run, old_end, until)
    # A new crew cannot have begun other work.
    if at is not None and at > (run.start or 0) and run.needs != known.needs:
        lost |= held_up_by(schedule, run, at, until)
    return lost


def with_the_time_left(run: Activity, data: Progressed, ends: Ends) -> Activity:
    progress, remaining = progress_of(run), data.remaining
    if remaining is None and run.quantity and (progress.counted_at, progress.good) == (data.at, data.good):
        remaining = min(LAST_TIME, ends.work_after(run, data.good or 0, run.quantity))
        if data.good == 0:  # it may still be setting up
            remaining = max(remaining, ends.work_left(with_progress(run, remaining=None), data.at))
    if remaining is None or (progress.remaining_at is not None and data.at < progress.remaining_at):
        return run
    if data.at + remaining > LAST_TIME:
        raise InputError(f"data.remaining: {run.id!r} would last beyond {LAST_TIME}, the largest time")
    return with_progress(run, remaining=remaining, remaining_at=data.at)


def _split_after_all(schedule: Schedule, known: Activity, old: Interruption, data: Progressed | Stopped) -> Effect:
    """Had the report come in time, the breakdown would have split the run."""
    if isinstance(data, Progressed) and not (data.good and known.quantity):
        return Effect(schedule)
    run = counted(as_it_ran(known, old).model_copy(update={"state": "running"}), data)
    return cut_short(schedule, run, min(data.at, old.at) if isinstance(data, Stopped) else old.at)


def _after_the_end(schedule: Schedule, known: Activity, data: Counted) -> Effect:
    """A later total is the better one, even if it was read off after the run was cut short."""
    is_later = data.at > (known.end or 0)
    if open_rest(schedule, known) is not None:
        if is_later and not isinstance(data, Stopped) and data.good is None and data.scrap is None:
            raise _over_already(schedule, known, "finished" if isinstance(data, Finished) else "been running", data.at)
        return recounted(schedule, counted(known, data))
    if progress_of(known).rest is None and _has_its_count(known):
        data = data.model_copy(update={"good": None})
    run = counted(known, data)
    good, is_final = progress_of(run).good, is_later or (isinstance(data, Stopped) and data.at == known.end)
    if is_final and good is not None and good == data.good and good < (run.quantity or 0):
        return fall_short(schedule, run, good, remakes=False, lost=frozenset())
    return Effect(with_activity(schedule, run))


def _has_its_count(done: Activity) -> bool:
    counted_at = progress_of(done).counted_at
    return counted_at is not None and counted_at >= (done.end or 0)


def _over_already(schedule: Schedule, done: Activity, verb: str, at: int) -> InputError:
    end, rest = when(schedule, done.end or 0), open_rest(schedule, done)
    why = f"it finished at {end}" if rest is None else f"it was cut short at {end}; report on its rest, {rest.id!r}"
    return InputError(f"data.at: {done.id!r} cannot have {verb} at {when(schedule, at)}, since {why}")


def stoppages(schedule: Schedule, run: Activity, since: int, end: int) -> list[Downtime]:
    """Return the breakdowns that caught the run before its start was known."""
    held = held_throughout(run)
    return [
        down
        for resource in schedule.resources
        for down in (resource.unavailable if resource.id in held else ())
        if down.reason == BREAKDOWN and not is_partial(down.units, resource)
        if since < down.start < end and down.start <= schedule.now
    ]
