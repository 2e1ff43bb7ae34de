"""Lags between starts, some of which hold only for one order of two activities."""

from reknit._exact.learning.trail import Trail
from reknit._support.arrays import ints, ints_from
from reknit._support.constants import NONE
from reknit._support.groups import Groups

Difference = tuple[int, int, int, int]
"""An earlier variable, a later one, the least gap between them, and a guard."""


class Differences:
    """A *guard* is NONE, or the view of a variable that is 0 or 1; the difference holds if that view is at its most.

    Each difference is two arcs between views: one raises the later variable, and one lowers the earlier.
    """

    def __init__(self, trail: Trail, differences: list[Difference]) -> None:
        self.trail = trail
        self._fill(differences)

    def propagate(self, view: int) -> bool:
        """Pass on that a view has risen; return False on a conflict."""
        bound = self.trail.bound[view]
        for k in range(self.first[view], self.first[view + 1]):
            if bound + self.gap[k] > self.trail.bound[self.head[k]] and not self._follow(k):
                return False
        for i in range(self.guarded.first[view], self.guarded.first[view + 1]):
            k = self.guarded.items[i]
            if self.trail.bound[self.tail[k]] + self.gap[k] > self.trail.bound[self.head[k]] and not self._follow(k):
                return False
        return True

    def _follow(self, k: int) -> bool:
        tail, head, guard = self.tail[k], self.head[k], self.guard[k]
        if guard == NONE or self.trail.bound[guard] == _most(guard):
            self.trail.because(tail, self.trail.bound[tail])
            if guard != NONE:
                self.trail.because(guard, _most(guard))
            return self.trail.imply(head, self.trail.bound[tail] + self.gap[k], True)
        latest = -self.trail.bound[head ^ 1]
        if self.trail.bound[tail] + self.gap[k] <= latest or self.trail.bound[guard ^ 1] == _most(guard ^ 1):
            return True
        self.trail.because(tail, latest + 1 - self.gap[k])
        self.trail.because(head ^ 1, -latest)
        return self.trail.imply(guard ^ 1, _most(guard ^ 1), False)

    def _fill(self, differences: list[Difference]) -> None:
        views, size = len(self.trail.bound), 2 * len(differences)
        tails = ints_from([view for one in differences for view in (2 * one[0], 2 * one[1] + 1)])
        by_tail = Groups(views, tails)
        self.first = by_tail.first
        self.tail, self.head, self.gap, self.guard = ints(size), ints(size), ints(size), ints(size)
        for k in range(size):
            arc = by_tail.items[k]
            earlier, later, self.gap[k], self.guard[k] = differences[arc // 2]
            self.tail[k], self.head[k] = tails[arc], 2 * earlier + 1 if arc % 2 else 2 * later
        self.guarded = Groups(views, self.guard)


def _most(guard: int) -> int:
    return 1 - (guard & 1)
