"""What an algorithm sees: the unstarted activities, with everything else reduced to bounds."""

from reknit._problem import time_points as points
from reknit._problem.arcs import Arcs
from reknit._problem.plant import Plant
from reknit._support.arrays import Ints, copied, ints
from reknit._support.constants import LAST_TIME, NEVER, NONE
from reknit._support.groups import Groups


class Problem:
    """Activities keep their indexes in the schedule; the started ones are in no component and have no arcs.

    All started work lies before all other work on its resource, so it comes down to the time `ready[r]` and the
    family `ready_family[r]`. Releases, deadlines, pins and lags from started work come down to `low` and `high`
    bounds on points. `old_resource` is NONE for work that had no place. Work that is `doomed` is known to
    have no place, and `weight` is what it costs to park the rest: a pin outweighs all unpinned work.
    """

    def __init__(self, plant: Plant, started: Ints, hot_order: int = NONE, never_earlier: bool = False) -> None:
        self.plant = plant
        self.started = started
        self.hot_order = hot_order
        table = self.plant.activities
        self.count = table.count
        self.resource_count = self.plant.resource_count
        self.now = self.plant.now
        self.calendars = self.plant.calendars
        self.setups = self.plant.setups
        self.pausing = table.pausing
        self.family = table.family
        self.order = table.order
        self.duration = table.duration
        self.option_resource = table.option_resource
        self.option_work = table.option_work
        self.first_option = copied(table.first_option)
        self.last_option = copied(table.last_option)
        self.old_resource = table.resource
        self.old_start = ints(self.count)
        self.pinned = ints(self.count)
        self.doomed = ints(self.count)
        self.weight = ints(self.count, 1)
        self.low = ints(points.count(self.count), -NEVER)
        self.high = ints(points.count(self.count), LAST_TIME)
        self.ready = ints(self.resource_count, -NEVER)
        self.ready_family = ints(self.resource_count, NONE)
        self.component = ints(self.count, NONE)
        self.outgoing = Arcs(self.count, self.plant.lags, started, True)
        self.incoming = Arcs(self.count, self.plant.lags, started, False)
        self._read_history()
        self._read_bounds(never_earlier)
        self._read_lags_from_history()
        self._find_components()

    def work(self, a: int, k: int) -> int:
        """Return the processing time of `a` under its option `k`."""
        return self.duration[a] if self.option_work[k] == NONE else self.option_work[k]

    def option_on(self, a: int, r: int) -> int:
        """Return the activity's option for a resource, or NONE."""
        return self.plant.activities.find_option(self.first_option[a], self.last_option[a], r)

    def least_work(self, a: int) -> int:
        least = NEVER
        for k in range(self.first_option[a], self.last_option[a]):
            least = min(least, self.work(a, k))
        return least

    def most_span(self, a: int) -> int:
        """Return a bound on the time from start to end: NEVER if the activity may pause."""
        most = 0
        for k in range(self.first_option[a], self.last_option[a]):
            if self.pausing[a] and self.calendars.calm[self.option_resource[k]] > self.now:
                return NEVER
            most = max(most, self.work(a, k))
        return most

    def wanted_start(self, a: int) -> int:
        """Return the old start as far as the lower bound allows; for new work, that bound."""
        low = self.low[points.start(a)]
        return low if self.old_resource[a] == NONE else max(self.old_start[a], low)

    def is_live(self, a: int) -> bool:
        """Tell whether an algorithm should look for a place for the activity."""
        return not self.started[a] and not self.doomed[a]

    def live_members(self, component: int) -> list[int]:
        return [a for a in self.components.members(component) if not self.doomed[a]]

    def pin(self, a: int) -> None:
        """Allow the activity no place but its old one."""
        self.pinned[a] = 1
        self.weight[a] = self.count + 1
        self.keep_from(a, self.old_start[a])
        self.high[points.start(a)] = min(self.high[points.start(a)], self.old_start[a])
        self.first_option[a] = self.option_on(a, self.old_resource[a])
        self.last_option[a] = self.first_option[a] + 1

    def keep_from(self, a: int, start: int) -> None:
        self.low[points.start(a)] = max(self.low[points.start(a)], start)

    def is_flexible(self) -> bool:
        """Tell whether any activity has a choice of resource."""
        for a in range(self.count):
            if self.last_option[a] - self.first_option[a] > 1:
                return True
        return False

    def is_hot(self, a: int) -> bool:
        return self.hot_order != NONE and self.order[a] == self.hot_order

    def options(self, a: int) -> list[tuple[int, int]]:
        """Return each resource that the activity may use, with its processing time there."""
        return [(self.option_resource[k], self.work(a, k)) for k in range(self.first_option[a], self.last_option[a])]

    def _read_history(self) -> None:
        time = self.plant.activities.time
        latest = copied(self.plant.aborted_at)
        for r in range(self.resource_count):
            self.ready[r] = self.plant.aborted_at[r]
            self.ready_family[r] = self.plant.aborted_family[r]
        for a in range(self.count):
            r = self.old_resource[a]
            if self.started[a] and time[points.end(a)] > time[points.start(a)]:
                self.ready[r] = max(self.ready[r], time[points.end(a)])
                if time[points.start(a)] >= latest[r]:
                    latest[r] = time[points.start(a)]
                    self.ready_family[r] = self.family[a]

    def _read_bounds(self, never_earlier: bool) -> None:
        for a in range(self.count):
            order = self.order[a]
            self.old_start[a] = self.plant.activities.time[points.start(a)]
            self.low[points.start(a)] = max(self.now, 0 if order == NONE else self.plant.release[order])
            if order != NONE:
                self.high[points.end(a)] = min(LAST_TIME, self.plant.deadline[order])
            if never_earlier and self.old_resource[a] != NONE:
                self.keep_from(a, self.old_start[a])
            # Work that is done again has lost its pin.
            if (
                self.plant.activities.pinned[a]
                and self.old_start[a] >= self.now
                and self.option_on(a, self.old_resource[a]) != NONE
            ):
                self.pin(a)

    def _read_lags_from_history(self) -> None:
        lags = self.plant.lags
        for c in range(lags.count):
            point = lags.target[c]
            if self.started[points.activity(lags.source[c])] and not self.started[points.activity(point)]:
                since = self.plant.activities.time[lags.source[c]]
                self.low[point] = max(self.low[point], since + lags.least[c])
                self.high[point] = min(self.high[point], since + lags.most[c])

    def _find_components(self) -> None:
        stack = ints(self.count)
        found = 0
        for root in range(self.count):
            if self.started[root] or self.component[root] != NONE:
                continue
            self.component[root] = found
            found += 1
            stack[0] = root
            size = 1
            while size > 0:
                a = stack[size - 1]
                size = self._spread(self.incoming, a, stack, self._spread(self.outgoing, a, stack, size - 1))
        self.components = Groups(found, self.component)
        self.components.sort_by(self.old_start)

    def _spread(self, arcs: Arcs, a: int, stack: Ints, size: int) -> int:
        for k in range(arcs.first[a], arcs.first[a + 1]):
            b = points.activity(arcs.other[k])
            if self.component[b] == NONE:
                self.component[b] = self.component[a]
                stack[size] = b
                size += 1
        return size
