"""The things that a schedule is made of."""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache, partial
from operator import eq, not_
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, GetJsonSchemaHandler, StringConstraints, field_serializer, model_validator
from pydantic_core import CoreSchema

from reknit._model.base import (
    Attributes,
    Document,
    Duration,
    Name,
    Offset,
    Pieces,
    Remark,
    RepairTime,
    Units,
    is_none,
    one_complaint,
    refuse_truth_value,
)
from reknit._model.progress import NO_PROGRESS, Progress
from reknit._model.shifts import Calendar
from reknit._model.times import ExactTime, TimeRoundedDown, TimeRoundedUp, as_read
from reknit._support.constants import LAST_TIME, MOST_UNITS, UNLIMITED

BREAKDOWN = "breakdown"
LOWEST_SPEED, HIGHEST_SPEED = 0.001, 1000
HIGHEST_BREACH_COST = 1e6
LagType = Literal["end_to_start", "start_to_start", "end_to_end", "start_to_end"]
Capacity = Annotated[
    Units | Literal["unlimited"], one_complaint(f'should be a whole number from 1 to {MOST_UNITS}, or "unlimited"')
]
Pin = Annotated[bool | Literal["time", "resource"], one_complaint('should be true, false, "time" or "resource"')]
Priority = Annotated[float, Field(ge=0, le=1e6), BeforeValidator(refuse_truth_value)]
Speed = Annotated[float, Field(ge=LOWEST_SPEED, le=HIGHEST_SPEED), BeforeValidator(refuse_truth_value)]
BreachCost = Annotated[float, Field(ge=0, le=HIGHEST_BREACH_COST), BeforeValidator(refuse_truth_value)]

# The searches recurse over an activity's needs.
MOST_NEEDS = 50
MODE_FIELDS = ("resources", "needs", "duration", "durations", "units")
"""The fields of an activity that each of its `modes` may give for itself."""
# Older formats refuse the keys that they do not know, so later ones are written only where they say something.
_IS_ONE = partial(eq, 1)


class Downtime(Document):
    """A half-open interval in which a resource loses `units`, or all of them. No `end` is until further notice.

    An `end` that is a `forecast` moves on whenever it has passed.
    """

    start: TimeRoundedDown
    end: TimeRoundedUp | None = None
    reason: Annotated[str, StringConstraints(max_length=1024)] | None = None
    units: Units | None = Field(default=None, exclude_if=not_)
    note: Remark | None = Field(default=None, exclude_if=is_none)
    forecast: bool = Field(default=False, exclude_if=not_)

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        _require_order(self.start, self.end)
        if self.forecast and (self.end is None or self.reason != BREAKDOWN):
            raise ValueError(f'a `forecast` needs an `end`, and the `reason` "{BREAKDOWN}"')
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


class Era(Document):
    """The calendar and members that a resource had before `until`, and the speed of the work that it began by then."""

    until: ExactTime
    calendar: Calendar | None = Field(default=None, exclude_if=is_none)
    speed: Speed = Field(default=1, exclude_if=_IS_ONE)
    members: list[Name] = Field(default_factory=list, exclude_if=not_)


class Resource(Document):
    """A machine, a person or a tool. What is held of it at one time never exceeds its `capacity`.

    `restored_at` is the latest all-clear that found no breakdown to end; its breakdown may still be on the way.
    A resource with `members` is a team, and has as much capacity as there are members at work.
    `former` has its earlier calendars, speeds and members, oldest first.
    """

    id: Name
    capacity: Capacity = Field(default=1, exclude_if=_IS_ONE)
    calendar: Name | None = None
    unavailable: list[Downtime] = Field(default_factory=list)
    setups: list[Setup] = Field(default_factory=list)
    aborted: AbortedRun | None = None
    overtime: list[Overtime] = Field(default_factory=list, exclude_if=not_)
    restored_at: TimeRoundedDown | None = Field(default=None, exclude_if=is_none)
    speed: Speed = Field(default=1, exclude_if=_IS_ONE)
    repair_time: RepairTime | None = Field(default=None, exclude_if=is_none)
    members: list[Name] = Field(default_factory=list, exclude_if=not_)
    former: list[Era] = Field(default_factory=list, exclude_if=not_)
    name: Remark | None = Field(default=None, exclude_if=is_none)
    attributes: Attributes | None = Field(default=None, exclude_if=is_none)

    @model_validator(mode="after")
    def _counts_its_members(self) -> Self:
        if self.members and self.capacity not in (1, len(self.members)):
            raise ValueError(f"{self.id!r} has {len(self.members)} `members`, so leave its `capacity` out")
        if self.members:  # nobody has seen the resource yet
            self.__dict__["capacity"] = len(self.members)
        return self


class Order(Document):
    """Activities that share dates. `due` is soft. `release` is hard, and so is `deadline` without a `breach_cost`."""

    id: Name
    release: TimeRoundedUp = 0
    due: TimeRoundedDown | None = None
    deadline: TimeRoundedDown | None = None
    priority: Priority = 1
    cancelled: bool = False
    hot: bool = Field(default=False, exclude_if=not_)
    held: bool = Field(default=False, exclude_if=not_)
    breach_cost: BreachCost | None = Field(default=None, exclude_if=is_none)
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


