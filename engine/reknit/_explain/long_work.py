"""Work that no shift is long enough for."""

from functools import lru_cache
from itertools import pairwise

from reknit._model.downtime import clock_of, ticks_per_year
from reknit._model.parts import work_on
from reknit._model.shifts import Calendar
from reknit._problem.plant import Plant
from reknit._time.clock import Clock
from reknit._time.shifts import closed_hours


def outlasts_every_shift(plant: Plant, a: int, r: int) -> bool:
    """Tell whether work that may not pause is longer than any stretch of a resource's shifts."""
    schedule = plant.schedule
    activity, resource, clock = schedule.activities[a], schedule.resources[r], clock_of(schedule)
    calendar = next((calendar for calendar in schedule.calendars if calendar.id == resource.calendar), None)
    if activity.interruptible or calendar is None or clock is None:
        return False
    works = [work_on(activity, resource)]
    if resource.id not in activity.resources:
        least = min(plant.activities.work_on(a, plant.resource_index[name]) for name in activity.resources)
        works = [least for need in activity.needs if resource.id in need.resources and need.duration is None]
    return max(works, default=0) > _longest_shift(calendar, clock, schedule.now, ticks_per_year(schedule))


@lru_cache(maxsize=4096)
def _longest_shift(calendar: Calendar, clock: Clock, now: int, year: int) -> int:
    closed = closed_hours(calendar, clock, now, now + year)
    return max((reopens[0] - shut[1] for shut, reopens in pairwise(closed)), default=0)
