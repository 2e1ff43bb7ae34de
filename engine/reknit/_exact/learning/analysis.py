"""From a conflict to a nogood."""

from reknit._exact.learning.branching import Branching
from reknit._exact.learning.nogoods import Nogoods
from reknit._support.arrays import ints
from reknit._support.constants import NONE
from reknit._support.heap import Heap


class Analysis:
    """Replaces the latest fact of the conflict by its reasons, until only one is left from the latest decision.

    The facts in hand wait in `facts` by view, the latest first, each with its `needed` bound and its trail `entry`.
    """

    def __init__(self, nogoods: Nogoods, branching: Branching) -> None:
        self.nogoods = nogoods
        self.branching = branching
        self.trail = self.nogoods.trail
        views = len(self.trail.bound)
        self.facts = Heap(views)
        self.needed, self.entry = ints(views), ints(views)

    def learn(self) -> bool:
        """Add the nogood, and go back to where it first applies. Return False if the conflict rests on no decision."""
        self.branching.conflicts += 1
        for k in range(self.trail.first_fact[self.trail.size], self.trail.facts):
            self._take(self.trail.fact_view[k], self.trail.fact_bound[k])
        while self.facts.size > 0:
            view = self.facts.pop()
            e, needed = self.entry[view], self.needed[view]
            if self.facts.size == 0 or self.trail.level[-self.facts.least_key()] < self.trail.level[e]:
                self.nogoods.add_fact(view, needed)
                self.branching.back_to(self._add_the_rest())
                return self.nogoods.close()
            for k in range(self.trail.first_fact[e], self.trail.first_fact[e + 1]):
                self._take(self.trail.fact_view[k], self.trail.fact_bound_for(e, k, needed))
        return False

    def _take(self, view: int, bound: int) -> None:
        if self.facts.position[view] != NONE and self.needed[view] >= bound:
            return
        e = self.trail.entry_of(view, bound)
        if e != NONE:
            self.needed[view], self.entry[view] = bound, e
            self.facts.push(view, -e)
            self.branching.blame(view, bound)

    def _add_the_rest(self) -> int:
        """Return the depth of the latest fact that is added."""
        depth = 0
        while self.facts.size > 0:
            view = self.facts.pop()
            if not self._follows_from_earlier(view):
                self.nogoods.add_fact(view, self.needed[view])
                depth = max(depth, self.trail.level[self.entry[view]])
        return depth

    def _follows_from_earlier(self, view: int) -> bool:
        e = self.entry[view]
        for k in range(self.trail.first_fact[e], self.trail.first_fact[e + 1]):
            other, bound = self.trail.fact_view[k], self.trail.fact_bound_for(e, k, self.needed[view])
            in_hand = self.facts.position[other] != NONE and self.needed[other] >= bound
            if not in_hand and self.trail.entry_of(other, bound) != NONE:
                return False
        return self.trail.first_fact[e] < self.trail.first_fact[e + 1]
