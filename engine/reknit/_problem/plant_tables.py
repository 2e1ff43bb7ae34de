"""A schedule's tables, which it holds itself and hands to its copies.

Models are immutable and versions share them, so one that is the same object as before need not be read again. Lists
are compared afresh each time, except within `compared_once`. The arrays never change once made, so threads may share
them.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from copy import copy
from operator import ne

from reknit._model.choices import Choice
from reknit._model.downtime import Closures, Layouts, Span, closures_of, laid_out, last_possible_start
from reknit._model.ends import Ends
from reknit._model.parts import Setup
from reknit._model.schedule import TABLES, Schedule, restamped
from reknit._problem import finding
from reknit._problem.choices import Choices
from reknit._problem.circumstances import Circumstances
from reknit._problem.lags import Lags
from reknit._problem.orders import Orders
from reknit._problem.setups import Setups
from reknit._problem.tables import Activities
from reknit._support.arrays import Ints, ints_from
from reknit._support.lists import are_the_same, sources
from reknit._time.calendars import Calendars

_LAST_COMPARED: ContextVar[list[Schedule] | None] = ContextVar("last_compared", default=None)


class Tables:
    """`feasible_as` is set once a repair has found them feasible. No work may start after `last_start`.

    `absences` are what smaller shifts and a team's members take of a capacity: a resource, a start, an end and units.
    """

    def __init__(self, schedule: Schedule, earlier: Tables | None = None, afresh: bool = False) -> None:
        """`afresh` reads every model again. Shifts are known by their value, and are not laid out again even then."""
        self._layouts: Layouts = earlier._layouts if earlier else {}
        earlier = None if afresh else earlier
        self.resource_index: dict[str | None, int] = {r.id: i for i, r in enumerate(schedule.resources)}
        self._speeds = {resource.id: resource.speed for resource in schedule.resources if resource.speed != 1}
        self._read_setups(schedule, earlier)
        has_same_orders = earlier is not None and are_the_same(earlier.orders.models, schedule.orders)
        self.orders: Orders = earlier.orders if earlier and has_same_orders else Orders(schedule.orders)
        earlier = earlier if earlier and self._numbers_like(earlier) else None
        self._read_work(schedule, earlier)
        self._read_downtime(schedule, earlier)
        self.feasible_as: Circumstances | None = (
            earlier.feasible_as if earlier and self._parts() == earlier._parts() else None
        )

    def with_activities(self, activities: Activities, choices: list[Choice]) -> Tables:
        """Return the tables of a repair's result."""
        tables = copy(self)
        tables.activities, tables.feasible_as = activities, None
        tables._read_choices(choices, self)
        return tables

    def resources_unlike(self, other: Tables) -> Ints | None:
        """Flag the resources whose downtime or work differs. None stands for a difference that may concern any."""
        if not self._has_the_resources_of(other):
            return None
        # An activity's start also bears on the vessel that waits for it, and a choice on any resource.
        if self.activities.count != other.activities.count or self.lags.vessel_count or self.choices.count:
            return None
        flags = ints_from(map(ne, self._closures, other._closures))
        for a in finding.missing(sources(other.activities.models, self.activities.models)):
            finding.flag_resources(self.activities, a, flags)
            finding.flag_resources(other.activities, a, flags)
        return flags

    def least_format(self) -> int:
        """Return the oldest format that holds the activities, the constraints, the orders and the setups."""
        for_lags = 8 if self.lags.vessel_count else 6 if self.lags.soft_count else 1
        return max(for_lags, self.activities.least_format(), self.orders.format, self.setups.format)

    def has_the_work_of(self, schedule: Schedule) -> bool:
        return (
            are_the_same(self.activities.models, schedule.activities)
            and are_the_same(self.lags.models, schedule.constraints)
            and are_the_same(self.orders.models, schedule.orders)
            and are_the_same(self.choices.models, schedule.choices)
        )

    def _numbers_like(self, earlier: Tables) -> bool:
        known = earlier.orders.ids
        has_those_orders = self.orders is earlier.orders or self.orders.ids[: len(known)] == known
        return has_those_orders and self._has_the_resources_of(earlier)

    def _has_the_resources_of(self, other: Tables) -> bool:
        return self.setups is other.setups and (self.resource_index, self._speeds) == (
            other.resource_index,
            other._speeds,
        )

    def _read_setups(self, schedule: Schedule, earlier: Tables | None) -> None:
        rows = [resource.setups for resource in schedule.resources]
        if earlier and earlier._setup_rows == rows:
            self._setup_rows: list[list[Setup]] = earlier._setup_rows
            self.setups: Setups = earlier.setups
        else:
            self._setup_rows, self.setups = [list(own) for own in rows], Setups(schedule.resources)

    def _read_downtime(self, schedule: Schedule, earlier: Tables | None) -> None:
        first, last, longest = finding.span_of(self.activities, schedule.now)
        releases = [
            time for own in (self.orders, self.activities) for time in finding.releases_after(own.release, last)
        ]
        closures, horizon = closures_of(schedule, Span(first, last, longest, releases))
        self.last_start = last_possible_start(schedule, first)
        self._closures: list[Closures] = closures
        if earlier and earlier._closures == closures and earlier.calendars.horizon == horizon:
            self.calendars: Calendars = earlier.calendars
            self.absences: list[tuple[int, int, int, int]] = earlier.absences
        else:
            self._layouts = laid_out(closures, self._layouts)
            layouts = [self._layouts[own] for own in closures]
            self.calendars = Calendars([layout.closed for layout in layouts], horizon)
            self.absences = [(r, *load) for r, layout in enumerate(layouts) for load in layout.thin]

    def _read_work(self, schedule: Schedule, earlier: Tables | None) -> None:
        numbers = self.resource_index, self.orders.index, self.setups, self._speeds
        if earlier and are_the_same(earlier.activities.models, schedule.activities):
            self.activities: Activities = earlier.activities
        else:
            self.activities = Activities(schedule.activities, numbers, earlier.activities if earlier else None)
        is_alike = earlier is not None and earlier.lags.index is self.activities.index
        if earlier and is_alike and are_the_same(earlier.lags.models, schedule.constraints):
            self.lags: Lags = earlier.lags
        else:
            comes_from = earlier.lags if earlier and self.activities is not earlier.activities else None
            self.lags = Lags(schedule.constraints, self.activities, comes_from)
        self._read_choices(schedule.choices, earlier)

    def _read_choices(self, choices: list[Choice], earlier: Tables | None) -> None:
        index = self.activities.index
        if earlier and earlier.choices.index is index and are_the_same(earlier.choices.models, choices):
            self.choices: Choices = earlier.choices
        else:
            self.choices = Choices(choices, index, self.activities.count)

    def _parts(self) -> tuple[object, ...]:
        return self.activities, self.lags, self.choices, self.orders, self.setups, self.calendars


