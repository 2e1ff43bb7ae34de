"""A resource goes down or comes back."""

from reknit._events.edits import replaced, with_activities, with_id, with_resource
from reknit._events.late_news import downstream, overtaken
from reknit._events.runs import Run, started_on, superseded
from reknit._events.situation import Effect
from reknit._model.event import Breakdown, Restored
from reknit._model.parts import (
    BREAKDOWN,
    AbortedRun,
    Activity,
    Downtime,
    Progress,
    Resource,
    held_throughout,
    is_partial,
)
from reknit._model.schedule import Schedule
from reknit._model.wall_clock import when
from reknit._support.errors import InputError


def break_down(data: Breakdown, schedule: Schedule) -> Effect:
    """Losing a part of a capacity catches no running work, and corrects only an earlier report of a part."""
    resource = with_id(schedule.resources, data.resource, "resource")
    since, in_part = data.since, is_partial(data.units, resource)
    known = [down for down in _breakdowns_at(resource, since) if since <= data.at or down.start == since]
    known = [down for down in known if is_partial(down.units, resource) == in_part]
    if data.until is None and known and all(down.end is not None and down.end <= schedule.now for down in known):
        return schedule, set()
    if data.until is None and not known and resource.restored_at is not None and since < resource.restored_at:
        data = data.model_copy(update={"until": resource.restored_at})  # the all-clear overtook it
    begins = max((down.start for down in known), default=since)
    if data.until is not None and data.until < begins:
        until, start = when(schedule, data.until), when(schedule, begins)
        raise InputError(f"data.until: {until} is before the downtime starts, at {start}")
    units = data.units if in_part else None
    note = {} if data.note is None else {"note": data.note}
    resource = _corrected(resource, known, end=data.until, units=units, **note)
    if not known:
        added = Downtime(start=since, end=data.until, reason=BREAKDOWN, units=units, note=data.note)
        resource = resource.model_copy(update={"unavailable": [*resource.unavailable, added]})
    schedule, lost = with_resource(schedule, resource), set[str]()
    if in_part:
        return schedule, lost
    runs = started_on(schedule, {resource.id})
    if data.until is None or data.until > schedule.now:
        schedule, runs, lost = _catch_running_work(data, since, schedule, resource.id, runs)
    return overtaken(schedule, runs, lost)


def restore(data: Restored, schedule: Schedule) -> Effect:
    resource = with_id(schedule.resources, data.resource, "resource")
    if data.start is not None:
        called_off = [down for down in _breakdowns_at(resource, data.start) if down.start == data.start]
        resource = resource.model_copy(update={"unavailable": [d for d in resource.unavailable if d not in called_off]})
    elif ended := _breakdowns_at(resource, data.at):
        resource = _corrected(resource, ended, end=data.at)
    elif resource.restored_at is None or resource.restored_at < data.at:
        resource = resource.model_copy(update={"restored_at": data.at})
    return overtaken(with_resource(schedule, resource), started_on(schedule, {resource.id}), set())


def _catch_running_work(
    data: Breakdown, since: int, schedule: Schedule, broken: str, runs: list[Run]
) -> tuple[Schedule, list[Run], set[str]]:
    """Let the started work that the downtime hits resume, or count it lost with what began since and needs it."""
    lost, changed, aborted = set(), {}, {}
    for start, activity in _caught(schedule, runs, since, data.until):
        # A need with a duration never pauses, so work that still holds one has to start again.
        can_pause = not any(
            need.resource == broken and need.duration is not None and start + need.duration > since
            for need in activity.needs
        )
        if can_pause and broken not in held_throughout(activity):
            continue
        resumes = activity.interruptible if data.running is None else data.running == "resume"
        if resumes and can_pause and data.until is not None and start < since:
            changed[activity.id] = activity.model_copy(update={"interruptible": True})
            continue
        lost.add(activity.id)
        if activity.state is not None:
            progress = (activity.progress or Progress()).changed(restarted_at=min(since, schedule.now))
            changed[activity.id] = activity.model_copy(update={"progress": progress})
        if start < since and activity.family is not None:
            aborted[activity.resource] = AbortedRun(family=activity.family, at=min(since, schedule.now))
    machines = [r.model_copy(update={"aborted": aborted[r.id]}) for r in schedule.resources if r.id in aborted]
    schedule = with_activities(schedule, changed.values())
    schedule = schedule.model_copy(update={"resources": replaced(schedule.resources, machines)})
    runs = [(start, end, changed.get(activity.id, activity)) for start, end, activity in runs]
    return schedule, runs, lost | downstream(schedule, lost, since)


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


def _breakdowns_at(resource: Resource, time: int) -> list[Downtime]:
    return [
        down
        for down in resource.unavailable
        if down.reason == BREAKDOWN and down.start <= time and (down.end is None or time < down.end)
    ]


def _corrected(resource: Resource, windows: list[Downtime], **update: int | str | None) -> Resource:
    unavailable = [down.model_copy(update=update) if down in windows else down for down in resource.unavailable]
    return resource.model_copy(update={"unavailable": unavailable})
