"""From the ticks of one clock to those of another. What falls between two ticks goes to the side that is safe."""

from collections.abc import Callable
from datetime import UTC, timedelta
from typing import Any, TypeVar

from reknit._model.base import Document
from reknit._model.choices import Choice, Route
from reknit._model.options import Policy
from reknit._model.parts import Activity, Constraint, Downtime, Need, Order, Overtime, Resource, Setup
from reknit._model.progress import Progress
from reknit._model.schedule_fields import ScheduleFields
from reknit._support.constants import LAST_TIME
from reknit._time.clock import UNIT_SECONDS

_MICROSECONDS = 10**6

Whole = TypeVar("Whole", bound=ScheduleFields)


def on_the_clock_of(target: ScheduleFields, source: Whole) -> Whole | None:
    """Return the source's plan in the target's ticks, to compare the two. None if only one of them has an origin."""
    if (source.origin is None) != (target.origin is None):
        return None
    if (rescaling := Rescaling(source, target)).is_idle:
        return source
    kinds = ("resources", "orders", "activities", "constraints", "choices")
    parts = {kind: [rescaling.apply(part.model_copy()) for part in getattr(source, kind)] for kind in kinds}
    rescaled = source.model_copy(update=parts | {"origin": target.origin, "time_unit": target.time_unit})
    rescaling.apply(rescaled)
    return rescaled


class Rescaling:
    def __init__(self, source: ScheduleFields, target: ScheduleFields) -> None:
        self._from, self._to = (_MICROSECONDS * UNIT_SECONDS[own.time_unit] for own in (source, target))
        self._offset = 0
        if source.origin is not None and target.origin is not None:
            self._offset = (source.origin.astimezone(UTC) - target.origin) // timedelta(microseconds=1)
        self.is_idle = self._from == self._to and self._offset == 0
        self._rules: dict[type, list[tuple[str, Callable[[Any], Any]]]] = {}

    def apply(self, part: Document) -> Document:
        """Change a model's times and lengths in place."""
        if (rules := self._rules.get(type(part))) is None:
            rules = self._rules[type(part)] = self._rules_for(part)
        fields = part.__dict__
        is_a_range = fields.get("max") is not None and fields["min"] is not None and fields["min"] <= fields["max"]
        for field, rescaled in rules:
            if (value := fields[field]) or value == 0:
                fields[field] = rescaled(value)
                if isinstance(value, int) and abs(fields[field]) > LAST_TIME:
                    raise ValueError(f"`{field}` is {value}, which in the schedule's unit is beyond the largest time")
        if is_a_range:  # 90 to 90 seconds has no whole minute in it
            fields["max"] = max(fields["min"], fields["max"])
        elif type(part) is Overtime:
            fields["end"] = max(part.start, part.end)
        return part

    def _rules_for(self, part: Document) -> list[tuple[str, Callable[[Any], Any]]]:
        earlier, later, longer, each = self._earlier, self._later, self._longer, self._each
        by_kind: dict[type, dict[str, Callable[[Any], Any]]] = {
            ScheduleFields: {"now": earlier, "policy": self._copy},
            Policy: dict.fromkeys(("change_cost", "frozen_window", "archive_after", "repair_time"), longer),
            Resource: {"unavailable": each, "overtime": each, "setups": each, "repair_time": longer},
            Downtime: {"start": earlier, "end": later},
            Overtime: {"start": later, "end": earlier},
            Setup: {"duration": longer},
            Order: {"release": later, "due": earlier, "deadline": earlier},
            Activity: {
                **{"duration": longer, "durations": self._all_longer, "fixed": longer, "needs": each},
                **{"release": later, "start": earlier, "end": earlier, "progress": self._copy},
                "costs": self._all_longer,
            },
            Need: {"duration": longer},
            Progress: {"counted_at": earlier},
            Constraint: {"min": longer, "max": self._shorter},
            Choice: {"options": each},
            Route: {"cost": longer},
        }
        return next(list(rules.items()) for kind, rules in by_kind.items() if isinstance(part, kind))

    def _earlier(self, time: int) -> int:
        return (time * self._from + self._offset) // self._to

    def _later(self, time: int) -> int:
        return -(-(time * self._from + self._offset) // self._to)

    def _shorter(self, length: int) -> int:
        return length * self._from // self._to

    def _longer(self, length: int) -> int:
        return -(-length * self._from // self._to)

    def _all_longer(self, lengths: dict[str, int]) -> dict[str, int]:
        return {name: self._longer(length) for name, length in lengths.items()}

    def _each(self, parts: list[Document]) -> list[Document]:
        return list(map(self._copy, parts))

    def _copy(self, part: Document) -> Document:
        """A model within another may be the caller's own."""
        return self.apply(part.model_copy())
