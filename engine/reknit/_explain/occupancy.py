"""Who holds which resource when, in a finished schedule."""

from reknit._problem import time_points as points
from reknit._problem.plant import Plant
from reknit._support.arrays import Ints, copied, ints
from reknit._support.constants import NONE, UNLIMITED
from reknit._support.groups import Groups


class Occupancy:
    """An *entry* is a hold, or past the holds a reduction, whose `owner` is NONE. A *slot* is its place in `lines`,
    where each resource's entries stand by start. Unlimited resources are left out, since no one is in the way there.
    """

    def __init__(self, plant: Plant, time: Ints, resource: Ints) -> None:
        table, extra = plant.activities, len(plant.reductions)
        self.owner, self.units = copied(table.owner, extra), copied(table.units, extra)
        self.since, self.until = ints(table.holds + extra), ints(table.holds + extra)
        self.lines = Groups(plant.resource_count, self._read(plant, time, resource))
        self.lines.sort_by(self.since)
        self.outlasted_by = ints(len(self.lines.items))
        self.found = ints(len(self.lines.items))
        self._link()

    def gather(self, r: int, start: int, until: int, without: int) -> int:
        """Put the entries that overlap a time into `found`, the latest first, and return their number."""
        slot, count = self._last_before(r, until), 0
        while slot >= self.lines.first[r]:
            entry = self.lines.items[slot]
            if self.until[entry] <= start:
                slot = self.outlasted_by[slot]
                continue
            if self.owner[entry] != without:
                self.found[count] = entry
                count += 1
            slot -= 1
        return count

    def neighbour(self, r: int, time: int, direction: int, without: int) -> int:
        """Return the last entry that starts before a time (-1), or the first from then on (1); or NONE."""
        slot = self._last_before(r, time) + max(0, direction)
        while self.lines.first[r] <= slot < self.lines.first[r + 1]:
            if self.owner[self.lines.items[slot]] != without:
                return self.lines.items[slot]
            slot += direction
        return NONE

    def free_from(self, r: int, entry: int) -> int:
        """Return when an entry and all before it have ended. Only reported runs can outlast a later one."""
        slot = self._last_before(r, self.since[entry] + 1)
        while self.outlasted_by[slot] >= self.lines.first[r]:
            slot = self.outlasted_by[slot]
        return self.until[self.lines.items[slot]]

    def _last_before(self, r: int, time: int) -> int:
        low, high = self.lines.first[r], self.lines.first[r + 1]
        while low < high:
            middle = (low + high) // 2
            if self.since[self.lines.items[middle]] < time:
                low = middle + 1
            else:
                high = middle
        return low - 1

    def _read(self, plant: Plant, time: Ints, resource: Ints) -> Ints:
        table, held = plant.activities, ints(len(self.since), NONE)
        leaves = plant.lags.leaving_times(time, resource) if plant.lags.vessel_count else ints(0)
        for h in range(table.holds):
            a, r = self.owner[h], resource[h]
            if resource[a] != NONE and plant.capacity[r] != UNLIMITED:
                self.since[h] = time[points.start(a)]
                self.until[h] = leaves[h] if h < len(leaves) else table.until(h, self.since[h], time[points.end(a)])
                held[h] = r if self.until[h] > self.since[h] else NONE
        for h in range(table.holds, len(self.since)):
            held[h], self.since[h], self.until[h], self.units[h] = plant.reductions[h - table.holds]
            self.owner[h] = NONE
        return held

    def _link(self) -> None:
        """Point each slot at the nearest earlier one that ends later, so that one long hold costs no long scan."""
        for r in range(self.lines.count):
            for slot in range(self.lines.first[r], self.lines.first[r + 1]):
                other, until = slot - 1, self.until[self.lines.items[slot]]
                while other >= self.lines.first[r] and self.until[self.lines.items[other]] <= until:
                    other = self.outlasted_by[other]
                self.outlasted_by[slot] = other
