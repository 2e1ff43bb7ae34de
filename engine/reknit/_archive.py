"""Taking finished work out of a long-lived schedule."""

from bisect import bisect_right
from datetime import datetime
from itertools import pairwise
from operator import itemgetter
from typing import Any

from reknit._events.stopgaps import only_about
from reknit._model.base import given
from reknit._model.baseline import ARCHIVED, LACKING, NO_BASELINE, UNLISTED, Baseline, Entries
from reknit._model.choices import named_by
from reknit._model.downtime import clock_of
from reknit._model.modes import modes_of
from reknit._model.parts import Activity, Resource
from reknit._model.quantities import step_of
from reknit._model.schedule import Schedule, restamped
from reknit._model.schedule_fields import is_finished
from reknit._model.times import ticks_of
from reknit._model.wall_clock import when
from reknit._problem.choices import SPARE
from reknit._problem.plant_tables import tables_of, work_of
from reknit._support.constants import NEVER
from reknit._support.errors import InputError
from reknit._support.graphs import reached_from
from reknit._time.windows import Window, merged


def archive(schedule: Schedule | dict[str, Any], before: int | str | datetime) -> Schedule:
    """Return the schedule without the orders, loose activities and downtime that were over by `before`.

    `before` is in the schedule's ticks, or a timestamp.

    What later repairs depend on stays: work that lags join to unfinished work, and the last run on a resource with
    setups. So does running and overdue work. Late news about what is gone is rejected, and an export that still has
    it does not bring it back. Choices and their spare work go with their order.
    """
    schedule = given(Schedule, schedule)
    before = ticks_of(before, clock_of(schedule), "before")
    if before > schedule.now:
        raise InputError(
            f"before: {when(schedule, before)} is after the schedule's now ({when(schedule, schedule.now)})"
        )
    kept = _with_their_company(schedule, _still_needed(schedule, before))
    activities = [activity for activity in schedule.activities if activity.id in kept]
    emptied = {activity.order for activity in schedule.activities} - {activity.order for activity in activities}
    in_use = {activity.order for activity in activities}
    times = _times_that_count(schedule, activities, before)
    orders = [o for o in schedule.orders if o.id in in_use or not (o.id in emptied or o.cancelled)]
    choices = [choice for choice in schedule.choices if not kept.isdisjoint(named_by(choice))]
    update = {
        "activities": activities,
        "constraints": [c for c in schedule.constraints if c.predecessor in kept],
        "choices": choices,
        "orders": orders,
        "baseline": _with_the_archived(schedule, kept, {order.id for order in orders}),
        "stopgaps": only_about(schedule.stopgaps, kept, choices),
        "resources": [_only_at(times, resource) for resource in schedule.resources],
    }
    return restamped(schedule.model_copy(update=update))


def _with_the_archived(schedule: Schedule, activities: set[str], orders: set[str]) -> Baseline | None:
    """Note what goes, so that no export brings it back. An order that came by event stands for all its work."""
    baseline = schedule.baseline or NO_BASELINE
    by_event, steps, marks = baseline.marked("orders", UNLISTED), Entries(), Entries()
    for a in (activity for activity in schedule.activities if activity.id not in activities):
        steps[a.id] = {} if a.order in by_event or step_of(a) != a.id else {ARCHIVED: True}
    for choice in schedule.choices:  # an export may name a step without its modes
        steps |= {choice.id: steps[modes[0]]} if (modes := modes_of(choice)) and modes[0] in steps else {}
    for order in (order for order in schedule.orders if order.id not in orders):
        marks[order.id] = {ARCHIVED: True} | ({"cancelled": True} if order.cancelled else {})
        marks[order.id] |= {UNLISTED: True, LACKING: schedule.now} if order.id in by_event else {}
    baseline = baseline.revised("activities", steps).revised("orders", marks)
    return baseline.without_the_long_gone(schedule.now, schedule.time_unit).or_none()


def _times_that_count(schedule: Schedule, kept: list[Activity], before: int) -> list[Window]:
    """The work that stays may have paused for downtime, and so may a setup after it, or after an aborted run."""
    tables, times = tables_of(schedule), [(before, NEVER)]
    freed = [(resource.id, resource.aborted.at) for resource in schedule.resources if resource.aborted]
    for activity in kept:
        if activity.start is not None and activity.end is not None and activity.start < before:
            times.append((activity.start, activity.end + 1))
            freed += [
                (name, activity.end) for name in (activity.resource, *(n.resource for n in activity.needs)) if name
            ]
    by_id = {activity.id: activity for activity in kept}
    stays = (
        (by_id[c.predecessor], by_id[c.successor]) for c in schedule.constraints if c.blocking and c.successor in by_id
    )
    freed += [(one.resource, other.start) for one, other in stays if one.resource and other.start is not None]
    for name, time in freed:
        r = tables.resource_index[name]
        if longest := max((setup.duration for setup in schedule.resources[r].setups if setup.working), default=0):
            times.append((time, tables.calendars.worked_by(r, time, longest)))
    return merged(times)


def _only_at(times: list[Window], resource: Resource) -> Resource:
    def counts(start: int, end: int | None) -> bool:
        later = bisect_right(times, start, key=itemgetter(1))
        return end is None or times[later][0] < end

    unavailable = [down for down in resource.unavailable if down.forecast or counts(down.start, down.end)]
    overtime = [hours for hours in resource.overtime if counts(hours.start, hours.end)]
    beginnings = [-NEVER, *(era.until for era in resource.former)]
    former = [era for since, era in zip(beginnings, resource.former, strict=False) if counts(since, era.until)]
    return resource.model_copy(update={"unavailable": unavailable, "overtime": overtime, "former": former})


def _still_needed(schedule: Schedule, before: int) -> set[str]:
    with_setups = {resource.id for resource in schedule.resources if resource.setups}
    needed, runs = set(), []
    for a in _in_use(schedule):
        if a.start is None or a.end is None or a.end > before or not is_finished(a, schedule):
            needed.add(a.id)
        elif a.end > a.start:
            held = [a.resource, *(need.resource for need in a.needs if need.duration != 0)]
            runs += [(a.start, a.end, resource, a.id) for resource in held if resource in with_setups]
    return needed | set({resource: name for *_, resource, name in sorted(runs)}.values())


def _in_use(schedule: Schedule) -> list[Activity]:
    spare = work_of(schedule).choices.spare
    return [activity for a, activity in enumerate(schedule.activities) if spare[a] != SPARE]


def _with_their_company(schedule: Schedule, needed: set[str]) -> set[str]:
    """Add everything in the same order or choice, or joined by a lag, so that orders are archived whole.

    Spare work goes only together with some work that is over.
    """
    company: dict[str, list[str]] = {activity.id: [] for activity in schedule.activities}
    first_of_order: dict[str, Activity] = {}
    pairs = [(c.predecessor, c.successor) for c in schedule.constraints]
    pairs += [(first_of_order.setdefault(a.order, a).id, a.id) for a in schedule.activities if a.order is not None]
    pairs += [pair for choice in schedule.choices for pair in pairwise(named_by(choice))]
    for one, other in pairs:
        company[one].append(other)
        company[other].append(one)
    if schedule.choices:
        in_use = {activity.id for activity in _in_use(schedule)}
        needed = needed | (company.keys() - in_use - reached_from(in_use, company))
    return needed | reached_from(needed, company)
