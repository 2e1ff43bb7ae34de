"""When placed work ends, with its pauses for downtime."""

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import pairwise

from reknit._model.downtime import calendars_of, weeks_to_lay_out
from reknit._model.parts import Activity, Resource, at_speed, held_throughout, progress_of, speed_for, work_on
from reknit._model.quantities import share_of
from reknit._model.schedule_fields import ScheduleFields
from reknit._model.wall_clock import when
from reknit._support.constants import LAST_TIME, NEVER
from reknit._time.calendars import Calendars
from reknit._time.joint_calendar import JointCalendar


class Ends:
    """Works out when placed work ends. The calendars are only asked for if some of it may pause."""

    def __init__(self, schedule: ScheduleFields, calendars: Callable[[], Calendars]) -> None:
        self._calendars, self._resources = calendars, schedule.resources
        self._index = {resource.id: r for r, resource in enumerate(schedule.resources)}

    def work(self, activity: Activity) -> int:
        """Return the processing time on its resource, or without one, on its first."""
        return work_on(activity, self._resource_of(activity))

    def work_for_pieces(self, activity: Activity, part: int, whole: int) -> int:
        """Return the processing time for a share of the pieces, without the fixed part."""
        resource = self._resource_of(activity)
        duration = activity.durations.get(resource.id, activity.duration) - activity.fixed
        return at_speed(share_of(duration, part, whole), speed_for(activity, resource))

    def work_after(self, activity: Activity, good: int, quantity: int) -> int:
        """Return the processing time for the pieces that are still to be made."""
        return self.work_for_pieces(activity, max(0, quantity - good), quantity)

    def of(self, activity: Activity, start: int) -> int:
        """Return NEVER for work that can never finish."""
        work = self.work(activity)
        return (
            self._calendar_of(held_throughout(activity)).end_of(start, work) if activity.interruptible else start + work
        )

    def of_run(self, run: Activity) -> int:
        """Like `of`, for started work, from what was last reported of it."""
        (since, work), crews = self.last_known(run), progress_of(run).crews
        if crews and crews[-1].at > since:
            since, work = crews[-1].at, max(0, self.work_left(run, crews[-1].at))
        elif (since, work) == (run.start, self.work(run)):
            return self.of(run, since)
        if not run.interruptible or work == 0:
            return since + work
        calendar = self._calendar_of(held_throughout(run))
        resumes = calendar.up_from(since)
        return NEVER if resumes == NEVER else calendar.end_of(resumes, work)

    def last_known(self, run: Activity) -> tuple[int, int]:
        """Return a time, and the working time that was left then."""
        start, progress = run.start or 0, progress_of(run)
        if run.state is None or progress.remaining is None or (progress.remaining_at or 0) < start:
            return start, self.work(run)
        return progress.remaining_at or 0, progress.remaining

    def work_left(self, run: Activity, time: int) -> int:
        """Return the working time that is left then, by the forecast. It is negative after an overrun."""
        since, work = self.last_known(run)
        if not run.interruptible:
            return work - max(0, time - since)
        for held, until in self._crews(run):
            calendar, until = self._calendar_of(held), min(until, time)
            while since < until:  # work that began during downtime did not pause for that downtime
                down = min(until, calendar.down_from(calendar.up_from(since) if since == run.start else since))
                work, since = work - (down - since), min(until, calendar.up_from(down))
        return work

    def resumes_at(self, activity: Activity, time: int) -> int:
        """Return the first moment from that time on at which placed work is not paused, or NEVER."""
        return self._calendar_of(held_throughout(activity)).up_from(time) if activity.interruptible else time

    def _crews(self, run: Activity) -> Iterator[tuple[list[str], int]]:
        """Yield what the run held to its end with each crew, and when the next took over. A team covers for its own."""
        for crew, following in pairwise(progress_of(run).crews if run.state else ()):
            lasting = [(need, name) for need, name in zip(run.needs, crew.needs, strict=False) if need.duration is None]
            held = [need.resource if name in self._members(need.resource) else name for need, name in lasting]
            yield list(filter(None, [run.resource, *held])), following.at
        yield held_throughout(run), NEVER

    def _resource_of(self, activity: Activity) -> Resource:
        return self._resources[self._index[activity.resource or activity.resources[0]]]

    def _members(self, team: str | None) -> list[str]:
        return self._resources[self._index[team]].members if team else []

    def _calendar_of(self, held: list[str]) -> JointCalendar:
        self._joint.clear()
        for name in held:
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
        if activity.state is not None:
            end = _reported_end(activity, ends, schedule.now)
        elif activity.end not in (None, end := ends.of(activity, activity.start)):
            right = "never ends" if end > LAST_TIME else f"ends at {when(schedule, end)}"
            given = when(schedule, activity.end or 0)
            raise ValueError(f"activities[{i}].end: {activity.id!r} {right}, not at {given}")
        if activity.end != end <= LAST_TIME:
            activities[i] = activity.model_copy(update={"end": end})
    return activities


def expected_end(run: Activity, ends: Ends) -> int:
    """If the run could never finish with its pauses, the floor evidently does not mean to pause."""
    end = ends.of_run(run)
    return end if end <= LAST_TIME else min(LAST_TIME, sum(ends.last_known(run)))


def _reported_end(run: Activity, ends: Ends, now: int) -> int:
    """A given end stands, except that running work cannot have ended yet."""
    end = run.end
    if end is None:
        end = (
            expected_end(run, ends)
            if run.state == "running"
            else max(run.start or 0, min(expected_end(run, ends), now))
        )
    return max(end, now) if run.state == "running" else end