class Activity(Document):
    """One operation. While it is parked or spare, its `start` and `resource` are None, and so is each need's.

    Its durations are for the whole `quantity`, and `fixed` is the part of each that does not depend on it.
    With a `state`, its place is a fact from the floor, and so is its `end` once it is done.
    `costs` prices its resources, in ticks of shift.
    """

    id: Name
    order: Name | None = None
    duration: Duration
    resources: list[Name] = Field(min_length=1)
    durations: dict[Name, Duration] = Field(default_factory=dict)
    costs: dict[Name, Duration] = Field(default_factory=dict, exclude_if=not_)
    quantity: Pieces | None = Field(default=None, exclude_if=is_none)
    fixed: Duration = Field(default=0, exclude_if=not_)
    release: TimeRoundedUp | None = Field(default=None, exclude_if=is_none)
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

    @classmethod
    def __get_pydantic_json_schema__(cls, core: CoreSchema, handler: GetJsonSchemaHandler, /) -> dict[str, Any]:
        """`modes` are no field, since the document that holds the activity expands them."""
        schema = handler(core)
        own = handler.resolve_ref_schema(schema)
        if handler.mode == "validation" and "modes" not in (fields := own["properties"]):
            keys = {key: fields[key] for key in ("id", *MODE_FIELDS)} | {"cost": fields["fixed"] | {"title": "Cost"}}
            mode = {"type": "object", "properties": keys, "required": ["id"], "additionalProperties": False}
            about = "The sets of resources of which the step takes one. Each becomes the activity `STEP@MODE`."
            fields["modes"] = {"title": "Modes", "description": about, "type": "array", "items": mode, "minItems": 1}
            own |= {"required": ["id"], "anyOf": [{"required": own["required"]}, {"required": ["modes"]}]}
        return schema

    @model_validator(mode="after")
    def _is_placed_or_parked(self) -> Self:
        if (self.start is None) != (self.resource is None):
            raise ValueError(f"{self.id!r} needs both `start` and `resource`, or neither")
        if self.start is None and self.end is not None:
            raise ValueError(f"{self.id!r} has an `end` but no `start`")
        if self.fixed and (fault := fixed_fault(self)):
            raise ValueError(fault)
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
    """A time lag: `min <= successor's point - predecessor's point <= max`, where None is no limit.

    With a `breach_cost`, `max` may be passed at that price for each tick. If it is `blocking`, the predecessor keeps
    its resource until the successor starts. The two may be held to the `same_resource`, or to `different_resources`.
    """

    _null_has_meaning: ClassVar[frozenset[str]] = frozenset({"min"})

    predecessor: Name
    successor: Name
    type: LagType = "end_to_start"
    min: Offset | None = 0
    max: Offset | None = None
    breach_cost: BreachCost | None = Field(default=None, exclude_if=is_none)
    blocking: bool = Field(default=False, exclude_if=not_)
    same_resource: bool = Field(default=False, exclude_if=not_)
    different_resources: bool = Field(default=False, exclude_if=not_)

    @model_validator(mode="after")
    def _joins_two_activities(self) -> Self:
        if self.predecessor == self.successor:
            raise ValueError(f"{self.predecessor!r} cannot be its own predecessor")
        if self.breach_cost is not None and self.max is None:
            raise ValueError("`breach_cost` is the price of passing `max`, so it needs a `max`")
        if self.same_resource and self.different_resources:
            raise ValueError("cannot have both `same_resource` and `different_resources`")
        return self


def _require_order(start: int, end: int | None) -> None:
    if end is not None and end < start:
        raise ValueError(f"end {as_read(end)} is before start {as_read(start)}")


def fixed_fault(activity: Activity) -> str | None:
    least = min([activity.duration, *activity.durations.values()])
    if activity.fixed <= least:
        return None
    return f"`fixed` is a part of each duration of {activity.id!r}, but {activity.fixed} is more than {least}"


def work_on(activity: Activity, resource: Resource) -> int:
    """Return the processing time on a resource, without pauses."""
    return at_speed(activity.durations.get(resource.id, activity.duration), speed_for(activity, resource))


def speed_for(activity: Activity, resource: Resource) -> float:
    """Started work keeps the speed that it began at."""
    if not resource.former or activity.start is None:
        return resource.speed
    return next((era.speed for era in resource.former if activity.start < era.until), resource.speed)


def at_speed(duration: int, speed: float) -> int:
    """The speed counts as the decimal that was written: in floats, 21 / 0.7 would be rounded up to 31."""
    if speed == 1:
        return duration
    numerator, denominator = _as_a_ratio(speed)
    return min(LAST_TIME + 1, -(-duration * denominator // numerator))


@lru_cache(maxsize=4096)
def _as_a_ratio(speed: float) -> tuple[int, int]:
    return Fraction(str(speed)).as_integer_ratio()


def progress_of(activity: Activity) -> Progress:
    return activity.progress or NO_PROGRESS


def with_progress(activity: Activity, **fields: object) -> Activity:
    return activity.model_copy(update={"progress": progress_of(activity).changed(**fields)})


def held_throughout(activity: Activity) -> list[str]:
    """Return the resources that a placed activity holds to its end. It pauses while any of them is wholly down."""
    held = [activity.resource, *(need.resource for need in activity.needs if need.duration is None)]
    return [name for name in held if name is not None]


def held_for_needs(activity: Activity) -> list[str]:
    """Return the resource of each need of placed work."""
    return [need.resource or "" for need in activity.needs]


def teams_of(resources: Iterable[Resource]) -> dict[str, str]:
    """Return the team of each member."""
    return {member: team.id for team in resources for member in team.members}


def capacity_of(resource: Resource) -> int:
    return UNLIMITED if resource.capacity == "unlimited" else resource.capacity


def is_partial(units: int | None, resource: Resource) -> bool:
    """Tell whether losing so many units leaves some of the resource."""
    return units is not None and units < capacity_of(resource)
