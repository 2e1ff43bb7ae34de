"""Laying weekly shifts out over the days."""

from collections.abc import Container, Iterable, Sequence
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple, Protocol, get_args
from zoneinfo import ZoneInfo

from reknit._support.constants import NEVER
from reknit._time.clock import UNIT_SECONDS, Clock
from reknit._time.windows import Load, Window, merged, summed

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEK = get_args(Weekday)
_DAY = 86_400


class Hours(Protocol):
    """One shift, by the wall clock."""

    @property
    def days(self) -> Container[Weekday]: ...
    @property
    def start(self) -> str: ...
    @property
    def end(self) -> str: ...
    @property
    def units(self) -> int | None: ...


class WorkingWeek(Protocol):
    @property
    def time_zone(self) -> str: ...
    @property
    def shifts(self) -> Sequence[Hours]: ...
    @property
    def holidays(self) -> Iterable[date]: ...


def closed_hours(calendar: WorkingWeek, clock: Clock, since: int, horizon: int) -> list[Window]:
    """Return the time between the shifts from `since` on. Everything from `horizon` on counts as closed."""
    # Shifts are joined to the second before rounding, or a handover between two ticks would leave a hole.
    per_tick, closed, opened_until = UNIT_SECONDS[clock.unit], [(horizon, NEVER)], since
    for start, end in merged(_in_seconds(calendar, calendar.shifts, clock, since, horizon)):
        closed.append((opened_until, -(-start // per_tick)))
        opened_until = end // per_tick
    return merged([*closed, (opened_until, NEVER)])


def thin_hours(calendar: WorkingWeek, capacity: int, clock: Clock, since: int, horizon: int) -> list[Load]:
    """Return how much of a capacity is absent in the shifts that have `units`. Shifts that overlap add up."""
    present = summed(
        (start, end, shift.units or capacity)
        for shift in calendar.shifts
        for start, end in _in_seconds(calendar, [shift], clock, since, horizon)
    )
    per_tick, thin = UNIT_SECONDS[clock.unit], list[Load]()
    for start, end, units in (load for load in present if 0 < load[2] < capacity):
        first, last, absent = start // per_tick, -(-end // per_tick), capacity - units
        if thin and first < thin[-1][1]:  # a tick in which the crew changes has the smaller one
            first += absent <= thin[-1][2]
            thin[-1] = thin[-1][0], first, thin[-1][2]
        thin.append((first, last, absent))
    return [load for load in thin if load[0] < load[1]]


def _in_seconds(calendar: WorkingWeek, hours: Sequence[Hours], clock: Clock, since: int, horizon: int) -> list[Window]:
    seconds, holidays, week = Clock(clock.origin, "second"), set(calendar.holidays), _hours_by_weekday(hours)
    shifts: list[Window] = []
    for day in _days(calendar.time_zone, clock, since, horizon):
        today = () if day.date in holidays else week[day.weekday]
        if day.is_plain:
            shifts += [(day.up + start, day.down + end) for start, end in today]
            continue
        # Adding to an aware datetime moves the wall clock, so a night is an hour longer or shorter when clocks change.
        moments = ((day.midnight + start * seconds.tick, day.midnight + end * seconds.tick) for start, end in today)
        shifts += [(seconds.ticks(start, "up"), seconds.ticks(end, "down")) for start, end in moments]
    return shifts


class _Day(NamedTuple):
    date: date
    weekday: int
    midnight: datetime
    up: int
    down: int
    """The midnight in seconds from the origin, rounded either way."""
    is_plain: bool
    """The clocks do not change on it or on the next day."""


@lru_cache(maxsize=32)
def _days(zone: str, clock: Clock, since: int, horizon: int) -> list[_Day]:
    """Time zones are the slow part, and all the calendars in one zone share this."""
    first, seconds = clock.moment(since).date() - timedelta(days=2), Clock(clock.origin, "second")
    dates = [first + timedelta(days=day) for day in range((clock.moment(horizon).date() - first).days + 4)]
    midnights = [datetime.combine(day, time(), ZoneInfo(zone)) for day in dates]
    down = [seconds.ticks(midnight, "down") for midnight in midnights]
    fraction = seconds.ticks(midnights[0], "up") - down[0]
    plain = [later - earlier == _DAY for earlier, later in pairwise(down)]
    return [
        _Day(day, day.weekday(), midnights[k], down[k] + fraction, down[k], plain[k] and plain[k + 1])
        for k, day in enumerate(dates[:-2])
    ]


def _hours_by_weekday(shifts: Sequence[Hours]) -> list[list[Window]]:
    """Return the shifts that start on each day of the week, in seconds from its midnight."""
    hours = [(shift.days, _since_midnight(shift.start), _since_midnight(shift.end)) for shift in shifts]
    hours = hours or [(WEEK, 0, _DAY)]
    return [[(start, end + _DAY * (end <= start)) for days, start, end in hours if day in days] for day in WEEK]


def _since_midnight(wall_clock: str) -> int:
    hours, minutes = wall_clock.split(":")
    return 3600 * int(hours) + 60 * int(minutes)
