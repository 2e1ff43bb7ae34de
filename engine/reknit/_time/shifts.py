"""Laying weekly shifts out over the days."""

from collections.abc import Container, Hashable, Sequence
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Literal, Protocol, get_args
from zoneinfo import ZoneInfo

from reknit._support.constants import NEVER
from reknit._time.clock import Clock
from reknit._time.windows import Window, merged

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEK = get_args(Weekday)


class Hours(Protocol):
    """One shift, by the wall clock."""

    @property
    def days(self) -> Container[Weekday]: ...
    @property
    def start(self) -> str: ...
    @property
    def end(self) -> str: ...


class WorkingWeek(Hashable, Protocol):
    @property
    def time_zone(self) -> str: ...
    @property
    def shifts(self) -> Sequence[Hours]: ...
    @property
    def holidays(self) -> Container[date]: ...


@lru_cache(maxsize=64)
def closed_hours(calendar: WorkingWeek, clock: Clock, since: int, horizon: int) -> list[Window]:
    """Return the time between the shifts from `since` on. Everything from `horizon` on counts as closed."""
    first_day = clock.moment(since).date() - timedelta(days=2)
    days = (clock.moment(horizon).date() - first_day).days + 2
    shifts = [shift for day in range(days) for shift in _shifts_on(calendar, first_day + timedelta(days=day))]
    # Shifts are joined to the second before rounding, or a handover between two ticks would leave a hole.
    seconds = Clock(clock.origin, "second")
    per_tick = clock.tick // seconds.tick
    closed, opened_until = [(horizon, NEVER)], since
    for start, end in merged((seconds.ticks(start, "up"), seconds.ticks(end, "down")) for start, end in shifts):
        closed.append((opened_until, -(-start // per_tick)))
        opened_until = end // per_tick
    return merged([*closed, (opened_until, NEVER)])


def _shifts_on(calendar: WorkingWeek, day: date) -> list[tuple[datetime, datetime]]:
    """Return the start and end of each shift that starts on that day."""
    if day in calendar.holidays:
        return []
    # Adding to an aware datetime moves the wall clock, so a night is an hour longer or shorter when clocks change.
    midnight = datetime.combine(day, time(), ZoneInfo(calendar.time_zone))
    if not calendar.shifts:
        return [(midnight, midnight + timedelta(days=1))]
    weekday = WEEK[day.weekday()]
    hours = [(_since_midnight(s.start), _since_midnight(s.end)) for s in calendar.shifts if weekday in s.days]
    return [(midnight + start, midnight + end + timedelta(days=end <= start)) for start, end in hours]


def _since_midnight(wall_clock: str) -> timedelta:
    hours, minutes = wall_clock.split(":")
    return timedelta(hours=int(hours), minutes=int(minutes))
