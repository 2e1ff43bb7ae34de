"""Noting what the exports had said, before an event or a repair sets something else."""

from collections.abc import Iterable
from typing import Any

from reknit._model.baseline import (
    EXPORTED,
    NO_BASELINE,
    RESIZED,
    STILL_NAMED,
    UNLISTED,
    Baseline,
    Entry,
    Kind,
    as_exported,
    but_breakdowns,
    durations_in,
    unlisted_constraints,
)
from reknit._model.event import AddedOrder, HotOrder
from reknit._model.parts import Activity
from reknit._model.schedule import Schedule
from reknit._problem import finding
from reknit._problem.plant_tables import work_of
from reknit._support.lists import sources

Pairs = list[tuple[Any, Any]]


def with_baseline(before: Schedule, after: Schedule, removed: Iterable[Activity]) -> Schedule:
    """Return `after`, with the values from `before` of all that was changed in between."""
    known = baseline = after.baseline or NO_BASELINE
    for kind in EXPORTED:
        if getattr(before, kind) is not getattr(after, kind):
            baseline = noted(baseline, kind, _changed(before, after, kind))
    if baseline.activities:
        forgotten = (own.id for own in removed if STILL_NAMED not in baseline.activities.get(own.id, ()))
        baseline = baseline.revised("activities", {name: {} for name in forgotten})
    return after if baseline is known else after.model_copy(update={"baseline": baseline.or_none()})


def with_a_new_order(schedule: Schedule, data: AddedOrder) -> Baseline:
    """No export has the order. Should one come to have it, it is compared with the order as it arrived."""
    baseline, own = schedule.baseline or NO_BASELINE, {activity.id for activity in data.activities}
    entry = {UNLISTED: True} | ({"hot": data.order.hot} if isinstance(data, HotOrder) and not data.order.hot else {})
    among_others = (c for c in data.constraints if c.predecessor not in own and c.successor not in own)
    baseline = baseline.revised("orders", {data.order.id: entry}).revised("activities", {name: {} for name in own})
    return baseline.revised("constraints", unlisted_constraints(among_others))


def noted(baseline: Baseline, kind: Kind, pairs: Pairs) -> Baseline:
    """`pairs` are parts as they were, and as they are."""
    if not pairs:
        return baseline
    known = getattr(baseline, kind)
    return baseline.revised(kind, {new.id: _entry(known.get(new.id, {}), old, new, kind) for old, new in pairs})


def _entry(known: Entry, old: Any, new: Any, kind: Kind) -> Entry:
    entry, was, now = dict(known), old.__dict__, new.__dict__
    replaced = sorted([field for field in EXPORTED[kind] if was[field] is not now[field]])
    for field in (f for f in replaced if but_breakdowns(f, was[f]) != but_breakdowns(f, now[f])):
        if entry.setdefault(field, as_exported(field, was[field])) == as_exported(field, now[field]):
            del entry[field]
    if "quantity" in known and "quantity" in entry and was["duration"] != now["duration"]:
        entry[RESIZED] = [*durations_in(known), was["duration"]]
    return entry


def _changed(before: Schedule, after: Schedule, kind: Kind) -> Pairs:
    """Versions share the models that are the same, so none of those is looked at."""
    old, new = getattr(before, kind), getattr(after, kind)
    unshared = finding.missing(sources(old, new))
    if len(old) == len(new) and all(old[k].id == new[k].id for k in unshared):
        return [(old[k], new[k]) for k in unshared]
    index = work_of(before).resource_index if kind == "resources" else getattr(work_of(before), kind).index
    return [(old[index[new[k].id]], new[k]) for k in unshared if new[k].id in index]
