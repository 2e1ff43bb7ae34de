"""When running work is expected to end."""

from reknit._events.edits import with_activities
from reknit._events.runs import running, superseded
from reknit._model.ends import Ends, expected_end
from reknit._model.parts import Activity
from reknit._model.schedule import Schedule
from reknit._problem.plant_tables import ends_of
from reknit._support.constants import LAST_TIME

# Were overrunning work always about to end, each report from anywhere would push all that waits for it a little
# further. So it is given as long again as it has overrun, within these parts of its duration.
_LEAST_ALLOWANCE, _MOST_ALLOWANCE = 0.05, 0.5


def with_forecasts(schedule: Schedule) -> Schedule:
    """Renew the forecasts that time has overtaken."""
    stale = [activity for activity in running(schedule) if (activity.end or 0) < schedule.now]
    if not stale:
        return schedule
    ends = forecasts(schedule, stale, ends_of(schedule))
    renewed = [activity.model_copy(update={"end": ends[activity.id]}) for activity in stale]
    return with_activities(schedule, renewed)


def forecasts(schedule: Schedule, activities: list[Activity], ends: Ends) -> dict[str, int]:
    """Return the end of each of the running activities."""
    expected = {activity.id: expected_end(activity, ends) for activity in activities}
    overrunning = [activity for activity in activities if expected[activity.id] <= schedule.now]
    presumed_over = superseded(schedule, overrunning) if overrunning else set()
    for activity in overrunning:
        end = schedule.now
        if activity.id not in presumed_over and (resumes := ends.resumes_at(activity, end)) < LAST_TIME:
            end = resumes + _allowance(schedule, ends.work(activity), end - expected[activity.id])
        expected[activity.id] = min(end, LAST_TIME)
    return expected


def _allowance(schedule: Schedule, work: int, overrun: int) -> int:
    """A floor that need not report may simply have finished, so nothing more is held up there."""
    if schedule.tracking == "assumed" or overrun == 0:
        return 0
    return int(min(max(overrun, _LEAST_ALLOWANCE * work), _MOST_ALLOWANCE * work))
