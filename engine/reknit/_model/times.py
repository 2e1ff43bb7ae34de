"""Fields that hold a time: given as an integer or a timestamp, and kept as an integer."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import datetime
from functools import partial
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, WithJsonSchema

from reknit._model.base import refuse_truth_value
from reknit._support.constants import LAST_TIME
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
