"""Fields that hold a time: given as an integer or a timestamp, and kept as an integer."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime
from functools import partial
from typing import Annotated, Any
from zoneinfo import ZoneInfo

from pydantic import BeforeValidator, Field, TypeAdapter, ValidationError, WithJsonSchema

from reknit._model.base import refuse_truth_value
from reknit._support.constants import LAST_TIME
from reknit._support.errors import InputError
from reknit._time.clock import Clock, Rounding, parse_timestamp

_current: ContextVar[Clock | None] = ContextVar("clock", default=None)


@contextmanager
def reading_times_by(clock: Clock | None) -> Iterator[None]:
    """Give nested models the clock, so that an error in a timestamp is reported at its own field."""
    token = _current.set(clock)
    try:
        yield
    finally:
        _current.reset(token)


def _to_ticks(rounding: Rounding, value: Any) -> Any:
    if not isinstance(value, str | datetime) or (isinstance(value, str) and value.strip().lstrip("-").isdigit()):
        return refuse_truth_value(value)
    clock = _current.get()
    moment = parse_timestamp(value, clock.zone if clock else UTC)
    if clock is None:
        raise ValueError("a timestamp needs a schedule with an `origin`; set one, or give an integer")
    return clock.ticks(moment, rounding)


def read_origin(value: Any) -> datetime:
    clock = _current.get()
    return parse_timestamp(str(value), clock.zone if clock else None)


def as_read(time: int) -> str:
    """Return a time of the document that is being read, for an error's message."""
    clock = _current.get()
    return str(time) if clock is None else clock.described(time, clock.zone or clock.origin.tzinfo)


def stated_zone(own: str | None, of_calendars: Iterable[str]) -> ZoneInfo | None:
    """Return the zone of times without an offset: the schedule's own, or else the one that all its calendars share."""
    names = {own} if own else set(of_calendars)
    return ZoneInfo(names.pop()) if len(names) == 1 else None


# A timestamp between two ticks is rounded to the side that keeps the plan safe.
_InRange = Field(ge=-LAST_TIME, le=LAST_TIME)
_Either = WithJsonSchema({"anyOf": [{"type": "integer"}, {"type": "string", "format": "date-time"}]}, mode="validation")
TimeRoundedDown = Annotated[int, _InRange, BeforeValidator(partial(_to_ticks, "down")), _Either]
TimeRoundedUp = Annotated[int, _InRange, BeforeValidator(partial(_to_ticks, "up")), _Either]
ExactTime = Annotated[int, _InRange, BeforeValidator(partial(_to_ticks, "exact")), _Either]


_A_TIME = TypeAdapter[int](TimeRoundedDown)


def ticks_of(time: int | str | datetime, clock: Clock | None, argument: str) -> int:
    """Read a function's argument as a schedule's `now` would be read."""
    try:
        with reading_times_by(clock):
            return _A_TIME.validate_python(time)
    except ValidationError as error:
        raise InputError.from_validation(error, argument) from None
