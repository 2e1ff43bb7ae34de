"""Finding started work. No Python-level loop goes over all the activities: this is on the way to every answer."""

from collections.abc import Set
from itertools import compress
from operator import attrgetter

from reknit._model.parts import Activity
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started

Run = tuple[int, int, Activity]
"""The start and the old end of started work."""


def started_on(schedule: Schedule, resources: Set[str | None]) -> list[Run]:
    """Return the started work that holds any of the resources, in order of start."""
    activities = schedule.activities
    on_them = list(compress(activities, map(resources.__contains__, map(attrgetter("resource"), activities))))
    if schedule.format > 1:
        begun = [a for a in filter(attrgetter("needs"), activities) if has_started(a, schedule)]
        on_them += [a for a in begun if a.resource not in resources and resources & {n.resource for n in a.needs}]
    started = [
        (a.start, a.end, a) for a in on_them if has_started(a, schedule) and a.start is not None and a.end is not None
    ]
    return sorted(started, key=lambda entry: entry[:2])


def running(schedule: Schedule) -> list[Activity]:
    """Return the work whose start was reported, and whose finish was not."""
    activities = schedule.activities if schedule.format > 2 else []
    return list(compress(activities, map({"running"}.__contains__, map(attrgetter("state"), activities))))


def superseded(schedule: Schedule, suspects: list[Activity]) -> set[str]:
    """Return those whose finish report is evidently missing: their machine or their order has gone on without them."""
    machines = {a.resource for a in suspects} & {r.id for r in schedule.resources if r.capacity == 1}
    latest = {activity.resource: start for start, _, activity in started_on(schedule, machines)}
    names, lags, activities = {a.id for a in suspects}, schedule.constraints, schedule.activities
    onward = compress(lags, map(names.__contains__, map(attrgetter("predecessor"), lags)))
    waits = [c for c in onward if c.type == "end_to_start" and c.min is not None and c.min >= 0]
    successors = compress(activities, map({c.successor for c in waits}.__contains__, map(attrgetter("id"), activities)))
    begun = {activity.id for activity in successors if has_started(activity, schedule)}
    passed = {a.id for a in suspects if a.resource in machines and latest[a.resource] > (a.start or 0)}
    return passed | {c.predecessor for c in waits if c.successor in begun}
