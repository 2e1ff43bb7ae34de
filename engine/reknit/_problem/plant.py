"""A whole schedule as arrays."""

from typing import TYPE_CHECKING

from reknit._model.parts import capacity_of, is_partial
from reknit._model.schedule import Schedule
from reknit._problem import time_points as points
from reknit._problem.changeovers import Changeovers
from reknit._problem.circumstances import Circumstances
from reknit._problem.soft_limits import SoftLimits
from reknit._support.arrays import Ints, copied, ints_from, listed
from reknit._support.constants import NEVER, NONE

if TYPE_CHECKING:  # it imports the kernel of this layer, and so cannot be imported by it
    from reknit._problem.plant_tables import Tables


class Plant:
    """A resource that does one activity at a time, and only ever as the activity's own resource, is a *line*. Any other
    is `pooled`. A *reduction* is downtime that takes part of a capacity: a resource, a start, an end and the units.
    The first `stated_reductions` are the schedule's own downtime, and the others go on for as long as its shifts.
    Work that started on a resource before its `speed_since` may have another speed than the tables know.
    """

    def __init__(self, schedule: Schedule, tables: "Tables") -> None:
        self.schedule, self.tables = schedule, tables
        self.now = schedule.now
        self.is_tracked = schedule.tracking == "reported"
        self.resource_count = len(schedule.resources)
        self.resource_index, self.order_index = self.tables.resource_index, self.tables.orders.index
        self.calendars, self.setups = self.tables.calendars, self.tables.setups
        self.changeovers = Changeovers(self.setups, self.calendars)
        self.activities, self.lags = self.tables.activities, self.tables.lags
        self.choices = self.tables.choices
        orders = self.tables.orders
        self.release, self.deadline, self.due = orders.release, orders.deadline, orders.due
        self.held, self.last_start = orders.held, self.tables.last_start
        self.soft_limits = SoftLimits(self.activities, self.lags, orders)
        self.speed_since = ints_from([max([-NEVER] + [era.until for era in r.former]) for r in schedule.resources])
        self._read_aborted_runs()
        self._read_capacities()

    def release_of(self, a: int) -> int:
        order = self.activities.order[a]
        own = self.activities.release[a]
        return own if order == NONE else self.release[order] if own == 0 else max(own, self.release[order])

    def is_held(self, a: int) -> bool:
        return self.activities.order[a] != NONE and self.held[self.activities.order[a]] != 0

    def started(self, with_overdue: bool = False) -> Ints:
        """Return a flag per activity: has it started, or else, `with_overdue`, should it have?"""
        started = copied(self.activities.reported)
        for a in range(self.activities.count if with_overdue or not self.is_tracked else 0):
            started[a] |= self.activities.time[points.start(a)] < self.now
        return started

    def circumstances(self) -> Circumstances:
        aborted = listed(self.aborted_at) + listed(self.aborted_family)
        return Circumstances(self.now, self.is_tracked, listed(self.capacity), self.reductions, aborted)

    def _read_aborted_runs(self) -> None:
        runs = [resource.aborted for resource in self.schedule.resources]
        self.aborted_at = ints_from([-NEVER if run is None else run.at for run in runs])
        self.aborted_family = ints_from([NONE if run is None else self.setups.number(run.family) for run in runs])

    def _read_capacities(self) -> None:
        resources, table = self.schedule.resources, self.activities
        self.capacity = ints_from([capacity_of(resource) for resource in resources])
        self.pooled = ints_from([resource.capacity != 1 for resource in resources])
        self.reductions = [
            (r, down.start, NEVER if down.end is None else down.end, down.units or 0)
            for r, resource in enumerate(resources)
            for down in resource.unavailable
            if down.units is not None and is_partial(down.units, resource) and down.start != down.end
        ]
        self.stated_reductions = len(self.reductions)
        self.reductions += self.tables.absences
        for h in range(table.holds):
            if h >= table.count or table.units[h] > 1:
                for k in range(table.first_option[h], table.last_option[h]):
                    self.pooled[table.option_resource[k]] = 1
        self.has_pools = any(listed(self.pooled))
