"""A new order with the routing of one that the schedule has, as the data of an event."""

from typing import Any

import reknit

# What a copy of an order takes over from its activities: all but their places, pins and reports.
_COPIED: dict[str, Any] = {
    **dict.fromkeys(("duration", "resources", "durations", "units", "family", "interruptible", "name"), True),
    "needs": {"__all__": {"resources", "units", "duration"}},
}


def order_copy(schedule: reknit.Schedule, old: str, name: str | None, is_hot: bool, field: str) -> dict[str, Any]:
    """Without a `name` it gets a free one. `field` is where the user named the old order."""
    steps = [activity for activity in schedule.activities if activity.order == old]
    if not steps:
        raise reknit.InputError(f"{field}: the schedule has no activities of an order {old!r}")
    taken, stem = {order.id for order in schedule.orders}, f"{old}-{'hot' if is_hot else 'new'}"
    name = name or next(n for k in range(1, len(taken) + 2) if (n := f"{stem}{k}") not in taken)
    ids = {a.id: name + a.id.removeprefix(old) if a.id.startswith(old) else f"{name}.{a.id}" for a in steps}
    return {
        "order": {"id": name},
        "activities": [{"id": ids[a.id], **a.model_dump(include=_COPIED)} for a in steps],
        "constraints": [
            c.model_dump() | {"predecessor": ids[c.predecessor], "successor": ids[c.successor]}
            for c in schedule.constraints
            if c.predecessor in ids and c.successor in ids
        ],
    }
