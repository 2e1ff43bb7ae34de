"""The lags among unstarted activities, as a graph."""

from reknit._problem import time_points as points
from reknit._problem.lags import Lags
from reknit._problem.routes import Routes
from reknit._support.arrays import Ints, ints
from reknit._support.constants import NONE
from reknit._support.groups import Groups


class Arcs:
    """An arc says `time[head] >= time[tail] + gap`. A minimum lag is one forwards, a maximum lag one backwards.

    The same arcs give the rule for parking: the head's activity has a place only if the tail's has. That is why a
    lag without a minimum still has an arc, with a gap of -NEVER, and why a blocking one has one backwards.

    The arcs of activity `a` are `first[a]` to `first[a + 1]`. `own` is its point and `other` the far one: the head
    if these are the outgoing arcs, else the tail.
    """

    def __init__(self, count: int, lags: Lags, settled: Ints, outgoing: bool, routes: Routes | None = None) -> None:
        """Work that is `settled` has no arcs. With `routes`, only the arcs are kept that hold on every route."""
        self.any_at_starts = self.any_at_ends = self.has_maxima = False
        self._fill(count, lags, settled, outgoing, routes)

    def of(self, a: int) -> list[tuple[int, int, int]]:
        """Return the own point, other point and gap of each of the activity's arcs."""
        return [(self.own[k], self.other[k], self.gap[k]) for k in range(self.first[a], self.first[a + 1])]

    def _fill(self, count: int, lags: Lags, settled: Ints, outgoing: bool, routes: Routes | None) -> None:
        # Each constraint has room for two arcs: the even one goes forwards, the odd one backwards.
        owner = ints(2 * lags.count, NONE)
        for c in range(lags.count):
            predecessor, successor = points.activity(lags.source[c]), points.activity(lags.target[c])
            if not settled[predecessor] and not settled[successor]:
                if routes is None or routes.implies(successor, predecessor):
                    owner[2 * c] = predecessor if outgoing else successor
                if lags.parks_backwards(c) and (routes is None or routes.implies(predecessor, successor)):
                    owner[2 * c + 1] = successor if outgoing else predecessor
        by_owner = Groups(count, owner)
        size = len(by_owner.items)
        self.first = by_owner.first
        self.own = ints(size)
        self.other = ints(size)
        self.gap = ints(size)
        self.constraint = ints(size)
        for k in range(size):
            c, backwards = by_owner.items[k] // 2, by_owner.items[k] % 2
            at_source = outgoing != backwards
            self.own[k] = lags.source[c] if at_source else lags.target[c]
            self.other[k] = lags.target[c] if at_source else lags.source[c]
            self.gap[k] = -lags.most[c] if backwards else lags.least[c]
            self.constraint[k] = c
            self.any_at_starts |= not points.is_end(self.own[k])
            self.has_maxima |= backwards == 1
            self.any_at_ends |= points.is_end(self.own[k])
