"""The difference between any two schedules."""

from typing import Any

from reknit._explain.order_ends import changed_orders
from reknit._model.base import given
from reknit._model.choices import spare_in
from reknit._model.outcome import Change, Distance, OrderChange
from reknit._model.placement import Placement, placement_of
from reknit._model.schedule import Schedule
from reknit._problem.plant_tables import Tables
from reknit._support.errors import InputError


def changes(before: Schedule | dict[str, Any], after: Schedule | dict[str, Any]) -> list[Change]:
    """Return every activity whose place differs, matched by id."""
    old, new = _places(given(Schedule, before)), _places(given(Schedule, after))
    return [Change(name, old.get(name), new.get(name)) for name in old | new if old.get(name) != new.get(name)]


def distance(before: Schedule | dict[str, Any], after: Schedule | dict[str, Any]) -> Distance:
    """Measure how far the activities that are placed in both schedules moved."""
    before, after = given(Schedule, before), given(Schedule, after)
    return distance_of(changes(before, after), rerouted_between(before, after))


def rerouted_between(before: Schedule, after: Schedule) -> int:
    """Count the activities of both schedules that are spare in just one of them."""
    if not (names := spare_in(before.choices) ^ spare_in(after.choices)):
        return 0
    return len(names.intersection(*((activity.id for activity in own.activities) for own in (before, after))))


def require_one_clock(schedule: Schedule, since: Schedule) -> None:
    if (since.origin, since.time_unit) != (schedule.origin, schedule.time_unit):
        raise InputError("since: the two schedules differ in `origin` or `time_unit`, so their times do not compare")


def order_changes(before: Schedule, after: Schedule) -> list[OrderChange]:
    return changed_orders(Tables(before), Tables(after))


def distance_of(listed: list[Change], rerouted: int = 0) -> Distance:
    moves = [(change.before, change.after) for change in listed if change.before and change.after]
    shifts = [abs(new.start - old.start) for old, new in moves]
    return Distance(
        total_shift=sum(shifts),
        moved=sum(shift > 0 for shift in shifts),
        max_shift=max(shifts, default=0),
        reassigned=sum((old.resource, old.needs) != (new.resource, new.needs) for old, new in moves),
        changed=len(moves),
        rerouted=rerouted,
    )


def _places(schedule: Schedule) -> dict[str, Placement]:
    return {a.id: place for a in schedule.activities if (place := placement_of(a)) is not None}
