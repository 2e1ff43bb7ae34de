"""Points in time: integers, or RFC 3339 timestamps counted from the schedule's origin."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import partial
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, WithJsonSchema

from reknit._model.base import refuse_truth_value
from reknit._support.constants import LAST_TIME

TimeUnit = Literal["second", "minute", "hour"]
UNIT_SECONDS: dict[TimeUnit, int] = {"hour": 3600, "minute": 60, "second": 1}
Rounding = Literal["down", "up", "exact"]


@dataclass(frozen=True)
class Clock:
    origin: datetime
    unit: TimeUnit

    @property
    def tick(self) -> timedelta:
        return timedelta(seconds=UNIT_SECONDS[self.unit])

    def ticks(self, moment: datetime, rounding: Rounding) -> int:
        # Python subtracts two times of one zone by the wall clock, which daylight saving would falsify.
        whole, rest = divmod(moment - self.origin.astimezone(UTC), self.tick)
        if rest and rounding == "exact":
            raise ValueError(f"{moment.isoformat()} is not a whole number of {self.unit}s after the origin")
        return whole + 1 if rest and rounding == "up" else whole

    def moment(self, ticks: int) -> datetime:
        return self.origin.astimezone(UTC) + ticks * self.tick


_current: ContextVar[Clock | None] = ContextVar("clock", default=None)


@contextmanager
def reading_times_by(clock: Clock | None) -> Iterator[None]:
    """Give nested models the clock, so that an error in a timestamp is reported at its own field."""
    token = _current.set(clock)
    try:
        yield
    finally:
        _current.reset(token)


def parse_timestamp(value: str | datetime) -> datetime:
    try:
        moment = datetime.fromisoformat(value.strip().upper()) if isinstance(value, str) else value
    except ValueError:
        raise ValueError(f"{str(value)[:60]!r} is not an RFC 3339 timestamp, such as 2026-03-02T06:00:00Z") from None
    if moment.utcoffset() is None:
        raise ValueError(f"{moment.isoformat()} has no UTC offset; add one, such as Z or +01:00")
    if not 1900 <= moment.year < 9000:
        raise ValueError(f"{moment.isoformat()} is outside the years 1900 to 8999")
    return moment


def _to_ticks(rounding: Rounding, value: Any) -> Any:
    if not isinstance(value, str | datetime) or (isinstance(value, str) and value.strip().lstrip("-").isdigit()):
        return refuse_truth_value(value)
    moment, clock = parse_timestamp(value), _current.get()
    if clock is None:
        raise ValueError("a timestamp needs a schedule with an `origin`; set one, or give an integer")
    return clock.ticks(moment, rounding)


# A timestamp between two ticks is rounded to the side that keeps the plan safe.
_InRange = Field(ge=-LAST_TIME, le=LAST_TIME)
_Either = WithJsonSchema({"anyOf": [{"type": "integer"}, {"type": "string", "format": "date-time"}]}, mode="validation")
TimeRoundedDown = Annotated[int, _InRange, BeforeValidator(partial(_to_ticks, "down")), _Either]
TimeRoundedUp = Annotated[int, _InRange, BeforeValidator(partial(_to_ticks, "up")), _Either]
ExactTime = Annotated[int, _InRange, BeforeValidator(partial(_to_ticks, "exact")), _Either]
