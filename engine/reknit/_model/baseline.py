"""What a schedule remembers of the exports that it is merged with."""

from collections.abc import Iterable
from operator import not_
from typing import Any, Literal

from pydantic import AwareDatetime, Field
from pydantic_core import to_jsonable_python

from reknit._model.base import Document, is_none
from reknit._model.parts import BREAKDOWN, Activity, Constraint, Order, Resource
from reknit._model.times import TimeRoundedDown
from reknit._time.clock import UNIT_SECONDS, TimeUnit

Entry = dict[str, Any]
"""The values that the exports last gave for some fields of one part, as JSON, and any of the marks below."""
Entries = dict[str, Entry]
Kind = Literal["activities", "orders", "resources", "constraints"]

UNLISTED = "unlisted"
"""An event added the order or the constraint, and no export has had it. That goes for an order's work too."""
ARCHIVED = "archived"
"""The exports may still have the part, but it is over and must not come back."""
LACKING = "lacking"
"""Since when the exports have lacked a part that is archived, or a step that had started."""
STILL_NAMED = "still_named"
"""An export has removed the step, but its choices go on naming it."""
RESIZED = "resized"
"""The durations that an activity has had since the last sync, for another quantity than the exports'."""
# An ERP may hear of an order only days after the floor, and one night's file may lack rows that the next has again.
_SECONDS_OF_LACKING = 7 * 86_400

EXPORTED: dict[Kind, frozenset[str]] = {
    "activities": frozenset(Activity.model_fields) - {"id", "start", "resource", "end", "state", "progress"},
    "orders": frozenset(Order.model_fields) - {"id"},
    "resources": frozenset(Resource.model_fields) - {"id", "aborted", "restored_at", "former"},
}
"""The fields that an export speaks for. The others are the floor's and the plan's."""

_UNSET: Any = Field(default=None, exclude_if=is_none)
_EMPTY: Any = Field(default_factory=dict, exclude_if=not_)


class Baseline(Document):
    """Where the latest export, or at first the schedule as it was put, differs from the schedule now.

    `at`, `now` and `exported_at` date the latest whole export.
    """

    at: TimeRoundedDown | None = _UNSET
    now: TimeRoundedDown | None = _UNSET
    exported_at: AwareDatetime | None = _UNSET
    policy: Entry = _EMPTY
    resources: Entries = _EMPTY
    orders: Entries = _EMPTY
    activities: Entries = _EMPTY
    constraints: Entries = _EMPTY

    def revised(self, kind: Kind, entries: Entries) -> "Baseline":
        """Return a copy with those entries. An empty one takes the part's entry away."""
        known: Entries = getattr(self, kind)
        if not (news := {name: entry for name, entry in entries.items() if entry != known.get(name, {})}):
            return self
        joined = known | news
        for name in (name for name, entry in news.items() if not entry):
            del joined[name]
        return self.model_copy(update={kind: joined})

    def marked(self, kind: Kind, mark: str) -> set[str]:
        return {name for name, entry in getattr(self, kind).items() if mark in entry}

    def without_the_long_gone(self, now: int, unit: TimeUnit) -> "Baseline":
        baseline, since = self, now - _SECONDS_OF_LACKING // UNIT_SECONDS[unit]
        for kind in ("orders", "activities"):
            times = {name: entry.get(LACKING) for name, entry in getattr(self, kind).items() if ARCHIVED in entry}
            gone: Entries = {name: {} for name, time in times.items() if isinstance(time, int) and time < since}
            baseline = baseline.revised(kind, gone)
        return baseline

    def or_none(self) -> "Baseline | None":
        return None if self is NO_BASELINE or self.__dict__ == NO_BASELINE.__dict__ else self


NO_BASELINE = Baseline()


def as_json(field: str, value: Any) -> Any:
    """A need's resource is a part of the place, and so is left out."""
    if field == "needs":
        return [{"resources": need.resources, "units": need.units, "duration": need.duration} for need in value]
    return value if value is None or isinstance(value, int | float | str) else to_jsonable_python(value)


def as_exported(field: str, value: Any) -> Any:
    """Return what the exports are taken to have said of a field without an entry."""
    return as_json(field, but_breakdowns(field, value))


def but_breakdowns(field: str, value: Any) -> Any:
    """Those are the floor's, wherever they came from."""
    return [down for down in value if down.reason != BREAKDOWN] if field == "unavailable" else value


def durations_in(entry: Entry) -> list[Any]:
    """A baseline is stored as plain JSON, which anybody may have edited."""
    return durations if isinstance(durations := entry.get(RESIZED), list) else []


def label_of(predecessor: str, successor: str, kind: str) -> str:
    """Constraints have no id, so they are known by what they join."""
    return f"{predecessor} -> {successor}" + ("" if kind == "end_to_start" else f" ({kind})")


def unlisted_constraints(constraints: Iterable[Constraint]) -> Entries:
    return {label_of(c.predecessor, c.successor, c.type): {UNLISTED: True} for c in constraints}
