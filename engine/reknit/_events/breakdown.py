"""A machine goes down or comes back."""

from reknit._events.edits import replaced, with_id
from reknit._events.late_news import downstream, overtaken, started_on
from reknit._model.event import Breakdown, Restored
from reknit._model.parts import BREAKDOWN, AbortedRun, Downtime, Resource
from reknit._model.schedule import Schedule
from reknit._support.errors import InputError


def break_down(data: Breakdown, schedule: Schedule) -> tuple[Schedule, set[str]]:
    resource = with_id(schedule.resources, data.resource, "resource")
    since = data.at if data.start is None else data.start
    known = [down for down in _breakdowns_at(resource, since) if since <= data.at or down.start == since]
    if data.until is None and known and all(down.end is not None and down.end <= schedule.now for down in known):
        return schedule, set()
    begins = max((down.start for down in known), default=since)
    if data.until is not None and data.until < begins:
        raise InputError(f"data.until: {data.until} is before the downtime starts, at {begins}")
    resource = _ending(resource, known, data.until)
    if not known:
        added = Downtime(start=since, end=data.until, reason=BREAKDOWN)
        resource = resource.model_copy(update={"unavailable": [*resource.unavailable, added]})
    lost: set[str] = set()
    if data.until is None or data.until > schedule.now:
        schedule, resource, lost = _catch_running_work(data, since, schedule, resource)
    return overtaken(_with_resource(schedule, resource), resource.id, lost)


def restore(data: Restored, schedule: Schedule) -> tuple[Schedule, set[str]]:
    resource = with_id(schedule.resources, data.resource, "resource")
    resource = _ending(resource, _breakdowns_at(resource, data.at), data.at)
    return overtaken(_with_resource(schedule, resource), resource.id, set())


def _catch_running_work(
    data: Breakdown, since: int, schedule: Schedule, resource: Resource
) -> tuple[Schedule, Resource, set[str]]:
    """Let the started work that the downtime hits resume, or count it lost with what began since and needs it."""
    lost, resumed = set(), []
    for start, end, activity in started_on(schedule, resource.id):
        if end <= since or (data.until is not None and start >= data.until):
            continue
        resumes = activity.interruptible if data.running is None else data.running == "resume"
        if resumes and data.until is not None and start < since:
            resumed.append(activity.model_copy(update={"interruptible": True}))
            continue
        lost.add(activity.id)
        if start < since and activity.family is not None:
            aborted = AbortedRun(family=activity.family, at=min(since, schedule.now))
            resource = resource.model_copy(update={"aborted": aborted})
    schedule = schedule.model_copy(update={"activities": replaced(schedule.activities, resumed)})
    return schedule, resource, lost | downstream(schedule, lost, since)


def _breakdowns_at(resource: Resource, time: int) -> list[Downtime]:
    return [
        down
        for down in resource.unavailable
        if down.reason == BREAKDOWN and down.start <= time and (down.end is None or time < down.end)
    ]


def _ending(resource: Resource, windows: list[Downtime], end: int | None) -> Resource:
    unavailable = [down.model_copy(update={"end": end}) if down in windows else down for down in resource.unavailable]
    return resource.model_copy(update={"unavailable": unavailable})


def _with_resource(schedule: Schedule, resource: Resource) -> Schedule:
    return schedule.model_copy(update={"resources": replaced(schedule.resources, [resource])})
