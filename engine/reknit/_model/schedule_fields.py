"""What a schedule holds, apart from the checks that read it as a whole."""

from datetime import datetime
from typing import Any

from pydantic import Field, field_validator

from reknit._model.base import MAX_ACTIVITIES, Document, Name
from reknit._model.parts import Activity, Constraint, Order, Resource
from reknit._model.shifts import Calendar, ZoneName
from reknit._model.times import TimeRoundedDown
from reknit._time.clock import TimeUnit, parse_timestamp

FORMAT = 1


class ScheduleFields(Document):
    """Each field is valid by itself. Only `Schedule` is ever made; this is the type that its validators see."""

    format: int = FORMAT
    id: Name
    origin: datetime | None = None
    time_unit: TimeUnit = "minute"
    time_zone: ZoneName | None = None
    now: TimeRoundedDown = 0
    calendars: list[Calendar] = Field(default_factory=list)
    resources: list[Resource]
    orders: list[Order] = Field(default_factory=list)
    activities: list[Activity] = Field(max_length=MAX_ACTIVITIES)
    constraints: list[Constraint] = Field(default_factory=list)

    @field_validator("format")
    @classmethod
    def _is_readable(cls, version: int) -> int:
        if version != FORMAT:
            raise ValueError(f"this release reads format {FORMAT}, not {version}")
        return version

    @field_validator("origin", mode="before")
    @classmethod
    def _is_a_timestamp(cls, origin: Any) -> datetime | None:
        return None if origin is None else parse_timestamp(str(origin))
