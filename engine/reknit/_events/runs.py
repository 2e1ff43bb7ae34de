"""Finding started work. No Python-level loop goes over all the activities: this is on the way to every answer."""

from collections.abc import Set

from reknit._model.parts import Activity, Constraint
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started
from reknit._problem import finding
from reknit._problem.plant_tables import work_of
from reknit._support.arrays import ints_from
from reknit._support.constants import NEVER

Run = tuple[int, int, Activity]
"""The start and the old end of started work."""


def started_on(schedule: Schedule, resources: Set[str | None]) -> list[Run]:
    """Return the started work that holds any of the resources, in order of start."""
    tables = work_of(schedule)
    flags = ints_from([name in resources for name in tables.resource_index])
    found = finding.begun_on(tables.activities, flags, schedule.now if schedule.tracking == "assumed" else -NEVER)
    begun = map(schedule.activities.__getitem__, found)
    started = [(a.start, a.end, a) for a in begun if a.start is not None and a.end is not None]
    return sorted(started, key=lambda entry: entry[:2])


def running(schedule: Schedule) -> list[Activity]:
    """Return the work whose start was reported, and whose finish was not."""
    return [schedule.activities[a] for a in finding.flagged(work_of(schedule).activities.running)]


def lags_of(schedule: Schedule, activities: list[int], onward: bool) -> list[Constraint]:
    """Return the constraints that lead on from the activities at those positions, or else to them."""
    lags, flags = work_of(schedule).lags, finding.flags_for(activities, len(schedule.activities))
    return [schedule.constraints[c] for c in finding.lags_at(lags.source if onward else lags.target, flags)]


def in_force(schedule: Schedule, links: list[Constraint]) -> list[Constraint]:
    """The constraints of spare work are void."""
    if not schedule.choices:
        return links
    tables = work_of(schedule)
    spare, index = tables.choices.spare, tables.activities.index
    return [link for link in links if not spare[index[link.predecessor]] and not spare[index[link.successor]]]


def lags_in_force(schedule: Schedule, activities: list[int], onward: bool) -> list[Constraint]:
    return in_force(schedule, lags_of(schedule, activities, onward))


def superseded(schedule: Schedule, suspects: list[Activity]) -> set[str]:
    """Return those whose finish report is evidently missing: their machine or their order has gone on without them."""
    machines = {a.resource for a in suspects} & {r.id for r in schedule.resources if r.capacity == 1}
    latest = {activity.resource: start for start, _, activity in started_on(schedule, machines)}
    index, activities = work_of(schedule).activities.index, schedule.activities
    onward = lags_in_force(schedule, [index[activity.id] for activity in suspects], onward=True)
    waits = [c for c in onward if c.type == "end_to_start" and c.min is not None and c.min >= 0]
    begun = {c.successor for c in waits if has_started(activities[index[c.successor]], schedule)}
    passed = {a.id for a in suspects if a.resource in machines and latest[a.resource] > (a.start or 0)}
    return passed | {c.predecessor for c in waits if c.successor in begun}
