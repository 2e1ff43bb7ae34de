"""What a recovery returns."""

from dataclasses import dataclass, field
from operator import not_
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from reknit._model.base import is_none
from reknit._model.options import Algorithm
from reknit._model.parts import Downtime
from reknit._model.placement import Placement
from reknit._model.schedule import Schedule

Reason = Literal[
    "no_resource", "contradictory_lags", "expired_lag", "pin", "deadline", "does_not_fit", "not_found", "held"
]


@dataclass(frozen=True, slots=True)
class Cause:
    """Why an activity cannot simply have its old place in the new schedule. What is None is left out of JSON."""

    kind: Literal["event", "overdue", "downtime", "taken", "lag", "route", "gain", "parked"]
    resource: Annotated[str | None, Field(exclude_if=is_none)] = None
    activity: Annotated[str | None, Field(exclude_if=is_none)] = None
    choice: Annotated[str | None, Field(exclude_if=is_none)] = None


BY_THE_EVENT, OVERDUE, FOR_GAIN, PARKED = Cause("event"), Cause("overdue"), Cause("gain"), Cause("parked")


@dataclass(slots=True)
class Change:
    """`before` is None for work that had no place, `after` for work that is parked, spare or removed.

    Only a repair knows a `cause`, and two changes are equal whatever theirs are.
    """

    activity: str
    before: Placement | None
    after: Placement | None
    cause: Annotated[Cause | None, Field(exclude_if=is_none)] = field(default=None, compare=False)


@dataclass(slots=True)
class OrderChange:
    """An order's last end in the old and the new schedule; None where it is not wholly placed."""

    order: str
    before: int | None
    after: int | None
    due: int | None


class Distance(BaseModel):
    """How far the activities placed in both schedules moved. The first three are the paper's f1, f2 and f3.

    `rerouted` counts the activities that became spare, or ceased to be.
    """

    model_config = ConfigDict(frozen=True)

    total_shift: int
    moved: int
    max_shift: int
    reassigned: int
    changed: int
    rerouted: int = 0


class Parked(BaseModel):
    """Activities left without a place for one reason. If `proven`, no feasible schedule places any of them."""

    model_config = ConfigDict(frozen=True)

    activities: list[str]
    reason: Reason
    proven: bool
    message: str


@dataclass(frozen=True, slots=True)
class Breach:
    """A soft limit that the schedule passes by `excess` ticks: the deadline of an `order`, or else a maximum lag."""

    excess: int
    cost: float
    order: Annotated[str | None, Field(exclude_if=is_none)] = None
    predecessor: Annotated[str | None, Field(exclude_if=is_none)] = None
    successor: Annotated[str | None, Field(exclude_if=is_none)] = None


@dataclass(frozen=True, slots=True)
class Correction:
    """A known breakdown that the event has changed. `after` is None if it was called off."""

    resource: str
    before: Downtime
    after: Downtime | None


PartName = str
"""`order`, `activity`, `constraint`, `resource`, `calendar`, `policy` or `schedule`. Later releases may name others."""


@dataclass(frozen=True, slots=True)
class Edit:
    """What an export did to one part of the schedule. `fields` are those that it changed."""

    kind: PartName
    id: str
    action: Literal["added", "changed", "removed"]
    fields: Annotated[list[str], Field(exclude_if=not_)] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Disagreement:
    """The `export` and the `floor` have different values for a `field`. For `listed`, they tell who has the part."""

    kind: PartName
    id: str
    field: str
    export: Any
    floor: Any
    kept: Literal["export", "floor"]
    message: str


MethodName = str
"""Later releases may name other methods."""


class Outcome(BaseModel):
    """A feasible schedule, and how it differs from the one before."""

    model_config = ConfigDict(frozen=True)

    status: Literal["recovered", "partial", "unchanged"]
    algorithm: Algorithm
    methods: list[MethodName] = Field(default_factory=list)
    optimal: bool
    cutoff_reached: bool = False
    elapsed_ms: float
    distance: Distance
    changes: list[Change]
    orders: list[OrderChange] = Field(default_factory=list)
    parked: list[Parked]
    reworked: list[str]
    breaches: list[Breach] = Field(default_factory=list, exclude_if=not_)
    corrections: list[Correction] = Field(default_factory=list, exclude_if=not_)
    edits: list[Edit] = Field(default_factory=list, exclude_if=not_)
    disagreements: list[Disagreement] = Field(default_factory=list, exclude_if=not_)
    schedule: Schedule
