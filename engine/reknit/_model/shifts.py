"""A calendar as a schedule states it: weekly shifts with holidays, in a named time zone."""

from datetime import date
from typing import Annotated, Self

from pydantic import AfterValidator, Field, StringConstraints, model_validator

from reknit._model.base import Document, Name, Units, is_none
from reknit._time.clock import is_a_zone
from reknit._time.shifts import Weekday

WallClock = Annotated[str, StringConstraints(pattern=r"^(([01]?[0-9]|2[0-3]):[0-5][0-9]|24:00)$")]


def _known_zone(name: str) -> str:
    if not is_a_zone(name):
        raise ValueError(f"unknown time zone {name!r}; use an IANA name such as Europe/Prague")
    return name


ZoneName = Annotated[str, StringConstraints(min_length=1, max_length=256), AfterValidator(_known_zone)]


class Shift(Document):
    """Working hours by the wall clock. An `end` at or before `start` is on the next day.

    `units` is how much of a resource's capacity works in it, by default all.
    """

    days: tuple[Weekday, ...] = Field(min_length=1)
    start: WallClock
    end: WallClock
    units: Units | None = Field(default=None, exclude_if=is_none)


class Calendar(Document):
    """The hours at which resources work. A holiday cancels the shifts that start on it.

    Without shifts, they work around the clock on all other days.
    """

    id: Name
    time_zone: ZoneName
    shifts: tuple[Shift, ...] = Field(default=(), max_length=100)
    holidays: tuple[date, ...] = ()

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if not self.shifts and not self.holidays:
            raise ValueError(f"{self.id!r} needs `shifts` or `holidays`")
        return self


def has_crew_sizes(calendar: Calendar) -> bool:
    return any(shift.units for shift in calendar.shifts)
