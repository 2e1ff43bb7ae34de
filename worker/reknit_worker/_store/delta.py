"""The step from one version to the next, so that an event neither writes nor parses the whole schedule."""

from typing import Any

from pydantic import BaseModel
from pydantic_core import from_json, to_json

from reknit import Activity, Choice, Constraint, Order, Resource, Schedule
from reknit._internal import Stopgap
from reknit_worker._store.formats import require_readable

_PARTS: dict[str, type[BaseModel]] = {
    "resources": Resource,
    "orders": Order,
    "activities": Activity,
    "constraints": Constraint,
    "choices": Choice,
}
_CARRIED = {"now", "stopgaps", "baseline", *_PARTS}
# A reader validates what each delta since the snapshot rewrites, so large ones would add up to many schedules.
_FEW_REWRITTEN, _SHARE_REWRITTEN = 100, 0.1


def delta_between(old: Schedule, new: Schedule) -> bytes | None:
    """Return None if it takes a snapshot: a list is shorter or much rewritten, or another field has changed.

    That includes `format`. So a release that cannot read a format never holds a version to which a delta of that
    format applies, and a delta may carry a further field only if that field calls for a further format.
    The engine shares unchanged parts between the two schedules, so comparing identities finds the changed ones.
    """
    if any(_differ(getattr(old, name), getattr(new, name)) for name in type(new).model_fields if name not in _CARRIED):
        return None
    if (old.baseline is None) != (new.baseline is None):
        return None
    delta: dict[str, Any] = {"now": new.now, "places": []} | ({"format": new.format} if new.format > 1 else {})
    for name in _PARTS:
        before, after = getattr(old, name), getattr(new, name)
        if len(after) < len(before):
            return None
        pairs = () if before is after else enumerate(zip(before, after, strict=False))
        changed = [i for i, (one, other) in pairs if one is not other]
        if name == "choices" and not changed and len(after) == len(before):
            continue
        delta[name] = [(i, after[i]) for i in range(len(before), len(after))]
        for i in changed:
            if name == "activities" and (place := _new_place(before[i], after[i])):
                delta["places"].append((i, *place))
            elif name == "choices" and _is_only_rerouted(before[i], after[i]):
                delta.setdefault("chosen", []).append((i, after[i].chosen))
            else:
                delta[name].append((i, after[i]))
        if len(delta[name]) - (len(after) - len(before)) > max(_FEW_REWRITTEN, _SHARE_REWRITTEN * len(before)):
            return None
    if new.stopgaps != old.stopgaps:
        delta["stopgaps"] = new.stopgaps
    if old.baseline is not None and new.baseline is not None and new.baseline is not old.baseline:
        delta["baseline"] = _revision(old.baseline, new.baseline)
    return to_json(delta)


def with_delta(schedule: Schedule, encoded: bytes) -> Schedule:
    delta = from_json(encoded)
    update: dict[str, Any] = {"now": delta["now"], "format": delta.get("format", 1)}
    require_readable(schedule.id, update["format"])
    for name, model in _PARTS.items():
        parts = update[name] = list(getattr(schedule, name))
        for i, document in delta.get(name, ()):
            parts[i : i + 1] = [model.model_validate(document)]
    if "stopgaps" in delta:
        update["stopgaps"] = [Stopgap.model_validate(document) for document in delta["stopgaps"]]
    if "baseline" in delta and schedule.baseline is not None:
        update["baseline"] = _revised(schedule.baseline, **delta["baseline"])
    for i, chosen in delta.get("chosen", ()):
        update["choices"][i] = update["choices"][i].model_copy(update={"chosen": chosen})
    activities = update["activities"]
    for i, *place in delta["places"]:
        activities[i] = activities[i].model_copy(update=_moved_fields(activities[i], *place))
    return schedule.model_copy(update=update)


def _revision(old: BaseModel, new: BaseModel) -> dict[str, Any]:
    """Return the fields that have changed. Of a dict, that is only the keys that are set anew or gone."""
    news, gone = {}, {}
    for name, after in new:
        before = getattr(old, name)
        if before is not after and isinstance(before, dict) and isinstance(after, dict):
            news[name] = {key: value for key, value in after.items() if before.get(key, ...) is not value}
            gone[name] = [key for key in before if key not in after]
        elif before is not after:
            news[name] = after
    return {"news": news, "gone": gone}


def _revised(old: BaseModel, news: dict[str, Any], gone: dict[str, list[str]]) -> BaseModel:
    update = {name: value for name, value in old.model_validate(news) if name in news}
    for name, keys in gone.items():
        entries = update[name] = getattr(old, name) | update[name]
        for key in keys:
            del entries[key]
    return old.model_copy(update=update)


def _differ(one: Any, other: Any) -> bool:
    """Python takes `true` for 1, and a moment for the same in another zone."""
    return one is not other and to_json(one) != to_json(other)


def _is_only_rerouted(old: Choice, new: Choice) -> bool:
    return not any(_differ(getattr(old, name), getattr(new, name)) for name in Choice.model_fields if name != "chosen")


def _new_place(old: Activity, new: Activity) -> list[Any] | None:
    """Return the new place if nothing else differs, not even a pin. The needs' resources follow if any changed."""
    if _differ(old.attributes, new.attributes):
        return None
    place: list[Any] = [new.start, new.resource, new.end]
    if new.needs != old.needs:
        if len(new.needs) != len(old.needs):
            return None
        place += [need.resource for need in new.needs]
    return place if old.__dict__ | _moved_fields(old, *place) == new.__dict__ else None


def _moved_fields(
    activity: Activity, start: int | None, resource: str | None, end: int | None, *held: str | None
) -> dict[str, Any]:
    fields: dict[str, Any] = {"start": start, "resource": resource, "end": end}
    if held:
        pairs = zip(activity.needs, held, strict=True)
        fields["needs"] = [need.model_copy(update={"resource": name}) for need, name in pairs]
    return fields
