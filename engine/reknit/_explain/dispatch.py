"""What each machine and each person is to do next."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

from reknit._explain.words import series
from reknit._model.base import given
from reknit._model.outcome import Change
from reknit._model.parts import Activity
from reknit._model.placement import Placement, placement_of
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started, is_finished, is_overdue
from reknit._support.errors import InputError

Mark = Literal["new", "earlier", "later", "changed"]


@dataclass(frozen=True, slots=True)
class DispatchLine:
    """`start` and `end` are of the time for which the activity holds this resource, and `others` is what else it holds.

    `change` is `new` if it was not on this list, and `changed` if only its end or its others are. `before` is the
    place that it had then.
    """

    activity: str
    order: str | None
    start: int
    end: int
    units: int
    others: list[str]
    state: Literal["running", "overdue", "planned"]
    change: Mark | None
    before: Placement | None


@dataclass(frozen=True, slots=True)
class DispatchList:
    """`next` is the unfinished work by start. `gone` has left the list undone: moved elsewhere, parked or removed."""

    resource: str
    next: list[DispatchLine]
    gone: list[Change]


def dispatch_lists(
    schedule: Schedule | dict[str, Any], since: Schedule | dict[str, Any] | None = None, resource: str | None = None
) -> list[DispatchList]:
    """Return a list for each resource, or for the one named, with what differs from the schedule `since` marked."""
    schedule, since = given(Schedule, schedule), None if since is None else given(Schedule, since)
    lists = {r.id: DispatchList(r.id, [], []) for r in schedule.resources if resource in (None, r.id)}
    if resource is not None and not lists:
        raise InputError(f"resource: unknown {resource!r}; there are {series([r.id for r in schedule.resources])}")
    old = None if since is None else _earlier_activities(since, schedule)
    for activity in _holding(schedule, resource):
        for name, line in _lines(activity, schedule, old):
            if name in lists:
                lists[name].next.append(line)
    for name, change in _gone(since, schedule, resource) if since else ():
        if name in lists:
            lists[name].gone.append(change)
    for own in lists.values():
        own.next.sort(key=lambda line: (line.state != "running", line.start, line.end))
    return list(lists.values())


def _earlier_activities(since: Schedule, schedule: Schedule) -> dict[str, Activity]:
    if (since.origin, since.time_unit) != (schedule.origin, schedule.time_unit):
        raise InputError("since: the two schedules differ in `origin` or `time_unit`, so their times do not compare")
    return {activity.id: activity for activity in since.activities}


def _holding(schedule: Schedule, resource: str | None) -> list[Activity]:
    if resource is None:
        return schedule.activities
    return [a for a in schedule.activities if a.resource == resource or (a.needs and resource in _holds(a))]


def _holds(activity: Activity | None) -> dict[str, tuple[int, int]]:
    """Return the end and the units on each resource that the activity holds."""
    if activity is None or activity.start is None or activity.end is None or activity.resource is None:
        return {}
    holds = {activity.resource: (activity.end, activity.units)}
    for need in activity.needs:
        if need.resource is not None and need.duration != 0:
            until = activity.end if need.duration is None else min(activity.end, activity.start + need.duration)
            end, units = holds.get(need.resource, (until, 0))
            holds[need.resource] = max(end, until), units + need.units
    return holds


def _open_holds(activity: Activity, schedule: Schedule) -> dict[str, tuple[int, int]]:
    """A setter's part may be over while the machine runs on."""
    if is_finished(activity, schedule):
        return {}
    is_running, holds = has_started(activity, schedule), _holds(activity)
    return {
        name: own for name, own in holds.items() if not is_running or own[0] > schedule.now or own[0] == activity.end
    }


def _lines(
    activity: Activity, schedule: Schedule, old: dict[str, Activity] | None
) -> Iterator[tuple[str, DispatchLine]]:
    was, is_running = None if old is None else old.get(activity.id), has_started(activity, schedule)
    for name, (end, units) in _open_holds(activity, schedule).items():
        mark = None if old is None else _mark(was, activity, name, is_running)
        line = DispatchLine(
            activity=activity.id,
            order=activity.order,
            start=activity.start or 0,
            end=end,
            units=units,
            others=[other for other in _holds(activity) if other != name],
            state="running" if is_running else "overdue" if is_overdue(activity, schedule) else "planned",
            change=mark,
            before=placement_of(was) if was and mark else None,
        )
        yield name, line


def _mark(was: Activity | None, activity: Activity, name: str, is_running: bool) -> Mark | None:
    """When running work really began is no news to those who began it."""
    before, after = _holds(was), _holds(activity)
    if was is None or name not in before:
        return "new"
    if was.start != activity.start:
        return None if is_running else "earlier" if (activity.start or 0) < (was.start or 0) else "later"
    return None if (before.keys(), before[name]) == (after.keys(), after[name]) else "changed"


def _gone(since: Schedule, schedule: Schedule, resource: str | None) -> Iterator[tuple[str, Change]]:
    present = {activity.id: activity for activity in schedule.activities}
    cancelled = {order.id for order in schedule.orders if order.cancelled}
    for was in sorted(_holding(since, resource), key=lambda activity: activity.start or 0):
        activity = present.get(was.id)
        is_archived = activity is None and was.order not in cancelled and (was.end or 0) <= schedule.now
        if not is_archived and not (activity and is_finished(activity, schedule)):
            for name in _open_holds(was, since).keys() - _holds(activity).keys():
                yield name, Change(was.id, placement_of(was), placement_of(activity) if activity else None)
