"""The plant's local days, and which of them are listed."""

from datetime import date, datetime, time
from itertools import pairwise
from typing import NamedTuple

from reknit._model.downtime import clock_of, zone_of
from reknit._model.schedule import Schedule
from reknit._time.clock import UNIT_SECONDS, YEARS

# One breakdown until 2099 is enough to stretch a plan over decades.
MOST_DAYS, MOST_RESOURCE_DAYS = 3_660, 200_000
_DATES = range(date(YEARS[0], 1, 1).toordinal(), date(YEARS[-1], 12, 31).toordinal() + 1)


class Period(NamedTuple):
    """Whole days from `start` to `end`. Those that are listed have their `dates`, and begin and end at `midnights`."""

    start: int
    end: int
    dates: list[date | None]
    midnights: list[int]
    days_left_out: int


def period_of(schedule: Schedule, first_tick: int, last_tick: int, resources: int) -> Period:
    """Of too many days, those from today on are listed first, and then the latest before today."""
    days = _Days(schedule)
    whole = range(days.at(first_tick), days.at(last_tick) + 1)
    room = max(1, min(len(whole), MOST_DAYS, MOST_RESOURCE_DAYS // max(1, resources)))
    first = max(whole.start, min(days.at(schedule.now), whole.stop - room))
    starts = [(days.start_of(day), days.date_of(day)) for day in range(first, first + room + 1)]
    listed = [own for own, following in pairwise(starts) if own[0] < following[0]]  # a zone may skip a date
    dates, midnights = [day for _, day in listed], [*(start for start, _ in listed), starts[-1][0]]
    return Period(days.start_of(whole.start), days.start_of(whole.stop), dates, midnights, len(whole) - room)


class _Days:
    """Days by number. A tick belongs to the day on which it begins. Where there are no dates, each has 24 hours."""

    def __init__(self, schedule: Schedule) -> None:
        self._clock, self._zone = clock_of(schedule), zone_of(schedule)
        self._length = 24 * UNIT_SECONDS["hour"] // UNIT_SECONDS[schedule.time_unit]

    def date_of(self, day: int) -> date | None:
        return date.fromordinal(day) if self._clock and day in _DATES else None

    def start_of(self, day: int) -> int:
        if self._clock is None:
            return day * self._length
        nearest = min(max(day, _DATES[0]), _DATES[-1])
        midnight = datetime.combine(date.fromordinal(nearest), time(), self._zone)
        return self._clock.ticks(midnight, "up") + (day - nearest) * self._length

    def at(self, tick: int) -> int:
        day = (self._clock.origin.toordinal() if self._clock else 0) + tick // self._length
        while self.start_of(day) <= tick:
            day += 1
        while self.start_of(day) > tick:
            day -= 1
        return day
