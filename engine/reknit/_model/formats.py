"""The oldest format that can hold a schedule."""

from collections.abc import Sequence
from operator import attrgetter

from reknit._model.base import is_none
from reknit._model.parts import Activity, Order, Resource
from reknit._model.schedule_fields import ScheduleFields


def least_format(schedule: ScheduleFields, for_parts: int | None = None) -> int:
    """Return the oldest format that can hold the schedule, so that older releases read all that they can.

    `for_parts` is what its activities, orders and setups call for, if its tables know that already.
    """
    if for_parts is None:
        setups, orders = format_for_setups(schedule.resources), format_for_orders(schedule.orders)
        for_parts = max(setups, orders, _format_for_activities(schedule.activities))
    return max(for_parts, _format_for_settings(schedule), _format_for_resources(schedule.resources))


def format_for_setups(resources: list[Resource]) -> int:
    return 5 if any(s.working or s.before is None or s.after is None for r in resources for s in r.setups) else 1


def format_for_orders(orders: list[Order]) -> int:
    return 5 if _any_described(orders) else 3 if any(map(attrgetter("hot"), orders)) else 1


def _format_for_settings(schedule: ScheduleFields) -> int:
    if not all(calendar.shifts for calendar in schedule.calendars):
        return 5
    if schedule.policy is not None:
        return 3 if schedule.policy.threads is None else 4
    return 1 if schedule.tracking == "assumed" else 3


def _format_for_resources(resources: list[Resource]) -> int:
    downtime = [down for resource in resources for down in resource.unavailable]
    if _any_described(resources) or not {None}.issuperset(map(attrgetter("note"), downtime)):
        return 5
    if any(r.overtime or r.restored_at is not None for r in resources):
        return 3
    return 2 if any(r.capacity != 1 for r in resources) or any(map(attrgetter("units"), downtime)) else 1


def _format_for_activities(activities: list[Activity]) -> int:
    """The table of activities has the same rule, for each by itself."""
    if _any_described(activities):
        return 5
    if any(map(attrgetter("state"), activities)) or any(map(attrgetter("progress"), activities)):
        return 3
    uses_format_2 = (
        any(map(attrgetter("needs"), activities))
        or not {1}.issuperset(map(attrgetter("units"), activities))
        or not {False, True}.issuperset(map(attrgetter("pinned"), activities))
    )
    return 2 if uses_format_2 else 1


def _any_described(parts: Sequence[Activity | Order | Resource]) -> bool:
    return not all(all(map(is_none, map(attrgetter(field), parts))) for field in ("name", "attributes"))