def tables_of(schedule: Schedule, afresh: bool = False) -> Tables:
    return keep(schedule, Tables(schedule, _held_by(schedule), afresh))


def work_of(schedule: Schedule) -> Tables:
    """Return tables that are right about the activities, the constraints and the orders, if not about downtime."""
    tables, last = _held_by(schedule), _LAST_COMPARED.get()
    if tables is not None and last and last[0] is schedule:
        return tables
    if tables is None or not tables.has_the_work_of(schedule):
        tables = tables_of(schedule)
    if last is not None:
        last[:] = [schedule]
    return tables


@contextmanager
def compared_once() -> Iterator[None]:
    """Promise that no list changes in place. Then `work_of` takes no time for the schedule that it saw last."""
    token = _LAST_COMPARED.set([])
    try:
        yield
    finally:
        _LAST_COMPARED.reset(token)


def ends_of(schedule: Schedule) -> Ends:
    return Ends(schedule, lambda: tables_of(schedule).calendars)


def with_its_format(schedule: Schedule) -> Schedule:
    return restamped(schedule, work_of(schedule).least_format())


def keep(schedule: Schedule, tables: Tables) -> Tables:
    object.__setattr__(schedule, TABLES, tables)
    return tables


def _held_by(schedule: Schedule) -> Tables | None:
    """They may be those of the version that the schedule is an edited copy of."""
    return getattr(schedule, TABLES, None)
