"""Weekly shifts with holidays, in a named time zone."""

from datetime import date, datetime, time, timedelta
from typing import Annotated, Literal, get_args
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import AfterValidator, Field, StringConstraints

from reknit._model.base import Document, Name

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WallClock = Annotated[str, StringConstraints(pattern=r"^(([01]?[0-9]|2[0-3]):[0-5][0-9]|24:00)$")]


def _known_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ValueError(f"unknown time zone {name!r}; use an IANA name such as Europe/Prague") from None
    return name


ZoneName = Annotated[Name, AfterValidator(_known_zone)]


class Shift(Document):
    """Working hours by the wall clock. An `end` at or before `start` is on the next day."""

    days: tuple[Weekday, ...] = Field(min_length=1)
    start: WallClock
    end: WallClock


class Calendar(Document):
    """The hours at which resources work. A holiday cancels the shifts that start on it."""

    id: Name
    time_zone: ZoneName
    shifts: tuple[Shift, ...] = Field(min_length=1, max_length=100)
    holidays: tuple[date, ...] = ()


def shifts_on(calendar: Calendar, day: date) -> list[tuple[datetime, datetime]]:
    """Return the start and end of each shift that starts on that day."""
    if day in calendar.holidays:
        return []
    # Adding to an aware datetime moves the wall clock, so a night is an hour longer or shorter when clocks change.
    midnight = datetime.combine(day, time(), ZoneInfo(calendar.time_zone))
    weekday = get_args(Weekday)[day.weekday()]
    hours = [(_since_midnight(s.start), _since_midnight(s.end)) for s in calendar.shifts if weekday in s.days]
    return [(midnight + start, midnight + end + timedelta(days=end <= start)) for start, end in hours]


def _since_midnight(wall_clock: str) -> timedelta:
    hours, minutes = wall_clock.split(":")
    return timedelta(hours=int(hours), minutes=int(minutes))
