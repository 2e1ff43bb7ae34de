"""The step from one version to the next, so that an event neither writes nor parses the whole schedule."""

from typing import Any

from pydantic import BaseModel
from pydantic_core import from_json, to_json

from reknit import Activity, Constraint, Order, Resource, Schedule

_PARTS: dict[str, type[BaseModel]] = {
    "resources": Resource,
    "orders": Order,
    "activities": Activity,
    "constraints": Constraint,
}
_PLACE = ("start", "resource", "end")


def delta_between(old: Schedule, new: Schedule) -> bytes | None:
    """Return None if something was removed, which takes a snapshot.

    The engine shares unchanged parts between the two schedules, so comparing identities finds the changed ones.
    """
    delta: dict[str, Any] = {"now": new.now, "places": []}
    for name in _PARTS:
        before, after = getattr(old, name), getattr(new, name)
        if len(after) < len(before):
            return None
        pairs = () if before is after else enumerate(zip(before, after, strict=False))
        changed = [i for i, (one, other) in pairs if one is not other]
        delta[name] = [(i, after[i]) for i in range(len(before), len(after))]
        for i in changed:
            if name == "activities" and (place := _new_place(before[i], after[i])):
                delta["places"].append((i, *place))
            else:
                delta[name].append((i, after[i]))
    return to_json(delta)


def with_delta(schedule: Schedule, encoded: bytes) -> Schedule:
    delta = from_json(encoded)
    update: dict[str, Any] = {"now": delta["now"]}
    for name, model in _PARTS.items():
        parts = update[name] = list(getattr(schedule, name))
        for i, document in delta[name]:
            parts[i : i + 1] = [model.model_validate(document)]
    activities = update["activities"]
    for i, *place in delta["places"]:
        activities[i] = activities[i].model_copy(update=dict(zip(_PLACE, place, strict=True)))
    return schedule.model_copy(update=update)


def _new_place(old: Activity, new: Activity) -> list[Any] | None:
    """Return the new place if nothing else differs."""
    place = {"start": new.start, "resource": new.resource, "end": new.end}
    return list(place.values()) if old.__dict__ | place == new.__dict__ else None
