"""When each resource is down, from its explicit downtime and its shifts."""

from datetime import timedelta, tzinfo
from typing import NamedTuple
from zoneinfo import ZoneInfo

from reknit._model.parts import is_partial
from reknit._model.schedule_fields import ScheduleFields
from reknit._model.shifts import Calendar
from reknit._model.times import stated_zone
from reknit._support.arrays import Ints
from reknit._support.constants import NEVER
from reknit._support.errors import InputError
from reknit._time.calendars import Calendars
from reknit._time.clock import UNIT_SECONDS, Clock
from reknit._time.shifts import closed_hours
from reknit._time.windows import Window, as_arrays, merged, without

# A year holds both changes of the clocks, so work that fits no shift in it fits none later.
_WEEKS_AHEAD = 56
_WEEKS_AT_MOST = 52 * 50


def clock_of(schedule: ScheduleFields) -> Clock | None:
    if schedule.origin is None:
        return None
    zone = stated_zone(schedule.time_zone, (calendar.time_zone for calendar in schedule.calendars))
    return Clock(schedule.origin, schedule.time_unit, zone)


def zone_of(schedule: ScheduleFields) -> tzinfo | None:
    """Return the zone of the plant's wall clock."""
    name = schedule.time_zone or (schedule.calendars[0].time_zone if schedule.calendars else None)
    return ZoneInfo(name) if name else schedule.origin.tzinfo if schedule.origin else None


def ticks_per_year(schedule: ScheduleFields) -> int:
    return timedelta(weeks=52) // timedelta(seconds=UNIT_SECONDS[schedule.time_unit])


class Span(NamedTuple):
    """What the laying out of shifts needs to know of the work. Without any, the starts are `now`."""

    first_start: int
    last_start: int
    longest: int
    last_release: int


class Closures(NamedTuple):
    """All that settles when one resource is wholly down."""

    calendar: Calendar | None
    clock: Clock | None
    since: int
    horizon: int
    downtime: tuple[Window, ...]
    overtime: tuple[Window, ...]


Layouts = dict[Closures, tuple[Ints, Ints]]
"""The begins and the finishes of the windows that follow from each."""


def closures_of(schedule: ScheduleFields, span: Span | None = None) -> tuple[list[Closures], int]:
    """Also return the horizon: shifts are laid out up to there, and closed from there on."""
    clock, (since, horizon) = clock_of(schedule), weeks_to_lay_out(schedule, span)
    calendars: dict[str | None, Calendar] = {c.id: c for c in schedule.calendars if clock is not None}
    closures = []
    for resource in schedule.resources:
        whole = [down for down in resource.unavailable if down.units is None or not is_partial(down.units, resource)]
        downtime = tuple([(down.start, NEVER if down.end is None else down.end) for down in whole])
        overtime = tuple((extra.start, min(extra.end, horizon)) for extra in resource.overtime)
        closures.append(Closures(calendars.get(resource.calendar), clock, since, horizon, downtime, overtime))
    return closures, horizon


def laid_out(closures: list[Closures], known: Layouts) -> Layouts:
    """Many resources have the same closures, and an event changes few."""
    return {own: known.get(own) or _windows(own) for own in dict.fromkeys(closures)}


def calendars_of(schedule: ScheduleFields) -> Calendars:
    """Return when each resource is wholly down."""
    closures, horizon = closures_of(schedule)
    layouts = laid_out(closures, {})
    return Calendars([layouts[own] for own in closures], horizon)


def downtime_of(schedule: ScheduleFields, before: int) -> list[list[tuple[int, int | None]]]:
    """Return each resource's windows of whole downtime that begin before a time. No end is until further notice."""
    calendars = calendars_of(schedule)
    return [
        [(start, None if end == NEVER else end) for start, end in calendars.windows(r) if start < before]
        for r in range(len(schedule.resources))
    ]


def _windows(own: Closures) -> tuple[Ints, Ints]:
    if own.calendar is None or own.clock is None:
        return as_arrays(merged(own.downtime))
    off_shift = without(closed_hours(own.calendar, own.clock, own.since, own.horizon), own.overtime)
    return as_arrays(merged([*own.downtime, *off_shift]))


def weeks_to_lay_out(schedule: ScheduleFields, span: Span | None = None) -> tuple[int, int]:
    clock = clock_of(schedule)
    if not schedule.calendars or clock is None:
        return 0, NEVER
    week, span = timedelta(weeks=1) // clock.tick, span or _span_of(schedule)
    awaited = [down.end or 0 for resource in schedule.resources for down in resource.unavailable]
    awaited += [overtime.end for resource in schedule.resources for overtime in resource.overtime]
    if max(0, span.last_start) - min(0, span.first_start) > (_WEEKS_AT_MOST - _WEEKS_AHEAD) * week:
        raise InputError("calendars: with shifts, `now` and the plan must lie within 48 years of the origin")
    first, latest = span.first_start // week - 1, max(span.last_start, span.last_release, *awaited, 0)
    return first * week, min((latest + 7 * span.longest) // week + _WEEKS_AHEAD, first + _WEEKS_AT_MOST) * week


def _span_of(schedule: ScheduleFields) -> Span:
    starts = [schedule.now, *(activity.start for activity in schedule.activities if activity.start is not None)]
    longest = max((activity.duration for activity in schedule.activities), default=0)
    return Span(min(starts), max(starts), longest, max((order.release for order in schedule.orders), default=0))
