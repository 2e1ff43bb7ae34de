"""The things that a schedule is made of."""

from functools import partial
from operator import eq, not_
from typing import Annotated, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, StringConstraints, field_serializer, model_validator

from reknit._model.base import (
    Attributes,
    Document,
    Duration,
    Name,
    Offset,
    Remark,
    Units,
    is_none,
    one_complaint,
    refuse_truth_value,
)
from reknit._model.times import ExactTime, TimeRoundedDown, TimeRoundedUp, as_read
from reknit._support.constants import MOST_UNITS, UNLIMITED

BREAKDOWN = "breakdown"
LagType = Literal["end_to_start", "start_to_start", "end_to_end", "start_to_end"]
Capacity = Annotated[
    Units | Literal["unlimited"], one_complaint(f'should be a whole number from 1 to {MOST_UNITS}, or "unlimited"')
]
Pin = Annotated[bool | Literal["time", "resource"], one_complaint('should be true, false, "time" or "resource"')]
Priority = Annotated[float, Field(ge=0, le=1e6), BeforeValidator(refuse_truth_value)]

# The searches recurse over an activity's needs.
MOST_NEEDS = 50
# Older formats refuse the keys that they do not know, so later ones are written only where they say something.
_IS_ONE = partial(eq, 1)


class Downtime(Document):
    """A half-open interval in which a resource loses `units`, or all of them. No `end` is until further notice."""

    start: TimeRoundedDown
    end: TimeRoundedUp | None = None
    reason: Annotated[str, StringConstraints(max_length=1024)] | None = None
    units: Units | None = Field(default=None, exclude_if=not_)
    note: Remark | None = Field(default=None, exclude_if=is_none)

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        _require_order(self.start, self.end)
        return self


class Overtime(Document):
    """A half-open interval in which a resource works although its calendar has no shift."""

    start: TimeRoundedUp
    end: TimeRoundedDown

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        _require_order(self.start, self.end)
        return self


class Setup(Document):
    """The least time between consecutive activities of two families; if `working`, only while the resource is up.

    A family that is left out stands for every other. The most specific row counts, and of two such the longer.
    """

    before: Name | None = Field(default=None, exclude_if=is_none)
    after: Name | None = Field(default=None, exclude_if=is_none)
    duration: Duration
    working: bool = Field(default=False, exclude_if=not_)


class AbortedRun(Document):
    """The latest run that a breakdown cut short; the resource is still set up for its family."""

    family: Name
    at: TimeRoundedDown


class Resource(Document):
    """A machine, a person or a tool. What is held of it at one time never exceeds its `capacity`.

    `restored_at` is the latest all-clear that found no breakdown to end; its breakdown may still be on the way.
    """

    id: Name
    capacity: Capacity = Field(default=1, exclude_if=_IS_ONE)
    calendar: Name | None = None
    unavailable: list[Downtime] = Field(default_factory=list)
    setups: list[Setup] = Field(default_factory=list)
    aborted: AbortedRun | None = None
    overtime: list[Overtime] = Field(default_factory=list, exclude_if=not_)
    restored_at: TimeRoundedDown | None = Field(default=None, exclude_if=is_none)
    name: Remark | None = Field(default=None, exclude_if=is_none)
    attributes: Attributes | None = Field(default=None, exclude_if=is_none)


class Order(Document):
    """Activities that share dates. `release` and `deadline` are hard, `due` is soft."""

    id: Name
    release: TimeRoundedUp = 0
    due: TimeRoundedDown | None = None
    deadline: TimeRoundedDown | None = None
    priority: Priority = 1
    cancelled: bool = False
    hot: bool = Field(default=False, exclude_if=not_)
    name: Remark | None = Field(default=None, exclude_if=is_none)
    attributes: Attributes | None = Field(default=None, exclude_if=is_none)

    @field_serializer("priority")
    def _whole_stays_whole(self, priority: float) -> int | float:
        return int(priority) if priority == int(priority) else priority


class Need(Document):
    """One more resource that an activity holds from its start: to its end, or for `duration` if that is sooner."""

    resources: list[Name] = Field(min_length=1)
    units: Units = 1
    duration: Duration | None = None
    resource: Name | None = None


