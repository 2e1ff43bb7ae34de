"""What `figures` returns. Times and lengths are in ticks, and shares are fractions of 1."""

import datetime
from dataclasses import dataclass
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from reknit._model.base import is_none
from reknit._model.outcome import Distance

Status = Literal["cancelled", "empty", "done", "held", "parked", "running", "planned"]


@dataclass(frozen=True, slots=True)
class OrderFigures:
    """`end` is the promised end, which an order has only if it is wanted and all of its work has a place.

    `lateness` is how long after `due` its placed work ends. `on_time` is None if there is no promise to keep.
    """

    order: str
    status: Status
    priority: float
    due: int | None
    end: int | None
    lateness: int | None
    on_time: bool | None


@dataclass(frozen=True, slots=True)
class DayFigures:
    """One resource on one local day, from `start` to `end`. Lengths are multiplied by the units of capacity.

    It is `blocked` while a product waits in it for the next step. `load` is the share of the `available` time that
    work, setups and such waits take. An unlimited resource has neither.
    """

    date: datetime.date | None
    start: int
    end: int
    available: int | None
    busy: int
    setup: int
    load: float | None
    blocked: int = 0


@dataclass(frozen=True, slots=True)
class ResourceFigures:
    """Like a day's figures, for the whole period. That includes any days that are left out of `days`."""

    resource: str
    available: int | None
    busy: int
    setup: int
    load: float | None
    days: list[DayFigures]
    blocked: int = 0


@dataclass(frozen=True, slots=True)
class Totals:
    """`tardiness` is weighted by the orders' priorities, and `lateness` is not. An order without an end is `late`."""

    on_time: int
    late: int
    on_time_share: float | None
    without_end: int
    lateness: int
    tardiness: float
    setup: int
    last_end: int | None


class Comparison(BaseModel):
    """How a plan differs from an earlier one. `difference` is its totals less those from `before`.

    `distance` is over the activities that have a place in both. Others were `placed` since, or are now `unplaced`.
    Work that has become spare counts only as rerouted.
    """

    model_config = ConfigDict(frozen=True)

    difference: Totals
    became_late: list[str]
    became_on_time: list[str]
    distance: Distance
    placed: int
    unplaced: int
    before: "Figures"


class Figures(BaseModel):
    """The resources' figures are for the whole days from `start` to `end`. JSON has `since` only if it is given."""

    model_config = ConfigDict(frozen=True)

    now: int
    start: int
    end: int
    days_left_out: int
    totals: Totals
    orders: list[OrderFigures]
    resources: list[ResourceFigures]
    since: Comparison | None = Field(default=None, exclude_if=is_none)


Comparison.model_rebuild()
