"""Finding and replacing the parts of a schedule by id."""

from collections.abc import Collection, Iterable
from typing import Any, TypeVar
from unicodedata import normalize

from reknit._model.parts import Activity, Order, Resource
from reknit._model.schedule import Schedule
from reknit._problem.plant_tables import work_of
from reknit._support.errors import InputError

Part = TypeVar("Part", Activity, Order, Resource)


def with_id(parts: list[Part], wanted: str, field: str, kind: str = "") -> Part:
    """Return the part that the event's `field` names."""
    for part in parts:
        if part.id == wanted:
            return part
    for part in parts:  # some systems write an accent as a character of its own
        if normalize("NFC", part.id) == normalize("NFC", wanted):
            return part
    raise InputError(f"data.{field}: unknown {kind or field} {wanted!r}")


def activity_with_id(schedule: Schedule, wanted: str) -> Activity:
    a = work_of(schedule).activities.index.get(wanted)
    return with_id(schedule.activities, wanted, "activity") if a is None else schedule.activities[a]


def replaced(parts: list[Part], successors: Iterable[Part]) -> list[Part]:
    """Return the list with some parts exchanged."""
    by_id = {part.id: part for part in successors}
    return [by_id.get(part.id, part) for part in parts] if by_id else parts


def with_activity(schedule: Schedule, activity: Activity) -> Schedule:
    return with_activities(schedule, [activity])


def with_activities(schedule: Schedule, successors: Collection[Activity]) -> Schedule:
    if not successors:
        return schedule
    activities, index = list(schedule.activities), work_of(schedule).activities.index
    for activity in successors:
        activities[index[activity.id]] = activity
    return schedule.model_copy(update={"activities": activities})


def with_resource(schedule: Schedule, resource: Resource) -> Schedule:
    return schedule.model_copy(update={"resources": replaced(schedule.resources, [resource])})


def with_its_team(schedule: Schedule, resource: str) -> set[str | None]:
    return {resource, *(team.id for team in schedule.resources if resource in team.members)}


def without(parts: list[Any], positions: Collection[int]) -> list[Any]:
    kept = list(parts)
    for position in sorted(positions, reverse=True):
        del kept[position]
    return kept


def with_resources(activity: Activity, own: str | None, needs: list[str] | None, schedule: Schedule) -> Activity:
    """Return the activity on the resources that an event names, else on its planned ones, else on its first ones."""
    if needs is not None and len(needs) != len(activity.needs):
        raise InputError(
            f"data.needs: give one resource for each need of {activity.id!r}, {len(activity.needs)}, not {len(needs)}"
        )
    held = [activity.resource or activity.resources[0]]
    if own is not None:
        held = [_resource_named(own, activity.resources, "resource", schedule)]
    for k, need in enumerate(activity.needs):
        spare = next((name for name in need.resources if name not in held), need.resources[0])
        named = needs and _resource_named(needs[k], need.resources, f"needs[{k}]", schedule)
        held.append(named or need.resource or spare)
    chosen = [need.model_copy(update={"resource": name}) for need, name in zip(activity.needs, held[1:], strict=True)]
    return activity.model_copy(update={"resource": held[0], "needs": chosen})


def _resource_named(name: str, likely: list[str], field: str, schedule: Schedule) -> str:
    return name if name in likely else with_id(schedule.resources, name, field, "resource").id
