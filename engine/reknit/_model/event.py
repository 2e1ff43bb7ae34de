"""Events: the CloudEvents envelope, and the data of each type."""

from datetime import UTC, datetime
from typing import Annotated, Any, Literal, Self

from pydantic import AwareDatetime, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from reknit._model.base import Attributes, Document, Duration, Name, Pieces, Remark, Units, text_or_integer
from reknit._model.choices import Choice
from reknit._model.downtime import clock_of
from reknit._model.event_payload import with_plain_data
from reknit._model.modes import Expanded, expanded, steps_with_modes
from reknit._model.options import PlanObjective
from reknit._model.parts import Activity, BreachCost, Constraint, Order, Pin, Priority
from reknit._model.schedule_fields import ScheduleFields
from reknit._model.times import ExactTime, TimeRoundedDown, TimeRoundedUp, reading_times_by
from reknit._support.errors import InputError
from reknit._time.clock import Clock, parse_timestamp

EventType = Literal[
    "reknit.machine.breakdown",
    "reknit.machine.restored",
    "reknit.order.hot",
    "reknit.order.cancelled",
    "reknit.activity.delayed",
    "reknit.activity.started",
    "reknit.activity.finished",
    "reknit.order.added",
    "reknit.order.changed",
    "reknit.activity.changed",
    "reknit.activity.moved",
    "reknit.machine.overtime",
    "reknit.clock.advanced",
    "reknit.plant.replanned",
    "reknit.activity.progressed",
    "reknit.activity.stopped",
    "reknit.plant.synced",
]

REPORTS = frozenset(
    {"reknit.activity.started", "reknit.activity.progressed", "reknit.activity.finished", "reknit.clock.advanced"}
)
"""The events that tell how the plan is going. They come by the thousand, and most change little."""


def _at_is_optional(schema: dict[str, Any]) -> None:
    schema["required"].remove("at")


class EventData(Document):
    """Without an `at`, the event's `time` is taken. `name`, `attributes` and `note` are for people."""

    model_config = ConfigDict(json_schema_extra=_at_is_optional)

    at: TimeRoundedDown
    on_expiry: Literal["park", "rework"] = "park"
    name: Remark | None = None
    attributes: Attributes | None = None
    note: Remark | None = None


class Breakdown(EventData):
    resource: Name
    start: TimeRoundedDown | None = None
    until: TimeRoundedUp | None = None
    running: Literal["restart", "resume", "split"] | None = None
    units: Units | None = None

    @property
    def since(self) -> int:
        return self.at if self.start is None else self.start


class Restored(EventData):
    resource: Name
    start: TimeRoundedDown | None = None


class OvertimeGranted(EventData):
    resource: Name
    start: TimeRoundedUp
    until: TimeRoundedDown


class AddedOrder(EventData):
    order: Order
    activities: list[Activity] = Field(min_length=1)
    constraints: list[Constraint] = Field(default_factory=list)
    choices: list[Choice] = Field(default_factory=list)


class HotOrder(AddedOrder):
    pass


class ChangedOrder(EventData):
    """`null` takes a `due`, a `deadline` or a `breach_cost` away, and leaves the other fields as they are."""

    order: Name
    release: TimeRoundedUp | None = None
    due: TimeRoundedDown | None = None
    deadline: TimeRoundedDown | None = None
    priority: Priority | None = None
    hot: bool | None = None
    held: bool | None = None
    breach_cost: BreachCost | None = None


class Cancelled(EventData):
    order: Name


class Delayed(EventData):
    activity: Name
    extra: Duration


class Report(EventData):
    """With `whole_step`, it is for whichever run of the activity's step it falls in, and counts all the runs."""

    activity: Name
    whole_step: bool = False


class Started(Report):
    """`needs` has a resource for each of the activity's needs."""

    resource: Name | None = None
    needs: list[Name] | None = None


class Counted(Report):
    """`good` and `scrap` are the totals so far for this activity."""

    good: Pieces | None = None
    scrap: Pieces | None = None


class Progressed(Counted):
    """`good` and `scrap` are the totals so far. `remaining` is working time. Other `needs` are a handover."""

    remaining: Duration | None = None
    needs: list[Name] | None = None


class Stopped(Counted):
    """The run was cut short. `good` and `scrap` are its totals."""


class Finished(Counted):
    """`good` and `scrap` are its totals. `on_shortfall` says what to do if there are too few good pieces."""

    on_shortfall: Literal["accept", "remake"] = "accept"


