"""The maximum lags and the deadlines that may be passed at a price."""

from reknit._problem import time_points as points
from reknit._problem.lags import Lags
from reknit._problem.orders import Orders
from reknit._problem.tables import Activities
from reknit._support.arrays import Ints, floats, ints
from reknit._support.constants import NEVER, NONE
from reknit._support.groups import Groups


class SoftLimits:
    """Limit `k` asks that none of its targets come more than `most[k]` after the point `source[k]`.

    A lag has one target. A deadline has no source, and its targets are the ends of the order's activities.
    `subject[k]` is the constraint or the order. An *entry* `e` ties the `point[e]` to its `limit[e]`, as a target or
    as the source. `targets` has the entries by limit, and `entries` has all of them by activity. A lag's target is the
    entry after its source.
    """

    def __init__(self, table: Activities, lags: Lags, orders: Orders) -> None:
        self.table, self.count = table, lags.soft_count + len(orders.soft)
        if self.count > 0:
            self._read(lags, orders)

    def excess(self, k: int, time: Ints, resource: Ints, started: Ints) -> int:
        """Return by how much those placements pass a limit. Started work is where the table has it."""
        since, most = 0 if self.source[k] == NONE else self.time_of(self.source[k], time, resource, started), 0
        for m in range(self.targets.first[k], self.targets.first[k + 1]):
            until = self.time_of(self.point[self.targets.items[m]], time, resource, started)
            if since != NEVER and until != NEVER:
                most = max(most, until - since - self.most[k])
        return most

    def time_of(self, point: int, time: Ints, resource: Ints, started: Ints) -> int:
        if started[points.activity(point)]:
            return self.table.time[point]
        return NEVER if resource[points.activity(point)] == NONE else time[point]

    def binds(self, k: int, settled: Ints) -> bool:
        """Tell whether any of a limit's targets is not flagged."""
        for m in range(self.targets.first[k], self.targets.first[k + 1]):
            if not settled[points.activity(self.point[self.targets.items[m]])]:
                return True
        return False

    def breached(self, table: Activities, settled: Ints) -> list[tuple[int, int]]:
        """Return each limit that a table's places pass, with the excess, unless all its targets are `settled`."""
        nothing, found = ints(table.count if self.count else 0), []
        for k in range(self.count):
            excess = self.excess(k, table.time, table.resource, nothing)
            if excess > 0 and self.binds(k, settled):
                found.append((k, excess))
        return found

    def _read(self, lags: Lags, orders: Orders) -> None:
        self.source, self.subject = ints(self.count, NONE), ints(self.count)
        self.most, self.price = ints(self.count), floats(self.count)
        size = 2 * lags.soft_count + (self.table.count if orders.soft else 0)
        self.point, self.limit = ints(size), ints(size, NONE)
        of_order, k = ints(len(orders.ids), NONE), 0
        for c in range(lags.count):
            if lags.soft[c]:
                self.source[k], self.subject[k] = lags.source[c], c
                self.most[k], self.price[k] = lags.models[c].max or 0, lags.models[c].breach_cost or 0
                self.point[2 * k], self.point[2 * k + 1] = lags.source[c], lags.target[c]
                self.limit[2 * k] = self.limit[2 * k + 1] = k
                k += 1
        for o in orders.soft:
            self.subject[k], of_order[o] = o, k
            self.most[k], self.price[k] = orders.models[o].deadline or 0, orders.models[o].breach_cost or 0
            k += 1
        for e in range(2 * lags.soft_count, size):
            a = e - 2 * lags.soft_count
            self.point[e], self.limit[e] = (
                points.end(a),
                NONE if self.table.order[a] == NONE else of_order[self.table.order[a]],
            )
        self._group()

    def _group(self) -> None:
        limit_of, activity_of = ints(len(self.point), NONE), ints(len(self.point), NONE)
        for e in range(len(self.point)):
            if self.limit[e] != NONE:
                activity_of[e] = points.activity(self.point[e])
                limit_of[e] = NONE if self.point[e] == self.source[self.limit[e]] else self.limit[e]
        self.targets, self.entries = Groups(self.count, limit_of), Groups(self.table.count, activity_of)
