"""Who waits in a resource for whom, and whose resources are tied together."""

from reknit._problem import time_points as points
from reknit._problem.plant import Plant
from reknit._support.arrays import Ints, ints
from reknit._support.constants import NONE
from reknit._support.groups import Groups


class Vessels:
    """Only the constraints count whose successor is still to be placed. `first[c]` and `second[c]` are their two ends.

    A *holder* keeps its resource until a successor starts. It is the predecessor, or the head of a line if that one
    has started there. `awaited` has the blocking constraints by holder, and `waiting` has them by successor.
    `ties` has, by activity, `2 * c` where it is the predecessor of a tie, and `2 * c + 1` where it is the successor.
    A `kin` are the unstarted activities that ties hold to one resource.
    """

    def __init__(self, plant: Plant, started: Ints, ruled_out: Ints) -> None:
        self.plant, self.lags, self.started = plant, plant.lags, started
        self.exist = self.any_ties = False
        self.waiting = Groups(self.plant.activities.count, ints(0))
        if self.lags.vessel_count > 0:
            self._read(ruled_out)

    def partner(self, tie: int) -> int:
        return self.first[tie >> 1] if tie & 1 else self.second[tie >> 1]

    def concern(self, a: int) -> bool:
        """Tell whether any of these rules is about an unstarted activity."""
        return self.exist and self.is_concerned[a] != 0

    def is_waiting(self, holder: int) -> bool:
        return self.exist and self.awaited.first[holder] < self.awaited.first[holder + 1]

    def awaited_now(self) -> list[int]:
        """Return the activities that started work is keeping its resource for."""
        links = [
            c for c in range(self.lags.count if self.exist else 0) if self.first[c] != NONE and self.lags.blocks(c)
        ]
        return [self.second[c] for c in links if self.started[self.first[c]]]

    def ties_to_history(self, a: int) -> list[int]:
        """Return the constraints that tie the activity to started work."""
        return [tie >> 1 for tie in self.ties.members(a) if self.started[self.partner(tie)]] if self.any_ties else []

    def ruling_out(self, a: int, resources: list[int]) -> list[int]:
        """Return those constraints if they leave the activity none of the resources."""
        ties, held = self.ties_to_history(a), self.plant.activities.resource
        barred = {r for r in resources for c in ties if not self.lags.allows(c, r, held[self.first[c]])}
        return ties if barred.issuperset(resources) else []

    def find_holders(self, pooled: Ints) -> None:
        table, holder_of, successor_of = self.plant.activities, ints(self.lags.count, NONE), ints(self.lags.count, NONE)
        for c in range(self.lags.count):
            a = self.first[c]
            if a != NONE and self.lags.blocks(c):
                is_in_a_line = self.started[a] and not pooled[table.resource[a]]
                holder_of[c], successor_of[c] = (
                    table.count + 2 * table.resource[a] if is_in_a_line else a,
                    self.second[c],
                )
        self.holder = holder_of
        self.awaited = Groups(table.count + 2 * self.plant.resource_count, holder_of)
        self.waiting = Groups(table.count, successor_of)

    def _read(self, ruled_out: Ints) -> None:
        lags, count = self.lags, self.plant.activities.count
        self.first, self.second, self.is_concerned = ints(lags.count, NONE), ints(lags.count, NONE), ints(count)
        tied = ints(2 * lags.count, NONE)
        for c in range(lags.count):
            a, b = points.activity(lags.source[c]), points.activity(lags.target[c])
            if lags.vessel[c] and not self.started[b] and not ruled_out[a] and not ruled_out[b]:
                self.first[c], self.second[c], self.exist = a, b, True
                self.is_concerned[a], self.is_concerned[b] = not self.started[a], 1
                if lags.ties(c):
                    tied[2 * c], tied[2 * c + 1], self.any_ties = NONE if self.started[a] else a, b, True
        self.ties = Groups(count, tied)
        self._find_kin()

    def _find_kin(self) -> None:
        count = self.plant.activities.count
        self.kin_of, found = ints(count, NONE), ints(count)
        for root in range(count):
            if self.kin_of[root] != NONE or self.ties.first[root] == self.ties.first[root + 1]:
                continue
            self.kin_of[root], found[0], size = root, root, 1
            while size > 0:
                size -= 1
                a = found[size]
                for k in range(self.ties.first[a], self.ties.first[a + 1]):
                    b, is_same = self.partner(self.ties.items[k]), self.lags.allows(self.ties.items[k] >> 1, 0, 0)
                    if is_same and not self.started[b] and self.kin_of[b] == NONE:
                        self.kin_of[b], found[size] = root, b
                        size += 1
        self.kin = Groups(count, self.kin_of)
