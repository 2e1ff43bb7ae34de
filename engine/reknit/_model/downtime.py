"""When each resource is down, from its explicit downtime, its shifts and its members."""

from collections.abc import Callable, Iterable
from datetime import timedelta, tzinfo
from itertools import pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

from reknit._model.parts import Downtime, Resource, at_speed, is_partial
from reknit._model.schedule_fields import ScheduleFields
from reknit._model.shifts import Calendar, has_crew_sizes
from reknit._model.times import stated_zone
from reknit._support.arrays import Ints
from reknit._support.constants import LAST_TIME, NEVER
from reknit._support.errors import InputError
from reknit._time.calendars import Calendars
from reknit._time.clock import UNIT_SECONDS, Clock
from reknit._time.shifts import closed_hours, thin_hours
from reknit._time.windows import Load, Window, as_arrays, merged, summed, without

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


def has_no_end(down: Downtime, schedule: ScheduleFields) -> bool:
    """People also write "no end" as a date that will never come, such as in 2099. No repair takes a year."""
    return down.end is None or down.forecast or down.end - down.start > ticks_per_year(schedule)


class Span(NamedTuple):
    """What the laying out of shifts needs to know of the work. Without any, the starts are `now`."""

    first_start: int
    last_start: int
    longest: int
    releases: list[int]


class Closures(NamedTuple):
    """All that settles when one resource is wholly down, and when its shifts or its members leave only a part."""

    calendar: Calendar | None
    clock: Clock | None
    since: int
    horizon: int
    downtime: tuple[Window, ...]
    overtime: tuple[Window, ...]
    capacity: int
    """It is 1 where it cannot matter, so that more resources are alike."""
    former: tuple[tuple[int, Calendar | None, tuple["Closures", ...]], ...]
    """The earlier calendars and members, each with the time until which they held."""
    members: tuple["Closures", ...] = ()


class Layout(NamedTuple):
    closed: tuple[Ints, Ints]
    """The begins and the finishes."""
    thin: list[Load]


Layouts = dict[Closures, Layout]


def closures_of(schedule: ScheduleFields, span: Span | None = None) -> tuple[list[Closures], int]:
    """Also return the horizon: shifts are laid out up to there, and closed from there on."""
    clock, (since, horizon) = clock_of(schedule), weeks_to_lay_out(schedule, span)
    calendars: dict[str | None, Calendar] = {c.id: c for c in schedule.calendars if clock is not None}
    sized = {c.id for c in schedule.calendars if has_crew_sizes(c)}
    closures, always_open = [], Closures(None, clock, since, horizon, (), (), 1, ())
    for resource in schedule.resources:
        if not (resource.calendar or resource.unavailable or resource.overtime or resource.former):
            closures.append(always_open)
            continue
        whole = [down for down in resource.unavailable if down.units is None or not is_partial(down.units, resource)]
        downtime = tuple([(down.start, NEVER if down.end is None else down.end) for down in whole])
        overtime = tuple((extra.start, min(extra.end, horizon)) for extra in resource.overtime)
        capacity = resource.capacity if resource.calendar in sized and resource.capacity != "unlimited" else 1
        calendar, former = calendars.get(resource.calendar), tuple([(e.until, e.calendar, ()) for e in resource.former])
        closures.append(Closures(calendar, clock, since, horizon, downtime, overtime, capacity, former))
    return _with_members(closures, schedule.resources), horizon


def _with_members(closures: list[Closures], resources: list[Resource]) -> list[Closures]:
    if not any(resource.members or resource.former for resource in resources):
        return closures
    by_id = {resource.id: own for resource, own in zip(resources, closures, strict=True)}

    def of_a_team(team: Resource) -> Closures:
        former = tuple((era.until, era.calendar, tuple(map(by_id.__getitem__, era.members))) for era in team.former)
        return by_id[team.id]._replace(members=tuple(map(by_id.__getitem__, team.members)), former=former)

    return list(map(of_a_team, resources))


def laid_out(closures: list[Closures], known: Layouts) -> Layouts:
    """Many resources have the same closures, and an event changes few."""
    layouts: Layouts = {}

    def layout_of(own: Closures) -> Layout:
        if (layout := layouts.get(own)) is None:
            layout = layouts[own] = known.get(own) or _layout(own, layout_of)
        return layout

    for own in closures:
        layout_of(own)
    return layouts


