"""The problem that an event poses."""

from dataclasses import dataclass, field

from reknit._model.parts import Activity
from reknit._model.schedule import Schedule


@dataclass(frozen=True)
class Situation:
    """The schedule with the event's facts in it. Its placements are still the old ones, and may be infeasible."""

    schedule: Schedule
    lost: frozenset[str] = frozenset()
    """Activities that the plan counts as started, but that must be planned again."""
    removed: list[Activity] = field(default_factory=list)
    hot_order: str | None = None
    may_rework: bool = False
