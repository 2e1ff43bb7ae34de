"""Work that the plan counts as started, but that cannot have. What the floor has reported is never taken back."""

from collections import defaultdict
from collections.abc import Set

from reknit._events.edits import with_activities
from reknit._events.forecasts import forecasts
from reknit._events.runs import Run, lags_in_force, started_on
from reknit._events.situation import Effect
from reknit._model.parts import Activity, Constraint, held_throughout
from reknit._model.schedule import Schedule
from reknit._problem import finding
from reknit._problem.plant_tables import ends_of, work_of
from reknit._support.constants import LAST_TIME, NEVER
from reknit._support.graphs import reached_from


def downstream(schedule: Schedule, roots: Set[str], since: int, until: int = NEVER) -> set[str]:
    """Return what the plan starts from `since` to `until` or now, though it waits for the roots or for a vessel."""
    if not roots or since >= schedule.now or schedule.tracking != "assumed":
        return set()
    begun = finding.starting_between(work_of(schedule).activities, since, min(until, schedule.now))
    links, successors = lags_in_force(schedule, begun, onward=False), defaultdict(list)
    for constraint in links:
        successors[constraint.predecessor].append(constraint.successor)
    found, stays = reached_from(roots, successors), [link for link in links if link.blocking]
    while True:
        unbegun = found | roots
        full = [link for link in stays if link.successor in unbegun and link.predecessor not in unbegun]
        if not (fresh := _shut_out(schedule, full, None) - unbegun):
            return found
        found |= fresh | reached_from(fresh, successors)


def shut_out_by_a_late_start(schedule: Schedule, run: Activity) -> set[str]:
    """Return what the plan began in the vessels that were emptied only when the run started, and what follows it."""
    tables = work_of(schedule)
    if schedule.tracking != "assumed" or not tables.lags.vessel_count:
        return set()
    links = lags_in_force(schedule, [tables.activities.index[run.id]], onward=False)
    found = _shut_out(schedule, [link for link in links if link.blocking], run.start)
    return found | downstream(schedule, found, -NEVER)


def _shut_out(schedule: Schedule, stays: list[Constraint], until: int | None) -> set[str]:
    """Return the unreported work that the plan began in a vessel which was still full, `until` then or for good."""
    index, found = work_of(schedule).activities.index, set[str]()
    single = {resource.id for resource in schedule.resources if resource.capacity == 1} if stays else set()
    for stay in stays:
        product, successor = (schedule.activities[index[name]] for name in (stay.predecessor, stay.successor))
        if product.resource in single and product.end is not None and (until is not None or successor.state is None):
            runs = (run for run in started_on(schedule, {product.resource}) if run[2].state is None)
            inside = {a.id for start, _, a in runs if product.end <= start < (NEVER if until is None else until)}
            found |= inside - {product.id, successor.id}
    return found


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
