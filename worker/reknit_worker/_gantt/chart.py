"""What the page draws, as compact JSON."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from pydantic_core import to_json

import reknit
from reknit._internal import UNIT_SECONDS, is_overdue, lag, order_changes, stay, stays_of, tie, zone_of
from reknit_worker._gantt.holds import Holds
from reknit_worker._gantt.routes import routes_of
from reknit_worker._gantt.rows import reach_of, rows_of
from reknit_worker._gantt.wording import worded
from reknit_worker._orders.setbacks import setbacks
from reknit_worker._store.standing import standing_of


def chart(
    before: reknit.Schedule, after: reknit.Schedule, outcome: Mapping[str, Any], event_type: str | None = None
) -> dict[str, Any]:
    """`outcome` is a dumped outcome without its schedule, or the data of an update."""
    row = {resource.id: r for r, resource in enumerate(after.resources)}
    old = {activity.id: activity for activity in before.activities} if before is not after else {}
    old_dues = {order.id: order.due for order in before.orders}
    groups = {names: k for k, names in enumerate(dict.fromkeys(tuple(a.resources) for a in after.activities))}
    holds, reach = Holds(after, row), reach_of(before, after)
    return frame(after) | {
        "earlierNow": before.now,
        "objective": after.policy and after.policy.objective,
        "setbacks": _setbacks(before, after, outcome),
        "choices": [[row[name] for name in names] for names in groups],
        "hotOrders": [order.id for order in after.orders if order.hot],
        "heldOrders": [order.id for order in after.orders if order.held],
        "eventType": event_type,
        "standing": vars(standing_of(after)),
        "progress": [[a.id, *_progress(a)] for a in after.activities if a.state or is_overdue(a, after)],
        "tracking": after.tracking,
        "details": _details(after),
        "returned": _returned(before, after),
        "stints": holds.stints(),
        "stays": [[name, own.awaited.id] for name, own in stays_of(after).items()],
        "reach": reach,
        "resources": rows_of(after, reach),
        "orders": [[o.id, o.due, o.deadline, old_dues.get(o.id, o.due), o.cancelled] for o in after.orders],
        "activities": [
            [
                a.id,
                a.order,
                a.pinned,
                groups[tuple(a.resources)],
                holds.place(a),
                holds.place(old.get(a.id)),
                *_demands(a, row),
            ]
            for a in after.activities
        ],
        "lags": [[c.predecessor, c.successor, c.type, worded(lag(c), after), *_rules(c)] for c in after.constraints],
        "outcome": _in_plain_words(outcome, after),
        **routes_of(before, after),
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


def _in_plain_words(outcome: Mapping[str, Any], schedule: reknit.Schedule) -> dict[str, Any]:
    reworded = dict(outcome)
    for name in ("parked", "disagreements"):
        if outcome.get(name):
            reworded[name] = [{**item, "message": worded(item["message"], schedule)} for item in outcome[name]]
    if "notes" in outcome:
        reworded["notes"] = [worded(note, schedule) for note in outcome["notes"]]
    return reworded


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


def _details(schedule: reknit.Schedule) -> list[list[Any]]:
    """Only the activities that have any of these are listed."""
    speeds = {resource.id: resource.speed for resource in schedule.resources if resource.speed != 1}
    found = []
    for a in schedule.activities:
        details: dict[str, Any] = {"quantity": a.quantity, "release": a.release}
        if a.costs:
            details["costs"] = [a.costs.get(name, 0) for name in a.resources]
        if (progress := a.progress) is not None:
            details |= {"good": progress.good, "scrap": progress.scrap, "missing": progress.missing or None}
            details |= {"rest": progress.rest, "restOf": progress.rest_of, "isRemade": progress.remade or None}
        if speeds and len({speeds.get(name) for name in a.resources}) > 1:
            details["durations"] = [a.durations.get(name, a.duration) for name in a.resources]
        if given := {key: value for key, value in details.items() if value is not None}:
            found.append([a.id, given])
    return found


def _rules(link: reknit.Constraint) -> list[Any]:
    """Return whether it blocks and its rules about resources in words, or nothing for a plain lag."""
    if not (link.blocking or link.same_resource or link.different_resources):
        return []
    return [
        link.blocking,
        [stay(link)] * link.blocking + [tie(link)] * (link.same_resource or link.different_resources),
    ]


def _returned(before: reknit.Schedule, after: reknit.Schedule) -> list[str]:
    """Return the work that is where it was before a stopgap."""
    homes = {(name, p.resource, p.start) for stopgap in before.stopgaps for name, p in stopgap.places.items()}
    return [a.id for a in after.activities if (a.id, a.resource, a.start) in homes] if homes else []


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
