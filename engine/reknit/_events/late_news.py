"""Work that the plan counts as started, but that cannot have. What the floor has reported is never taken back."""

from collections import defaultdict
from collections.abc import Set

from reknit._events.edits import with_activities
from reknit._events.forecasts import forecasts
from reknit._events.runs import Run, in_force, lags_of, started_on
from reknit._events.situation import Effect
from reknit._model.parts import Activity, held_throughout
from reknit._model.schedule import Schedule
from reknit._problem import finding
from reknit._problem.plant_tables import ends_of, work_of
from reknit._support.constants import LAST_TIME, NEVER
from reknit._support.graphs import reached_from


def downstream(schedule: Schedule, roots: Set[str], since: int, until: int = NEVER) -> set[str]:
    """Return the successors of the roots, direct or not, that the plan starts from `since` to `until` or now."""
    if not roots or since >= schedule.now or schedule.tracking != "assumed":
        return set()
    begun = finding.starting_between(work_of(schedule).activities, since, min(until, schedule.now))
    successors = defaultdict(list)
    for constraint in in_force(schedule, lags_of(schedule, begun, onward=False)):
        successors[constraint.predecessor].append(constraint.successor)
    return reached_from(roots, successors)


def overtaken(schedule: Schedule, runs: list[Run], known_lost: Set[str] = frozenset()) -> Effect:
    """Bring the ends of that started work up to date, and add what cannot have begun to the lost work."""
    runs = [run for run in runs if run[2].state != "done" and run[2].id not in known_lost]
    ends, updated, lost = ends_of(schedule), [], set(known_lost)
    expected = forecasts(schedule, [activity for _, _, activity in runs if activity.state], ends)
    for _, old_end, activity in runs:
        end = ends.of_run(activity)
        if end > LAST_TIME:
            lost.add(activity.id)
        else:
            end = expected.get(activity.id, end)
            updated += [activity.model_copy(update={"end": end})] if end != old_end else []
        if end > max(old_end, schedule.now):
            lost |= held_up_by(schedule, activity, old_end)
    return Effect(with_activities(schedule, updated), lost)


def held_up_by(schedule: Schedule, activity: Activity, old_end: int, until: int = NEVER) -> set[str]:
    """Return what cannot have begun, since the activity did not end at its old end, but ran on `until` then."""
    if schedule.tracking == "reported" or old_end >= until:
        return set()
    # A larger capacity may have had room.
    held = held_throughout(activity)
    kept = {resource.id for resource in schedule.resources if resource.capacity == 1 and resource.id in held}
    runs = started_on(schedule, kept)
    behind = {other.id for start, _, other in runs if old_end <= start < until and other.state is None} - {activity.id}
    behind |= downstream(schedule, {activity.id}, old_end, until)
    return (behind | downstream(schedule, behind, old_end)) - {activity.id}