def calendars_of(schedule: ScheduleFields) -> Calendars:
    """Return when each resource is wholly down."""
    closures, horizon = closures_of(schedule)
    layouts = laid_out(closures, {})
    return Calendars([layouts[own].closed for own in closures], horizon)


def downtime_of(schedule: ScheduleFields, before: int) -> list[list[tuple[int, int | None]]]:
    """Return each resource's windows of whole downtime that begin before a time. No end is until further notice."""
    calendars = calendars_of(schedule)
    return [
        [(start, None if end == NEVER else end) for start, end in calendars.windows(r) if start < before]
        for r in range(len(schedule.resources))
    ]


def absences_of(schedule: ScheduleFields, before: int) -> list[list[tuple[int, int | None, int]]]:
    """Like `downtime_of`, for the units that smaller shifts and absent members take from each resource."""
    if not any(map(has_crew_sizes, schedule.calendars)) and not any(team.members for team in schedule.resources):
        return [[] for _ in schedule.resources]
    closures, _ = closures_of(schedule)
    layouts = laid_out(closures, {})
    return [
        [(start, None if end == NEVER else end, units) for start, end, units in layouts[own].thin if start < before]
        for own in closures
    ]


def _layout(own: Closures, layout_of: Callable[[Closures], Layout]) -> Layout:
    closed, thin = list(own.downtime), list[Load]()
    eras = [(-NEVER, None, ()), *own.former, (NEVER, own.calendar, own.members)]
    for (begins, _, _), (ends, calendar, members) in pairwise(eras):
        elsewhen = [(-NEVER, begins), (ends, NEVER)] if own.former else []
        if calendar is not None and own.clock is not None and ends > own.since:
            weeks, exempt = (own.clock, own.since, min(ends, own.horizon)), [*own.overtime, *elsewhen]
            closed += without(closed_hours(calendar, *weeks), exempt)
            thin += _outside(thin_hours(calendar, own.capacity, *weeks), exempt) if own.capacity > 1 else []
        if members:
            away = (window for member in members for window in zip(*layout_of(member).closed, strict=True))
            absent = _outside([(start, end, 1) for start, end in away], elsewhen)
            closed += [(start, end) for start, end, units in absent if units == len(members)]
            thin += absent if len(members) == len(own.members) else []
    closed = merged(closed)
    # Paused work keeps its units, so none count as absent while the whole is closed.
    return Layout(as_arrays(closed), _outside(thin, closed) if thin else thin)


def _outside(loads: list[Load], windows: Iterable[Window]) -> list[Load]:
    return [load for load in summed([*loads, *((start, end, -NEVER) for start, end in windows)]) if load[2] > 0]


def last_possible_start(schedule: ScheduleFields, first_start: int) -> int:
    """Shifts are not laid out over more years than this allows."""
    if not schedule.calendars or schedule.origin is None:
        return LAST_TIME
    return min(0, first_start) + (_WEEKS_AT_MOST - _WEEKS_AHEAD) * ticks_per_year(schedule) // 52


def weeks_to_lay_out(schedule: ScheduleFields, span: Span | None = None) -> tuple[int, int]:
    clock = clock_of(schedule)
    if not schedule.calendars or clock is None:
        return 0, NEVER
    week, span = timedelta(weeks=1) // clock.tick, span or _span_of(schedule)
    reach = last_possible_start(schedule, span.first_start)
    if max(0, span.last_start) > reach:
        raise InputError("calendars: with shifts, `now` and the plan must lie within 48 years of the origin")
    awaited = [down.end or 0 for resource in schedule.resources for down in resource.unavailable]
    awaited += [overtime.end for resource in schedule.resources for overtime in resource.overtime]
    first = span.first_start // week - 1
    latest = max(span.last_start, 0, *filter(reach.__ge__, (*awaited, *span.releases)))
    longest = at_speed(span.longest, min([1, *(resource.speed for resource in schedule.resources)]))
    return first * week, min((latest + 7 * longest) // week + _WEEKS_AHEAD, first + _WEEKS_AT_MOST) * week


def _span_of(schedule: ScheduleFields) -> Span:
    starts = [schedule.now, *(activity.start for activity in schedule.activities if activity.start is not None)]
    longest = max((activity.duration for activity in schedule.activities), default=0)
    releases = [order.release for order in schedule.orders] + [a.release for a in schedule.activities if a.release]
    return Span(min(starts), max(starts), longest, releases)
