"""What the page draws, as compact JSON."""

from collections.abc import Mapping
from typing import Any

import reknit
from reknit._internal import UNIT_SECONDS, downtime_of, lag, zone_of


def chart(before: reknit.Schedule, after: reknit.Schedule, outcome: Mapping[str, Any]) -> dict[str, Any]:
    """`outcome` is a dumped outcome without its schedule, or the data of an update."""
    row = {resource.id: r for r, resource in enumerate(after.resources)}
    old = {activity.id: activity for activity in before.activities}
    known_orders = {order.id for order in before.orders}
    offset = after.origin and after.origin.utcoffset()
    return {
        "id": after.id,
        "now": after.now,
        "unit": after.time_unit,
        "unitSeconds": UNIT_SECONDS[after.time_unit],
        "originSeconds": after.origin and after.origin.timestamp(),
        "offsetSeconds": offset.total_seconds() if offset else 0,
        "zone": getattr(zone_of(after), "key", None),
        "hotOrder": next((order.id for order in after.orders if order.id not in known_orders), None),
        "resources": _resources(after),
        "orders": [[o.id, o.due, o.deadline] for o in after.orders],
        "activities": [
            [a.id, a.order, a.pinned, _place(a, row), _place(old.get(a.id), row) if before is not after else None]
            for a in after.activities
        ],
        "lags": [[c.predecessor, c.successor, c.type, lag(c)] for c in after.constraints],
        "outcome": outcome,
    }


def _place(activity: reknit.Activity | None, row: dict[str, int]) -> list[int | None] | None:
    return (
        None
        if activity is None or activity.resource is None
        else [row[activity.resource], activity.start, activity.end]
    )


def _resources(schedule: reknit.Schedule) -> list[dict[str, Any]]:
    last = max([schedule.now, *(activity.end or 0 for activity in schedule.activities)])
    shown_until = last + 14 * 86_400 // UNIT_SECONDS[schedule.time_unit]
    return [
        {
            "id": resource.id,
            "closed": [list(window) for window in closed],
            "breakdowns": [[down.start, down.end] for down in resource.unavailable if down.reason == "breakdown"],
        }
        for resource, closed in zip(schedule.resources, downtime_of(schedule, shown_until), strict=True)
    ]
