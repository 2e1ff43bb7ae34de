"""The schedule: a plant, its work, and where that work is planned."""

from datetime import UTC, tzinfo
from typing import Any, Self, get_args

from pydantic import ModelWrapValidatorHandler, model_validator

from reknit._model.ends import with_ends
from reknit._model.formats import least_format
from reknit._model.modes import expanded, has_modes
from reknit._model.references import reference_faults
from reknit._model.schedule_fields import ScheduleFields
from reknit._model.times import reading_times_by, stated_zone
from reknit._support.errors import first_few
from reknit._time.clock import Clock, TimeUnit, parse_timestamp

TABLES = "_tables"
"""The slot for the arrays that the engine reads from a schedule. A slot is not compared, dumped or pickled."""


class Schedule(ScheduleFields):
    """Validation turns timestamps into integers, checks every reference, and fills in `format` and each `end`."""

    __slots__ = (TABLES,)

    def __copy__(self) -> Self:
        """An edited copy shares most of its parts, and so most of the tables."""
        copy = super().__copy__()
        object.__setattr__(copy, TABLES, getattr(self, TABLES, None))
        return copy

    def resource_groups(self) -> list[frozenset[str]]:
        """Return the distinct sets of resources that activities choose from."""
        return list(dict.fromkeys(frozenset(activity.resources) for activity in self.activities))

    def has_equivalent_groups(self) -> bool:
        """Tell whether any two resource groups are the same or disjoint; otherwise they are arbitrary."""
        groups = self.resource_groups()
        return sum(map(len, groups)) == len(frozenset[str]().union(*groups))

    @model_validator(mode="wrap")
    @classmethod
    def _complete(cls, data: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        if isinstance(data, cls):
            return data
        if not has_modes(data):
            return cls._read(data, validate)
        plain = expanded(data, {})
        with plain.errors_as_written():
            return cls._read(plain.document, validate)

    @classmethod
    def _read(cls, data: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        with reading_times_by(declared_clock(data)):
            schedule = validate(data)
        if faults := reference_faults(schedule):
            raise ValueError(first_few(faults))
        # The list is pydantic's own copy, and nobody has seen the schedule yet.
        schedule.activities[:] = with_ends(schedule)
        schedule.__dict__["format"] = least_format(schedule)
        return schedule


def restamped(schedule: Schedule, for_parts: int | None = None) -> Schedule:
    """Return the schedule with the format that its content calls for, after an edit that may have changed that."""
    return schedule.model_copy(update={"format": least_format(schedule, for_parts)})


def declared_clock(data: Any) -> Clock | None:
    """Return the document's clock. A fault in it is left for the field's own validation to report."""
    if not isinstance(data, dict) or data.get("time_unit") not in (None, *get_args(TimeUnit)):
        return None
    try:
        zone = _declared_zone(data)
        return Clock(parse_timestamp(str(data.get("origin")), zone), data.get("time_unit") or "minute", zone)
    except ValueError:
        return None


def _declared_zone(data: dict[str, Any]) -> tzinfo | None:
    try:
        calendars = (c["time_zone"] if isinstance(c, dict) else c.time_zone for c in data.get("calendars") or ())
        return stated_zone(data.get("time_zone"), calendars)
    except (AttributeError, KeyError, OSError, TypeError, ValueError):
        return UTC  # so that only the zone is complained of, and not every time as well
