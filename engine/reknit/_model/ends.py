"""When placed work ends, with its pauses for downtime."""

from collections.abc import Callable
from functools import cached_property

from reknit._model.downtime import calendars_of, weeks_to_lay_out
from reknit._model.parts import Activity, held_throughout, work_on
from reknit._model.schedule_fields import ScheduleFields
from reknit._model.wall_clock import when
from reknit._support.constants import LAST_TIME
from reknit._time.calendars import Calendars
from reknit._time.joint_calendar import JointCalendar


class Ends:
    """Works out when placed work ends. The calendars are only asked for if some of it may pause."""

    def __init__(self, schedule: ScheduleFields, calendars: Callable[[], Calendars]) -> None:
        self._calendars = calendars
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
        return JointCalendar(self._calendars())


def with_ends(schedule: ScheduleFields) -> list[Activity]:
    """Return the activities with `end` filled in. It stays None on work that can never finish."""
    weeks_to_lay_out(schedule)  # refuses a plan that shifts cannot be laid out for
    ends, activities = Ends(schedule, lambda: calendars_of(schedule)), list(schedule.activities)
    for i, activity in enumerate(activities):
        if activity.start is None or activity.resource is None:
            continue
        end = ends.of(activity, activity.start, activity.resource)
        if activity.state is not None:
            end = _reported_end(activity, activity.start, end, schedule.now)
        elif activity.end not in (None, end):
            right = "never ends" if end > LAST_TIME else f"ends at {when(schedule, end)}"
            given = when(schedule, activity.end or 0)
            raise ValueError(f"activities[{i}].end: {activity.id!r} {right}, not at {given}")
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
