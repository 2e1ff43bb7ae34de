"""What becomes of the started work that a breakdown hits."""

from collections.abc import Set

from reknit._events.edits import replaced, with_activities, with_activity
from reknit._events.late_news import downstream, overtaken
from reknit._events.rests import cut_short
from reknit._events.runs import Run, started_on, superseded
from reknit._events.situation import Effect
from reknit._model.parts import AbortedRun, Activity, held_for_needs, held_throughout, progress_of, with_progress
from reknit._model.progress import NOTHING_MADE, Interruption
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started
from reknit._problem.plant_tables import ends_of, work_of
from reknit._support.constants import LAST_TIME


def catch_running_work(schedule: Schedule, broken: str, since: int, until: int | None, running: str | None) -> Effect:
    """Let each run resume, cut it short, or count it lost with what began since and needs it."""
    at, runs = min(since, schedule.now), started_on(schedule, {broken})
    lost, changed, to_split = list[Activity](), list[Activity](), list[Activity]()
    for start, activity in _caught(schedule, runs, since, until):
        # A need with a duration never pauses, so work that still holds one has to start again.
        can_pause = not any(
            need.resource == broken and need.duration is not None and start + need.duration > since
            for need in activity.needs
        )
        if can_pause and broken not in held_throughout(activity):
            continue
        has_run, has_pieces = start < since, activity.state is not None and bool(progress_of(activity).good)
        resumes = has_run and can_pause and (activity.interruptible if running is None else running == "resume")
        if resumes and until is not None:
            changed.append(activity.model_copy(update={"interruptible": True}))
        elif (has_run and running == "split") or (has_pieces and running is None):
            to_split.append(activity)
        else:
            lost.append(activity)
            changed.append(_given_up(activity, at, resumes, may_be_split=running is None))
    schedule = _with_aborted_runs(with_activities(schedule, changed), lost, since)
    names, rests = {activity.id for activity in lost}, set[str]()
    names |= downstream(schedule, names, since)
    for activity in to_split:
        cut = cut_short(schedule, activity, max(at, activity.start or 0))
        schedule, names, rests = cut.schedule, names | set(cut.lost), rests | set(cut.altered)
    index = work_of(schedule).activities.index
    runs = [(start, end, schedule.activities[index[activity.id]]) for start, end, activity in runs]
    return overtaken(schedule, runs, names - {activity.id for activity in to_split})._replace(altered=rests)


def interrupted(activity: Activity, run: Activity, at: int, is_resumable: bool) -> Activity:
    """Have the activity remember a run, for a count that is still on its way or for the resource's return."""
    needs = held_for_needs(run)
    record = Interruption(start=run.start or 0, resource=run.resource or "", needs=needs, at=at, resumable=is_resumable)
    return with_progress(activity, interrupted=record)


def as_it_ran(activity: Activity, run: Interruption) -> Activity:
    """Put the activity back on its interrupted run."""
    needs = [need.model_copy(update={"resource": name}) for need, name in zip(activity.needs, run.needs, strict=True)]
    is_reported = progress_of(activity).restarted_at == run.at
    update = {"start": run.start, "resource": run.resource, "needs": needs, "state": "running" if is_reported else None}
    return with_progress(activity.model_copy(update=update), interrupted=None, restarted_at=None, overdue_since=None)


def resume(schedule: Schedule, activity: Activity, lost: Set[str]) -> Effect | None:
    """Go on with a resumable run, unless the work has begun anew, its machine has gone on, or it still cannot end."""
    run = progress_of(activity).interrupted
    if run is None or not run.resumable or (has_started(activity, schedule) and activity.id not in lost):
        return None
    machine = next(resource for resource in schedule.resources if resource.id == run.resource)
    since = [
        other for start, _, other in started_on(schedule, {machine.id}) if start >= run.at and other.id not in lost
    ]
    has_gone_on = machine.capacity == 1 and bool(since)
    again = as_it_ran(activity, run).model_copy(update={"interruptible": True, "end": schedule.now, "pinned": False})
    is_allowed = again.state or run.resource in again.resources
    if has_gone_on or not is_allowed or ends_of(schedule).of_run(again) > LAST_TIME:
        return None
    if machine.aborted is not None and machine.aborted.at == run.at:
        resources = replaced(schedule.resources, [machine.model_copy(update={"aborted": None})])
        schedule = schedule.model_copy(update={"resources": resources})
    return overtaken(with_activity(schedule, again), [(run.start, schedule.now, again)])


def _given_up(run: Activity, at: int, is_resumable: bool, may_be_split: bool) -> Activity:
    activity = (
        run if run.state is None else with_progress(run, restarted_at=at, **({} if is_resumable else NOTHING_MADE))
    )
    may_be_counted = may_be_split and run.quantity is not None and (run.start or 0) < at
    return interrupted(activity, run, at, is_resumable) if is_resumable or may_be_counted else activity


def _with_aborted_runs(schedule: Schedule, lost: list[Activity], since: int) -> Schedule:
    at, begun = min(since, schedule.now), (run for run in lost if (run.start or 0) < since)
    aborted = {run.resource: AbortedRun(family=run.family, at=at) for run in begun if run.family is not None}
    machines = [r.model_copy(update={"aborted": aborted[r.id]}) for r in schedule.resources if r.id in aborted]
    return schedule.model_copy(update={"resources": replaced(schedule.resources, machines)}) if machines else schedule


def _caught(schedule: Schedule, runs: list[Run], since: int, until: int | None) -> list[tuple[int, Activity]]:
    """Return the runs that the downtime hits, each with its start. A start that was reported in it is a fact."""
    reported = [activity for start, _, activity in runs if activity.state == "running" and start <= since]
    presumed_over = superseded(schedule, reported) if reported else set()
    going = {a.id for a in reported if a.id not in presumed_over and since <= schedule.now}
    going |= {a.id for a in reported if (a.end or 0) > max(since, schedule.now)}
    return [
        (start, activity)
        for start, end, activity in runs
        if (activity.id in going if activity.state else end > since and (until is None or start < until))
    ]
