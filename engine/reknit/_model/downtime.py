"""When each resource is down, from its explicit downtime and its shifts, and the ends that follow."""

from datetime import timedelta, tzinfo
from functools import cached_property
from zoneinfo import ZoneInfo

from reknit._model.parts import Activity, held_throughout, is_partial, work_on
from reknit._model.schedule_fields import ScheduleFields
from reknit._support.constants import LAST_TIME, NEVER
from reknit._support.errors import InputError
from reknit._time.calendars import Calendars
from reknit._time.clock import UNIT_SECONDS, Clock
from reknit._time.joint_calendar import JointCalendar
from reknit._time.shifts import closed_hours
from reknit._time.windows import Window, merged, without

# A year holds both changes of the clocks, so work that fits no shift in it fits none later.
_WEEKS_AHEAD = 56
_WEEKS_AT_MOST = 52 * 50


def clock_of(schedule: ScheduleFields) -> Clock | None:
    return None if schedule.origin is None else Clock(schedule.origin, schedule.time_unit)


def zone_of(schedule: ScheduleFields) -> tzinfo | None:
    """Return the zone of the plant's wall clock."""
    name = schedule.time_zone or (schedule.calendars[0].time_zone if schedule.calendars else None)
    return ZoneInfo(name) if name else schedule.origin.tzinfo if schedule.origin else None


def ticks_per_year(schedule: ScheduleFields) -> int:
    return timedelta(weeks=52) // timedelta(seconds=UNIT_SECONDS[schedule.time_unit])


def calendars_of(schedule: ScheduleFields) -> Calendars:
    """Return when each resource is wholly down. Shifts are laid out up to a horizon, and closed from there on."""
    closed, horizon = _off_shift(schedule)
    return Calendars(
        [
            merged(
                [
                    (down.start, NEVER if down.end is None else down.end)
                    for down in resource.unavailable
                    if not is_partial(down.units, resource)
                ]
                + without(
                    closed.get(resource.calendar, []), [(o.start, min(o.end, horizon)) for o in resource.overtime]
                )
            )
            for resource in schedule.resources
        ],
        horizon,
    )


def downtime_of(schedule: ScheduleFields, before: int) -> list[list[tuple[int, int | None]]]:
    """Return each resource's windows of whole downtime that begin before a time. No end is until further notice."""
    calendars = calendars_of(schedule)
    return [
        [(start, None if end == NEVER else end) for start, end in calendars.windows(r) if start < before]
        for r in range(len(schedule.resources))
    ]


class Ends:
    """Works out when placed work ends."""

    def __init__(self, schedule: ScheduleFields) -> None:
        self._schedule = schedule
        self._index = {resource.id: r for r, resource in enumerate(schedule.resources)}

    def of(self, activity: Activity, start: int, resource: str) -> int:
        """Return NEVER for work that can never finish."""
        work = work_on(activity, resource)
        return self._calendar_of(activity).end_of(start, work) if activity.interruptible else start + work

    def resumes_at(self, activity: Activity, time: int) -> int:
        """Return the first moment from that time on at which placed work is not paused, or NEVER."""
        return self._calendar_of(activity).up_from(time) if activity.interruptible else time

    def _calendar_of(self, activity: Activity) -> JointCalendar:
        self._joint.clear()
        for name in held_throughout(activity):
            self._joint.add(self._index[name])
        return self._joint

    @cached_property
    def _joint(self) -> JointCalendar:
        return JointCalendar(calendars_of(self._schedule))


def with_ends(schedule: ScheduleFields) -> list[Activity]:
    """Return the activities with `end` filled in. It stays None on work that can never finish."""
    _off_shift(schedule)  # refuses a plan that shifts cannot be laid out for
    ends, activities = Ends(schedule), list(schedule.activities)
    for i, activity in enumerate(activities):
        if activity.start is None or activity.resource is None:
            continue
        end = ends.of(activity, activity.start, activity.resource)
        if activity.state is not None:
            end = _reported_end(activity, activity.start, end, schedule.now)
        elif activity.end not in (None, end):
            right = "never ends" if end > LAST_TIME else f"ends at {end}"
            raise ValueError(f"activities[{i}].end: {activity.id!r} {right}, not at {activity.end}")
        if activity.end != end <= LAST_TIME:
            activities[i] = activity.model_copy(update={"end": end})
    return activities


def _reported_end(activity: Activity, start: int, planned: int, now: int) -> int:
    """A given end stands, except that running work cannot have ended yet."""
    end = activity.end
    if end is None:
        end = min(LAST_TIME, planned if planned <= LAST_TIME else start + work_on(activity, activity.resource or ""))
        end = end if activity.state == "running" else max(start, min(end, now))
    return max(end, now) if activity.state == "running" else end


def _off_shift(schedule: ScheduleFields) -> tuple[dict[str | None, list[Window]], int]:
    """Return the closed hours of each calendar, and the horizon."""
    clock = clock_of(schedule)
    if not schedule.calendars or clock is None:
        return {}, NEVER
    week = timedelta(weeks=1) // clock.tick
    starts = [schedule.now, *(activity.start for activity in schedule.activities if activity.start is not None)]
    awaited = [down.end or 0 for resource in schedule.resources for down in resource.unavailable]
    awaited += [overtime.end for resource in schedule.resources for overtime in resource.overtime]
    awaited += [order.release for order in schedule.orders]
    longest = max((activity.duration for activity in schedule.activities), default=0)
    if max(0, *starts) - min(0, *starts) > (_WEEKS_AT_MOST - _WEEKS_AHEAD) * week:
        raise InputError("calendars: with shifts, `now` and the plan must lie within 48 years of the origin")
    first = min(starts) // week - 1
    last = min((max(*starts, *awaited, 0) + 7 * longest) // week + _WEEKS_AHEAD, first + _WEEKS_AT_MOST)
    return {c.id: closed_hours(c, clock, first * week, last * week) for c in schedule.calendars}, last * week
