"""The things that a schedule is made of."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, StringConstraints, field_serializer, model_validator

from reknit._model.base import Document, Duration, Name, Offset, refuse_truth_value
from reknit._model.times import ExactTime, TimeRoundedDown, TimeRoundedUp

BREAKDOWN = "breakdown"
LagType = Literal["end_to_start", "start_to_start", "end_to_end", "start_to_end"]


class Downtime(Document):
    """A half-open interval in which a resource does nothing. No `end` means until further notice."""

    start: TimeRoundedDown
    end: TimeRoundedUp | None = None
    reason: Annotated[str, StringConstraints(max_length=1024)] | None = None

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        if self.end is not None and self.end < self.start:
            raise ValueError(f"end {self.end} is before start {self.start}")
        return self


class Setup(Document):
    """The least time between consecutive activities of two families."""

    before: Name
    after: Name
    duration: Duration


class AbortedRun(Document):
    """The latest run that a breakdown cut short; the resource is still set up for its family."""

    family: Name
    at: TimeRoundedDown


class Resource(Document):
    """A machine that does one activity at a time."""

    id: Name
    calendar: Name | None = None
    unavailable: list[Downtime] = Field(default_factory=list)
    setups: list[Setup] = Field(default_factory=list)
    aborted: AbortedRun | None = None


class Order(Document):
    """Activities that share dates. `release` and `deadline` are hard, `due` is soft."""

    id: Name
    release: TimeRoundedUp = 0
    due: TimeRoundedDown | None = None
    deadline: TimeRoundedDown | None = None
    priority: Annotated[float, Field(ge=0, le=1e6), BeforeValidator(refuse_truth_value)] = 1
    cancelled: bool = False

    @field_serializer("priority")
    def _whole_stays_whole(self, priority: float) -> int | float:
        return int(priority) if priority == int(priority) else priority


class Activity(Document):
    """One operation. It is parked while `start` and `resource` are None."""

    id: Name
    order: Name | None = None
    duration: Duration
    resources: list[Name] = Field(min_length=1)
    durations: dict[Name, Duration] = Field(default_factory=dict)
    family: Name | None = None
    interruptible: bool = False
    pinned: bool = False
    start: ExactTime | None = None
    resource: Name | None = None
    end: ExactTime | None = None

    @model_validator(mode="after")
    def _is_placed_or_parked(self) -> Self:
        if (self.start is None) != (self.resource is None):
            raise ValueError(f"{self.id!r} needs both `start` and `resource`, or neither")
        if self.start is None and self.end is not None:
            raise ValueError(f"{self.id!r} has an `end` but no `start`")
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


def work_on(activity: Activity, resource: str) -> int:
    """Return the processing time on a resource, without pauses."""
    return activity.durations.get(resource, activity.duration)