class Progress(Document):
    """What is remembered of an activity's way across the floor, so that late and repeated reports are read rightly."""

    overdue_since: ExactTime | None = Field(default=None, exclude_if=is_none)
    """The first planned start that passed without a report."""
    restarted_at: ExactTime | None = Field(default=None, exclude_if=is_none)
    """When a breakdown cut its reported run short."""
    reworked_at: ExactTime | None = Field(default=None, exclude_if=is_none)
    """When its reported run was given up for an expired lag."""
    start_guessed: bool = Field(default=False, exclude_if=not_)
    """Only its finish was reported."""

    def changed(self, **fields: int | bool | None) -> Self | None:
        """Return a copy with those fields, or None if there is then nothing to remember."""
        copy = self.model_copy(update=fields)
        return copy if copy.model_dump() else None


class Activity(Document):
    """One operation. It is parked while `start` and `resource` are None, and so is each need's `resource`.

    With a `state`, its place is a fact from the floor, and so is its `end` once it is done.
    """

    id: Name
    order: Name | None = None
    duration: Duration
    resources: list[Name] = Field(min_length=1)
    durations: dict[Name, Duration] = Field(default_factory=dict)
    units: Units = Field(default=1, exclude_if=_IS_ONE)
    needs: list[Need] = Field(default_factory=list, max_length=MOST_NEEDS, exclude_if=not_)
    family: Name | None = None
    interruptible: bool = False
    pinned: Pin = False
    start: ExactTime | None = None
    resource: Name | None = None
    end: ExactTime | None = None
    state: Literal["running", "done"] | None = Field(default=None, exclude_if=not_)
    progress: Progress | None = Field(default=None, exclude_if=is_none)
    name: Remark | None = Field(default=None, exclude_if=is_none)
    attributes: Attributes | None = Field(default=None, exclude_if=is_none)

    @model_validator(mode="after")
    def _is_placed_or_parked(self) -> Self:
        if (self.start is None) != (self.resource is None):
            raise ValueError(f"{self.id!r} needs both `start` and `resource`, or neither")
        if self.start is None and self.end is not None:
            raise ValueError(f"{self.id!r} has an `end` but no `start`")
        if self.state is not None:
            if self.start is None:
                raise ValueError(f"{self.id!r} is {self.state}, so it needs a `start` and a `resource`")
            _require_order(self.start, self.end)
        for k, need in enumerate(self.needs):
            if self.start is None and need.resource is not None:
                raise ValueError(f"{self.id!r} has no `start`, so needs[{k}] can have no `resource` yet")
            if self.start is not None and need.resource is None:
                if len(set(need.resources)) > 1:
                    raise ValueError(f"{self.id!r} has a `start`, so needs[{k}] must say which `resource` it holds")
                # The list is pydantic's own copy, and nobody has seen the activity yet.
                self.needs[k] = need.model_copy(update={"resource": need.resources[0]})
        return self


class Constraint(Document):
    """A time lag: `min <= successor's point - predecessor's point <= max`, where None is no limit."""

    _null_has_meaning: ClassVar[frozenset[str]] = frozenset({"min"})

    predecessor: Name
    successor: Name
    type: LagType = "end_to_start"
    min: Offset | None = 0
    max: Offset | None = None

    @model_validator(mode="after")
    def _joins_two_activities(self) -> Self:
        if self.predecessor == self.successor:
            raise ValueError(f"{self.predecessor!r} cannot be its own predecessor")
        return self


def _require_order(start: int, end: int | None) -> None:
    if end is not None and end < start:
        raise ValueError(f"end {as_read(end)} is before start {as_read(start)}")


def work_on(activity: Activity, resource: str) -> int:
    """Return the processing time on a resource, without pauses."""
    return activity.durations.get(resource, activity.duration)


def held_throughout(activity: Activity) -> list[str]:
    """Return the resources that a placed activity holds to its end. It pauses while any of them is wholly down."""
    held = [activity.resource, *(need.resource for need in activity.needs if need.duration is None)]
    return [name for name in held if name is not None]


def capacity_of(resource: Resource) -> int:
    return UNLIMITED if resource.capacity == "unlimited" else resource.capacity


def is_partial(units: int | None, resource: Resource) -> bool:
    """Tell whether losing so many units leaves some of the resource."""
    return units is not None and units < capacity_of(resource)
