"""What a schedule holds, apart from the checks that read it as a whole."""

from collections.abc import Sequence
from datetime import datetime
from functools import partial
from operator import attrgetter, eq
from typing import Any, Literal

from pydantic import Field, field_validator

from reknit._model.base import MAX_ACTIVITIES, Document, Name, is_none
from reknit._model.options import Policy
from reknit._model.parts import Activity, Constraint, Order, Resource
from reknit._model.shifts import Calendar, ZoneName
from reknit._model.times import TimeRoundedDown, read_origin
from reknit._time.clock import TimeUnit

LATEST_FORMAT = 5


class ScheduleFields(Document):
    """Each field is valid by itself. Only `Schedule` is ever made; this is the type that its validators see."""

    format: int = 1
    id: Name
    origin: datetime | None = None
    time_unit: TimeUnit = "minute"
    time_zone: ZoneName | None = None
    now: TimeRoundedDown = 0
    tracking: Literal["assumed", "reported"] = Field(default="assumed", exclude_if=partial(eq, "assumed"))
    policy: Policy | None = Field(default=None, exclude_if=is_none)
    calendars: list[Calendar] = Field(default_factory=list)
    resources: list[Resource]
    orders: list[Order] = Field(default_factory=list)
    activities: list[Activity] = Field(max_length=MAX_ACTIVITIES)
    constraints: list[Constraint] = Field(default_factory=list)

    @field_validator("format")
    @classmethod
    def _is_readable(cls, version: int) -> int:
        if not 1 <= version <= LATEST_FORMAT:
            raise ValueError(f"this release reads formats 1 to {LATEST_FORMAT}, not {version}")
        return version

    @field_validator("origin", mode="before")
    @classmethod
    def _is_a_timestamp(cls, origin: Any) -> datetime | None:
        return None if origin is None else read_origin(origin)


def has_started(activity: Activity, schedule: ScheduleFields) -> bool:
    if activity.state is not None:
        return True
    return schedule.tracking == "assumed" and activity.start is not None and activity.start < schedule.now


def is_finished(activity: Activity, schedule: ScheduleFields) -> bool:
    is_over = activity.end is not None and activity.end <= schedule.now
    return activity.state == "done" or (activity.state is None and is_over and has_started(activity, schedule))


def is_overdue(activity: Activity, schedule: ScheduleFields) -> bool:
    """Work that missed a planned start stays overdue, though planned again, until it starts or a planner moves it."""
    if activity.state is not None or schedule.tracking == "assumed":
        return False
    has_missed = activity.progress is not None and activity.progress.overdue_since is not None
    return has_missed or (activity.start is not None and activity.start < schedule.now)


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
