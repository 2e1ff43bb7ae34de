"""What the page draws, as compact JSON."""

from collections.abc import Mapping
from typing import Any

import reknit
from reknit._internal import UNIT_SECONDS, downtime_of, is_overdue, is_partial, lag, zone_of
from reknit_worker._store.standing import standing_of


def chart(
    before: reknit.Schedule, after: reknit.Schedule, outcome: Mapping[str, Any], event_type: str | None = None
) -> dict[str, Any]:
    """`outcome` is a dumped outcome without its schedule, or the data of an update."""
    row = {resource.id: r for r, resource in enumerate(after.resources)}
    old = {activity.id: activity for activity in before.activities} if before is not after else {}
    offset = after.origin and after.origin.utcoffset()
    return {
        "id": after.id,
        "now": after.now,
        "unit": after.time_unit,
        "unitSeconds": UNIT_SECONDS[after.time_unit],
        "originSeconds": after.origin and after.origin.timestamp(),
        "offsetSeconds": offset.total_seconds() if offset else 0,
        "zone": getattr(zone_of(after), "key", None),
        "hotOrders": [order.id for order in after.orders if order.hot],
        "eventType": event_type,
        "standing": vars(standing_of(after)),
        "progress": [[a.id, *_progress(a)] for a in after.activities if a.state or is_overdue(a, after)],
        "tracking": after.tracking,
        "resources": _resources(after),
        "orders": [[o.id, o.due, o.deadline] for o in after.orders],
        "activities": [
            [a.id, a.order, a.pinned, _place(a, row), _place(old.get(a.id), row), *_demands(a, row)]
            for a in after.activities
        ],
        "lags": [[c.predecessor, c.successor, c.type, lag(c)] for c in after.constraints],
        "outcome": outcome,
    }


def _place(activity: reknit.Activity | None, row: dict[str, int]) -> list[Any] | None:
    """Return the row, start and end, followed by a row and an end for each need."""
    if activity is None or activity.resource is None or activity.start is None:
        return None
    place: list[Any] = [row[activity.resource], activity.start, activity.end]
    for need in activity.needs:
        ends = [activity.end, None if need.duration is None else activity.start + need.duration]
        place.append([row[need.resource or ""], min((end for end in ends if end is not None), default=None)])
    return place


def _progress(activity: reknit.Activity) -> list[Any]:
    """Return the state, the start that overdue work missed, and whether the start is only a guess."""
    progress = activity.progress or reknit.Progress()
    missed = activity.start if progress.overdue_since is None else progress.overdue_since
    return [activity.state or "overdue", missed, progress.start_guessed]


def _demands(activity: reknit.Activity, row: dict[str, int]) -> list[Any]:
    """Return the units and the needs, or nothing for an activity that holds one unit of one resource."""
    if activity.units == 1 and not activity.needs:
        return []
    return [activity.units, [[[row[name] for name in n.resources], n.units, n.duration] for n in activity.needs]]


def _resources(schedule: reknit.Schedule) -> list[dict[str, Any]]:
    last = max([schedule.now, *(activity.end or 0 for activity in schedule.activities)])
    shown_until = last + 14 * 86_400 // UNIT_SECONDS[schedule.time_unit]
    closed = downtime_of(schedule, shown_until)
    return [_resource(resource, windows) for resource, windows in zip(schedule.resources, closed, strict=True)]


def _resource(resource: reknit.Resource, closed: list[tuple[int, int | None]]) -> dict[str, Any]:
    breakdowns, shortfalls = [], []
    for down in resource.unavailable:
        if is_partial(down.units, resource):
            shortfalls.append([down.start, down.end, down.units, down.reason == "breakdown"])
        elif down.reason == "breakdown":
            breakdowns.append([down.start, down.end])
    return {
        "id": resource.id,
        "capacity": resource.capacity,
        "closed": [list(window) for window in closed],
        "breakdowns": breakdowns,
        "shortfalls": shortfalls,
        "overtime": [[hours.start, hours.end] for hours in resource.overtime],
    }
