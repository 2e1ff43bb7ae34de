"""Work that the plan counts as started, but that cannot have."""

from collections import defaultdict
from itertools import compress, repeat
from operator import attrgetter, eq

from reknit._events.edits import replaced
from reknit._model.downtime import calendars_of
from reknit._model.parts import Activity, work_on
from reknit._model.schedule import Schedule
from reknit._support.constants import LAST_TIME


def started_on(schedule: Schedule, resource: str | None) -> list[tuple[int, int, Activity]]:
    """Return the start and old end of the started work on a resource, in order of start."""
    # No Python-level loop over all the activities: this is on the way to every first answer.
    on_it = compress(schedule.activities, map(eq, map(attrgetter("resource"), schedule.activities), repeat(resource)))
    started = [
        (a.start, a.end, a) for a in on_it if a.start is not None and a.end is not None and a.start < schedule.now
    ]
    return sorted(started, key=lambda entry: entry[:2])


def downstream(schedule: Schedule, roots: set[str], since: int) -> set[str]:
    """Return the successors of the roots, direct or not, that the plan starts between `since` and now."""
    if not roots or since >= schedule.now:
        return set()
    begun = _begun_since(schedule, since)
    successors = defaultdict(list)
    for constraint in schedule.constraints:
        if constraint.successor in begun:
            successors[constraint.predecessor].append(constraint.successor)
    found: set[str] = set()
    waiting = list(roots)
    while waiting:
        fresh = set(successors[waiting.pop()]) - found
        found |= fresh
        waiting += fresh
    return found


def overtaken(schedule: Schedule, resource: str | None, lost: set[str]) -> tuple[Schedule, set[str]]:
    """Bring the ends of started work on a resource up to date, and add what cannot have begun to `lost`."""
    line = started_on(schedule, resource)
    pausing = [entry for entry in line if entry[2].interruptible and entry[2].id not in lost]
    if resource is None or not pausing:
        return schedule, lost
    calendars, r = calendars_of(schedule), [candidate.id for candidate in schedule.resources].index(resource)
    updated, lost = [], set(lost)
    for start, old_end, activity in pausing:
        end = calendars.end_of(r, start, work_on(activity, resource), True)
        if end > max(old_end, schedule.now):
            behind = {other.id for begin, _, other in line if begin >= old_end} - {activity.id}
            lost |= behind | (downstream(schedule, behind | {activity.id}, old_end) - {activity.id})
        if end > LAST_TIME:
            lost.add(activity.id)
        elif end != old_end:
            updated.append(activity.model_copy(update={"end": end}))
    return schedule.model_copy(update={"activities": replaced(schedule.activities, updated)}), lost


def _begun_since(schedule: Schedule, since: int) -> set[str]:
    return {a.id for a in schedule.activities if a.start is not None and since <= a.start < schedule.now}