class ChangedActivity(EventData):
    """`null` takes a `release` away, and leaves the other fields as they are."""

    activity: Name
    duration: Duration | None = None
    durations: dict[Name, Duration] | None = None
    costs: dict[Name, Duration] | None = None
    resources: Annotated[list[Name], Field(min_length=1)] | None = None
    pinned: Pin | None = None
    release: TimeRoundedUp | None = None
    quantity: Pieces | None = None


class Moved(EventData):
    """`needs` has a resource for each of the activity's needs."""

    activity: Name
    start: ExactTime
    resource: Name | None = None
    needs: list[Name] | None = None


class ClockAdvanced(EventData):
    pass


class Replanned(EventData):
    """Unstarted, unpinned work that starts at `after` or later is planned again from scratch."""

    objective: PlanObjective = "tardiness"
    after: TimeRoundedUp | None = None


def _as_a_document(export: Any) -> Any:
    return export.model_dump() if isinstance(export, ScheduleFields) else export


class Synced(EventData):
    """`export` is the schedule as another system sees it. It is large, and so is only read when it is merged.

    A `partial` one speaks only for what it names. `force` merges one that looks cut short, stale or another plant's.
    `exported_at` is when it was made, by the wall clock.
    """

    export: Annotated[dict[str, Any], BeforeValidator(_as_a_document)]
    partial: bool = False
    force: bool = False
    exported_at: AwareDatetime | None = None


DATA_MODELS: dict[EventType, type[EventData]] = {
    "reknit.machine.breakdown": Breakdown,
    "reknit.machine.restored": Restored,
    "reknit.order.hot": HotOrder,
    "reknit.order.cancelled": Cancelled,
    "reknit.activity.delayed": Delayed,
    "reknit.activity.started": Started,
    "reknit.activity.finished": Finished,
    "reknit.order.added": AddedOrder,
    "reknit.order.changed": ChangedOrder,
    "reknit.activity.changed": ChangedActivity,
    "reknit.activity.moved": Moved,
    "reknit.machine.overtime": OvertimeGranted,
    "reknit.clock.advanced": ClockAdvanced,
    "reknit.plant.replanned": Replanned,
    "reknit.activity.progressed": Progressed,
    "reknit.activity.stopped": Stopped,
    "reknit.plant.synced": Synced,
}

# The shape of the data can be checked before the schedule, and so the true origin, is known.
_ANY_CLOCK = Clock(datetime(2000, 1, 1, tzinfo=UTC), "second", UTC)

_Identifier = Annotated[str, text_or_integer(1024)]


class Event(BaseModel):
    """A CloudEvent 1.0 about the schedule named by `subject`. Other attributes are kept as they come.

    The data may instead be given as `data_base64`, which holds its JSON.
    """

    model_config = ConfigDict(frozen=True, extra="allow")

    specversion: Literal["1.0"]
    id: _Identifier
    source: _Identifier
    type: EventType
    subject: Name
    data: dict[str, Any] = Field(default_factory=dict)

    @model_validator(mode="before")
    @classmethod
    def _read_the_payload(cls, document: Any) -> Any:
        return with_plain_data(document)

    @model_validator(mode="after")
    def _has_the_data_of_its_type(self) -> Self:
        _read_data(self, _ANY_CLOCK, [])
        return self


def data_of(event: Event, schedule: ScheduleFields) -> EventData:
    return _read_data(event, clock_of(schedule), schedule.choices)


def without_modes(event: Event, choices: list[Choice]) -> Expanded:
    """A new order may have steps with modes, and its constraints may name those of a schedule with these choices."""
    if not issubclass(DATA_MODELS[event.type], AddedOrder):
        return Expanded(event.data)
    return expanded(event.data, steps_with_modes(choices), "data.")


def _read_data(event: Event, clock: Clock | None, choices: list[Choice]) -> EventData:
    """Return the event's data with its timestamps in the schedule's ticks."""
    plain = without_modes(event, choices)
    data = plain.document if event.data.get("at") is not None else plain.document | {"at": _own_time(event, clock)}
    with plain.errors_as_written("data"), reading_times_by(clock):
        return DATA_MODELS[event.type].model_validate(data)


def _own_time(event: Event, clock: Clock | None) -> int:
    time = getattr(event, "time", None)
    if time is None:
        raise InputError("data.at: Field required, unless the event has a `time`")
    if clock is None:
        raise InputError("data.at: Field required, since the schedule has no `origin` to count the event's `time` from")
    try:
        return clock.ticks(parse_timestamp(time if isinstance(time, datetime) else str(time), clock.zone), "down")
    except ValueError as error:
        raise InputError(f"time: {error}") from None
