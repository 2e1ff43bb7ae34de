"""What a recovery returns."""

from dataclasses import dataclass, field
from operator import not_
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from reknit._model.base import is_none
from reknit._model.options import Algorithm
from reknit._model.parts import Activity
from reknit._model.schedule import Schedule

Reason = Literal["no_resource", "contradictory_lags", "expired_lag", "pin", "deadline", "does_not_fit", "not_found"]


# A repair makes these by the thousand, and a slotted dataclass costs a fraction of a model.
@dataclass(slots=True)
class Placement:
    """`needs` has the resource of each of the activity's needs, and is left out of JSON if there are none."""

    start: int
    resource: str
    needs: Annotated[list[str], Field(exclude_if=not_)] = field(default_factory=list)


def placement_of(activity: Activity) -> Placement | None:
    if activity.start is None or activity.resource is None:
        return None
    return Placement(activity.start, activity.resource, [need.resource for need in activity.needs if need.resource])


@dataclass(frozen=True, slots=True)
class Cause:
    """Why an activity cannot simply have its old place in the new schedule. What is None is left out of JSON."""

    kind: Literal["event", "overdue", "downtime", "taken", "lag", "gain", "parked"]
    resource: Annotated[str | None, Field(exclude_if=is_none)] = None
    activity: Annotated[str | None, Field(exclude_if=is_none)] = None


BY_THE_EVENT, OVERDUE, FOR_GAIN, PARKED = Cause("event"), Cause("overdue"), Cause("gain"), Cause("parked")


@dataclass(slots=True)
class Change:
    """`before` is None for work that had no place, `after` for work that is parked or removed.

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
    """How far the activities placed in both schedules moved. The first three are the paper's f1, f2 and f3."""

    model_config = ConfigDict(frozen=True)

    total_shift: int
    moved: int
    max_shift: int
    reassigned: int
    changed: int


class Parked(BaseModel):
    """Activities left without a place for one reason. If `proven`, no feasible schedule places any of them."""

    model_config = ConfigDict(frozen=True)

    activities: list[str]
    reason: Reason
    proven: bool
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
    schedule: Schedule
