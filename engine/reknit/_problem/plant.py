"""A whole schedule as arrays."""

from __future__ import annotations

from reknit._model.downtime import calendars_of
from reknit._model.parts import capacity_of, is_partial
from reknit._model.schedule import Schedule
from reknit._problem import time_points as points
from reknit._problem.setups import Setups
from reknit._problem.tables import Activities, Lags
from reknit._support.arrays import Ints, copied, ints_from, listed
from reknit._support.constants import NEVER, NONE
from reknit._time.calendars import Calendars


class Plant:
    """`earlier` is the same plant before an event; the tables that the event left alone are taken from it.

    A resource that does one activity at a time, and only ever as the activity's own resource, is a *line*. Any other
    is `pooled`. A *shortfall* is downtime that takes part of a capacity: a resource, a start, an end and the units.
    """

    def __init__(self, schedule: Schedule, earlier: Plant | None = None) -> None:
        self.schedule = schedule
        self.now = schedule.now
        self.is_tracked = schedule.tracking == "reported"
        self.resource_count = len(schedule.resources)
        self.resource_index: dict[str | None, int] = {r.id: i for i, r in enumerate(schedule.resources)}
        self.order_index: dict[str | None, int] = {order.id: i for i, order in enumerate(schedule.orders)}
        self.calendars: Calendars = calendars_of(schedule)
        self.setups: Setups = Setups(schedule.resources) if earlier is None else earlier.setups
        if earlier is not None and earlier.schedule.activities is schedule.activities:
            self.activities: Activities = earlier.activities
        else:
            families = self.setups.families
            self.activities = Activities(schedule.activities, self.resource_index, self.order_index, families)
        # An event that renumbers the activities also makes a new list of constraints.
        if earlier is not None and earlier.schedule.constraints is schedule.constraints:
            self.lags: Lags = earlier.lags
        else:
            self.lags = Lags(schedule.constraints, self.activities.index)
        self._read_orders()
        self._read_aborted_runs()
        self._read_capacities()

    def started(self, with_overdue: bool = False) -> Ints:
        """Return a flag per activity: has it started, or else, `with_overdue`, should it have?"""
        started = copied(self.activities.reported)
        for a in range(self.activities.count if with_overdue or not self.is_tracked else 0):
            started[a] |= self.activities.time[points.start(a)] < self.now
        return started

    def _read_orders(self) -> None:
        orders = self.schedule.orders
        self.release = ints_from([order.release for order in orders])
        self.deadline = ints_from([NEVER if order.deadline is None else order.deadline for order in orders])
        self.due = ints_from([NEVER if order.due is None else order.due for order in orders])

    def _read_aborted_runs(self) -> None:
        runs = [resource.aborted for resource in self.schedule.resources]
        families = self.setups.families
        self.aborted_at = ints_from([-NEVER if run is None else run.at for run in runs])
        self.aborted_family = ints_from([NONE if run is None else families.get(run.family, NONE) for run in runs])

    def _read_capacities(self) -> None:
        resources, table = self.schedule.resources, self.activities
        self.capacity = ints_from([capacity_of(resource) for resource in resources])
        self.pooled = ints_from([resource.capacity != 1 for resource in resources])
        self.shortfalls = [
            (r, down.start, NEVER if down.end is None else down.end, down.units or 0)
            for r, resource in enumerate(resources)
            for down in resource.unavailable
            if down.units is not None and is_partial(down.units, resource) and down.start != down.end
        ]
        for h in range(table.holds):
            if h >= table.count or table.units[h] > 1:
                for k in range(table.first_option[h], table.last_option[h]):
                    self.pooled[table.option_resource[k]] = 1
        self.has_pools = any(listed(self.pooled))
