"""The chart's rows: each resource, with the times in which all or some of it is missing."""

from itertools import pairwise
from typing import Any

import reknit
from reknit._internal import BREAKDOWN, UNIT_SECONDS, absences_of, downtime_of, is_partial

_DAY_SECONDS = 86_400


def reach_of(before: reknit.Schedule, after: reknit.Schedule) -> int | None:
    """Return where the old and new places break off, if some wait for over a year, as for an `until` in 2099."""
    year, now = 365 * _DAY_SECONDS // UNIT_SECONDS[after.time_unit], after.now
    downtime = (down for resource in (*before.resources, *after.resources) for down in resource.unavailable)
    if not any(down.end is not None and down.end - down.start > year for down in downtime):
        return None
    times = {time for a in (*before.activities, *after.activities) for time in (a.start, a.end) if time is not None}
    ahead = [now, *sorted(time for time in times if time > now)]
    return next((time for time, later in pairwise(ahead) if later - time > year), None)


def rows_of(schedule: reknit.Schedule, reach: int | None) -> list[dict[str, Any]]:
    last = max([schedule.now, *(activity.end or 0 for activity in schedule.activities)]) if reach is None else reach
    shown_until = last + 14 * _DAY_SECONDS // UNIT_SECONDS[schedule.time_unit]
    rows = list(map(_row, schedule.resources, downtime_of(schedule, shown_until)))
    for row, absences in zip(rows, absences_of(schedule, shown_until), strict=True):
        row |= {"absences": absences} if absences else {}
    return rows


def _row(resource: reknit.Resource, closed: list[tuple[int, int | None]]) -> dict[str, Any]:
    breakdowns, reductions = [], []
    for down in resource.unavailable:
        is_breakdown = down.reason == BREAKDOWN
        if is_partial(down.units, resource):
            reductions.append([down.start, down.end, down.units, is_breakdown, down.forecast])
        elif is_breakdown:
            breakdowns.append([down.start, down.end, down.forecast])
    notes = [down.model_dump(exclude={"reason"}) for down in resource.unavailable if down.note]
    return {
        "id": resource.id,
        "capacity": resource.capacity,
        "closed": [list(window) for window in closed],
        "breakdowns": breakdowns,
        "reductions": reductions,
        "overtime": [[hours.start, hours.end] for hours in resource.overtime],
        **({"notes": notes} if notes else {}),
        **({"members": resource.members} if resource.members else {}),
        **({"speed": resource.speed} if resource.speed != 1 else {}),
    }
