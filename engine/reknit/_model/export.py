"""An export: a schedule as another system sees it. It may leave keys out, and may count on a clock of its own."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

from pydantic import Field, model_validator

from reknit._model.base import MAX_ACTIVITIES, Duration, Name, as_id
from reknit._model.downtime import clock_of
from reknit._model.modes import Expanded, expanded, has_modes, modes_of, steps_with_modes
from reknit._model.parts import MODE_FIELDS, Activity, Constraint, Resource
from reknit._model.references import duplicate_ids
from reknit._model.rescaling import Rescaling
from reknit._model.schedule import declared_clock
from reknit._model.schedule_fields import ScheduleFields, has_started
from reknit._model.times import TimeRoundedDown, reading_times_by
from reknit._support.errors import InputError, first_few

PLACE = "data.export"
_LISTS = ("resources", "orders", "activities", "constraints", "choices")


class ExportedActivity(Activity):
    """Its place counts only beside a `state`, and may be incomplete even then."""

    duration: Duration | None = None  # type: ignore[assignment]
    resources: list[Name] | None = Field(default=None, min_length=1)  # type: ignore[assignment]
    start: TimeRoundedDown | None = None
    end: TimeRoundedDown | None = None

    @model_validator(mode="after")
    def _is_placed_or_parked(self) -> Self:
        return self


class ExportedConstraint(Constraint):
    @model_validator(mode="after")
    def _joins_two_activities(self) -> Self:
        return self


class _Fields(ScheduleFields):
    resources: list[Resource] = Field(default_factory=list)
    activities: list[ExportedActivity] = Field(default_factory=list, max_length=MAX_ACTIVITIES)  # type: ignore[assignment]
    constraints: list[ExportedConstraint] = Field(default_factory=list)  # type: ignore[assignment]


@dataclass(frozen=True)
class Export:
    """`values` are on the schedule's clock, with defaults. Only the `document` tells which of them were given.

    It `has_own_choices` if it lists any besides those among modes, or says that there are none.
    """

    values: ScheduleFields
    plain: Expanded
    is_partial: bool
    has_own_choices: bool

    @property
    def document(self) -> dict[str, Any]:
        return self.plain.document

    def gives(self, key: str) -> bool:
        return self.document.get(key) is not None

    def rows(self, key: str) -> Iterator[tuple[Any, dict[str, Any]]]:
        """Return each part of a list, with what was written for it."""
        return zip(getattr(self.values, key), self.document.get(key) or (), strict=True)

    def policy(self) -> dict[str, Any]:
        policy = self.values.policy
        return {} if policy is None else {key: getattr(policy, key) for key in policy.model_fields_set}


def export_of(document: dict[str, Any], schedule: ScheduleFields, is_partial: bool) -> Export:
    """Without an `origin`, it counts from the schedule's, and by default in the schedule's unit."""
    if not document:
        raise InputError(f"{PLACE}: the export is empty")
    if document.get("origin") is not None and schedule.origin is None:
        raise InputError(f"{PLACE}.origin: the export has dates, but the schedule has no `origin` to place them by")
    plain = _without_modes(_completed(document, schedule), schedule)
    has_own_choices, document = document.get("choices") is not None, plain.document
    with plain.errors_as_written(PLACE), reading_times_by(declared_clock(document)):
        values = _Fields.model_validate(document)
    if odd := [kind for kind in _LISTS if not all(isinstance(row, dict) for row in document.get(kind) or ())]:
        raise InputError(f"{PLACE}.{odd[0]}: should hold plain JSON objects; a model's model_dump() gives one")
    kinds = ("calendars", "resources", "orders", "activities", "choices")
    if faults := [fault for kind in kinds for fault in duplicate_ids(f"{PLACE}.{kind}", getattr(values, kind))]:
        with plain.errors_as_written(PLACE):
            raise InputError(first_few(faults))
    export = Export(values, plain, is_partial, has_own_choices)
    try:
        _put_on_the_clock(export, Rescaling(values, schedule))
    except ValueError as error:
        raise InputError(f"{PLACE}: {error}") from None
    return export


def _completed(document: dict[str, Any], schedule: ScheduleFields) -> dict[str, Any]:
    """Fill in what it takes to read the rest. Another schedule's own memory says nothing here."""
    document = {key: value for key, value in document.items() if key not in ("stopgaps", "baseline")}
    if document.get("origin") is None:
        document |= {"origin": schedule.origin, "time_unit": document.get("time_unit") or schedule.time_unit}
    if isinstance(rows := document.get("calendars"), list):
        known = {calendar.id: calendar.model_dump() for calendar in schedule.calendars}
        document["calendars"] = [known.get(str(r.get("id")), {}) | r if isinstance(r, dict) else r for r in rows]
    zone = clock.zone if (clock := clock_of(schedule)) and (schedule.time_zone or not rows) else None
    if document.get("time_zone") is None and zone is not None:
        document["time_zone"] = str(zone)
    return document


def _without_modes(document: dict[str, Any], schedule: ScheduleFields) -> Expanded:
    """A step keeps its modes unless its row gives `modes` or `resources`. Once started, it stays with or without."""
    known = steps_with_modes(schedule.choices)
    synced = {activity.id: activity for activity in schedule.activities} if known else {}
    if (known or has_modes(document)) and isinstance(document.get("activities"), list):
        started = {activity.id for activity in schedule.activities if has_started(activity, schedule)}

        def as_known(row: dict[str, Any]) -> dict[str, Any]:
            step, has_none = str(as_id(row.get("id"))), row.get("modes") is None
            if step in started and not has_none:
                return row | {"modes": None}
            if step not in known or not has_none:
                return row
            if "modes" in row or row.get("resources") is not None:
                if started.isdisjoint(modes_of(known[step])):
                    return row
                row = {key: value for key, value in row.items() if key not in MODE_FIELDS}
            return row | {"modes": [{"id": route.id} for route in known[step].options]}

        document = document | {
            "activities": [as_known(r) if isinstance(r, dict) else r for r in document["activities"]]
        }
    return expanded(document, known, f"{PLACE}.", synced)


def _put_on_the_clock(export: Export, rescaling: Rescaling) -> None:
    """A `release` of 0 is none, whatever the origin. Nobody has seen the models yet, so they are changed in place."""
    if rescaling.is_idle:
        return
    rescaling.apply(export.values)
    for kind in _LISTS:
        for part, row in export.rows(kind):
            rescaling.apply(part)
            if part.__dict__.get("release") is not None and row.get("release") in (0, None):
                part.__dict__["release"] = 0
