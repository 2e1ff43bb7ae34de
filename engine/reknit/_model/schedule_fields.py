"""What a schedule holds, apart from the checks that read it as a whole."""

from datetime import datetime
from functools import partial
from operator import eq, not_
from typing import Any, Literal

from pydantic import Field, field_validator

from reknit._model.base import MAX_ACTIVITIES, Document, Name, is_none
from reknit._model.baseline import Baseline
from reknit._model.choices import Choice
from reknit._model.options import Policy
from reknit._model.parts import Activity, Constraint, Order, Resource
from reknit._model.shifts import Calendar, ZoneName
from reknit._model.stopgap import Stopgap
from reknit._model.times import TimeRoundedDown, read_origin
from reknit._time.clock import TimeUnit

LATEST_FORMAT = 8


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
    choices: list[Choice] = Field(default_factory=list, exclude_if=not_)
    stopgaps: list[Stopgap] = Field(default_factory=list, exclude_if=not_)
    baseline: Baseline | None = Field(default=None, exclude_if=is_none)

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


def repair_time_of(resource: Resource, schedule: ScheduleFields) -> int | None:
    return resource.repair_time or (schedule.policy.repair_time if schedule.policy else None)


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
