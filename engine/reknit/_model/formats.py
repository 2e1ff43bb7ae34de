"""The oldest format that can hold a schedule."""

from collections.abc import Sequence
from operator import attrgetter

from reknit._model.base import is_none
from reknit._model.parts import Activity, Constraint, Order, Resource
from reknit._model.progress import format_for_progress
from reknit._model.schedule_fields import ScheduleFields
from reknit._model.shifts import has_crew_sizes

_LATEST_FOR_PARTS, _LATEST_FOR_RESOURCES = 8, 6


def least_format(schedule: ScheduleFields, for_parts: int | None = None) -> int:
    """Return the oldest format that can hold the schedule, so that older releases read all that they can.

    `for_parts` is what its activities, constraints, orders and setups call for, if its tables know that already.
    """
    if (for_settings := _format_for_settings(schedule)) >= _LATEST_FOR_PARTS:
        return for_settings
    if for_parts is None:
        setups, orders = format_for_setups(schedule.resources), _format_for_orders(schedule.orders)
        activities, lags = _format_for_activities(schedule.activities), _format_for_constraints(schedule.constraints)
        for_parts = max(setups, orders, activities, lags)
    known = max(for_parts, for_settings)
    return known if known >= _LATEST_FOR_RESOURCES else max(known, _format_for_resources(schedule.resources))


def format_for_setups(resources: list[Resource]) -> int:
    return 5 if any(s.working or s.before is None or s.after is None for r in resources for s in r.setups) else 1


def _format_for_orders(orders: list[Order]) -> int:
    """The table of orders has the same rule."""
    if any(map(attrgetter("held"), orders)) or _any_with(orders, "breach_cost"):
        return 6
    return 5 if _any_with(orders, "name", "attributes") else 3 if any(map(attrgetter("hot"), orders)) else 1


def _format_for_constraints(constraints: list[Constraint]) -> int:
    if any(c.blocking or c.same_resource or c.different_resources for c in constraints):
        return 8
    return 6 if _any_with(constraints, "breach_cost") else 1


def _format_for_settings(schedule: ScheduleFields) -> int:
    if schedule.choices or any(map(attrgetter("routes"), schedule.stopgaps)):
        return 8
    if schedule.baseline is not None or any(map(attrgetter("former"), schedule.resources)):
        return 7
    has_repair_time = schedule.policy is not None and schedule.policy.repair_time
    if schedule.stopgaps or has_repair_time or any(map(has_crew_sizes, schedule.calendars)):
        return 6
    if not all(calendar.shifts for calendar in schedule.calendars):
        return 5
    if schedule.policy is not None:
        return 3 if schedule.policy.threads is None else 4
    return 1 if schedule.tracking == "assumed" else 3


def _format_for_resources(resources: list[Resource]) -> int:
    downtime = [down for resource in resources for down in resource.unavailable]
    if any(r.speed != 1 or r.repair_time or r.members for r in resources) or any(map(attrgetter("forecast"), downtime)):
        return 6
    if _any_with(resources, "name", "attributes") or _any_with(downtime, "note"):
        return 5
    if any(r.overtime or r.restored_at is not None for r in resources):
        return 3
    return 2 if any(r.capacity != 1 for r in resources) or any(map(attrgetter("units"), downtime)) else 1


def _format_for_activities(activities: list[Activity]) -> int:
    """The table of activities has the same rule, for each by itself."""
    if any(map(attrgetter("costs"), activities)):
        return 8
    by_progress = max(map(format_for_progress, filter(None, map(attrgetter("progress"), activities))), default=1)
    if by_progress == 6 or _any_with(activities, "quantity", "release") or any(map(attrgetter("fixed"), activities)):
        return 6
    if _any_with(activities, "name", "attributes"):
        return 5
    if by_progress == 3 or any(map(attrgetter("state"), activities)):
        return 3
    uses_format_2 = (
        any(map(attrgetter("needs"), activities))
        or not {1}.issuperset(map(attrgetter("units"), activities))
        or not {False, True}.issuperset(map(attrgetter("pinned"), activities))
    )
    return 2 if uses_format_2 else 1


def _any_with(parts: Sequence[object], *fields: str) -> bool:
    return not all(all(map(is_none, map(attrgetter(field), parts))) for field in fields)
