"""What the page draws, as compact JSON."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from pydantic_core import to_json

import reknit
from reknit._internal import UNIT_SECONDS, downtime_of, is_overdue, is_partial, lag, order_changes, plainly, zone_of
from reknit_worker._setbacks import setbacks
from reknit_worker._store.standing import standing_of


def chart(
    before: reknit.Schedule, after: reknit.Schedule, outcome: Mapping[str, Any], event_type: str | None = None
) -> dict[str, Any]:
    """`outcome` is a dumped outcome without its schedule, or the data of an update."""
    row = {resource.id: r for r, resource in enumerate(after.resources)}
    old = {activity.id: activity for activity in before.activities} if before is not after else {}
    old_dues = {order.id: order.due for order in before.orders}
    groups = {names: k for k, names in enumerate(dict.fromkeys(tuple(a.resources) for a in after.activities))}
    return frame(after) | {
        "earlierNow": before.now,
        "objective": after.policy and after.policy.objective,
        "setbacks": _setbacks(before, after, outcome),
        "choices": [[row[name] for name in names] for names in groups],
        "hotOrders": [order.id for order in after.orders if order.hot],
        "eventType": event_type,
        "standing": vars(standing_of(after)),
        "progress": [[a.id, *_progress(a)] for a in after.activities if a.state or is_overdue(a, after)],
        "tracking": after.tracking,
        "resources": _resources(after),
        "orders": [[o.id, o.due, o.deadline, old_dues.get(o.id, o.due), o.cancelled] for o in after.orders],
        "activities": [
            [
                a.id,
                a.order,
                a.pinned,
                groups[tuple(a.resources)],
                _place(a, row),
                _place(old.get(a.id), row),
                *_demands(a, row),
            ]
            for a in after.activities
        ],
        "lags": [[c.predecessor, c.successor, c.type, plainly(lag(c), after)] for c in after.constraints],
        "outcome": outcome,
        **_descriptions(after),
    }


def frame(schedule: reknit.Schedule) -> dict[str, Any]:
    """Return what the page needs to turn times into text."""
    offset = schedule.origin and schedule.origin.utcoffset()
    return {
        "id": schedule.id,
        "now": schedule.now,
        "unit": schedule.time_unit,
        "unitSeconds": UNIT_SECONDS[schedule.time_unit],
        "originSeconds": schedule.origin and schedule.origin.timestamp(),
        "offsetSeconds": offset.total_seconds() if offset else 0,
        "zone": getattr(zone_of(schedule), "key", None),
    }


def _descriptions(schedule: reknit.Schedule) -> dict[str, Any]:
    """Only what has a name or attributes is listed. Attributes go as JSON text, so that long numbers stay exact."""

    def rows(parts: Sequence[reknit.Resource | reknit.Order | reknit.Activity]) -> list[list[str | None]]:
        return [
            [part.id, part.name, to_json(part.attributes).decode()] if part.attributes else [part.id, part.name]
            for part in parts
            if part.name or part.attributes
        ]

    described = {kind: rows(getattr(schedule, kind)) for kind in ("resources", "orders", "activities")}
    return {"described": described} if any(described.values()) else {}


def _setbacks(before: reknit.Schedule, after: reknit.Schedule, outcome: Mapping[str, Any]) -> list[str]:
    """An older release's outcome has no `orders`, and then the two schedules are compared."""
    if before is after:
        return []
    orders = outcome["orders"] if "orders" in outcome else map(asdict, order_changes(before, after))
    return [order["order"] for order in setbacks(orders, after)]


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
    notes = [down.model_dump(exclude={"reason"}) for down in resource.unavailable if down.note]
    return {
        "id": resource.id,
        "capacity": resource.capacity,
        "closed": [list(window) for window in closed],
        "breakdowns": breakdowns,
        "shortfalls": shortfalls,
        "overtime": [[hours.start, hours.end] for hours in resource.overtime],
        **({"notes": notes} if notes else {}),
    }
