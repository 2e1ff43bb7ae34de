"""The bounds of the variables, and why each was tightened."""

from reknit._support.arrays import copied, ints
from reknit._support.constants import NONE


class Trail:
    """Variable `v` has two *views*: `2 * v` is itself and `2 * v + 1` its negative, so every bound is a lower one.

    A *fact* is a view and a number that the view is at least. To tighten a bound, list the facts that imply it with
    `because`, and then call `imply`. If a tightening `slides`, less of it follows from as much less of its first fact.
    """

    def __init__(self, variables: int) -> None:
        self.bound = ints(2 * variables)
        self.latest = ints(2 * variables, NONE)
        self.size = self.depth = self.facts = 0
        self.view, self.was, self.value, self.earlier = ints(1), ints(1), ints(1), ints(1)
        self.level, self.slides, self.first_fact = ints(1), ints(1), ints(2)
        self.fact_view, self.fact_bound = ints(1), ints(1)

    def holds(self, view: int, bound: int) -> bool:
        return self.bound[view] >= bound

    def fails(self, view: int, bound: int) -> bool:
        return -self.bound[view ^ 1] < bound

    def because(self, view: int, bound: int) -> None:
        if self.facts == len(self.fact_view):
            self._grow_facts()
        self.fact_view[self.facts], self.fact_bound[self.facts] = view, bound
        self.facts += 1

    def imply(self, view: int, bound: int, slides: bool) -> bool:
        """Return False on a conflict, which is then the facts from `first_fact[size]` on."""
        if self.fails(view, bound):
            excess = bound + self.bound[view ^ 1] - 1 if slides else 0
            if slides:
                self.fact_bound[self.first_fact[self.size]] -= excess
            self.because(view ^ 1, 1 - bound + excess)
            return False
        if self.size == len(self.view):
            self._grow()
        e = self.size
        self.view[e], self.was[e], self.value[e], self.earlier[e] = view, self.bound[view], bound, self.latest[view]
        self.level[e], self.slides[e], self.first_fact[e + 1] = self.depth, slides, self.facts
        self.bound[view], self.latest[view] = bound, e
        self.size += 1
        return True

    def entry_of(self, view: int, bound: int) -> int:
        """Return the entry that made a fact true, or NONE if it follows from no decision."""
        e = self.latest[view]
        while e != NONE and self.was[e] >= bound:
            e = self.earlier[e]
        return NONE if e == NONE or self.level[e] == 0 else e

    def fact_bound_for(self, e: int, k: int, needed: int) -> int:
        """Return the bound of the entry's fact `k`, if only `needed` of the entry's own bound is to follow."""
        return self.fact_bound[k] - (self.value[e] - needed if self.slides[e] and k == self.first_fact[e] else 0)

    def back_to(self, depth: int) -> None:
        while self.size > 0 and self.level[self.size - 1] > depth:
            self.size -= 1
            view = self.view[self.size]
            self.bound[view], self.latest[view] = self.was[self.size], self.earlier[self.size]
        self.depth, self.facts = depth, self.first_fact[self.size]

    def _grow_facts(self) -> None:
        self.fact_view, self.fact_bound = copied(self.fact_view, self.facts), copied(self.fact_bound, self.facts)

    def _grow(self) -> None:
        more = self.size
        self.view, self.was, self.value = copied(self.view, more), copied(self.was, more), copied(self.value, more)
        self.earlier, self.level = copied(self.earlier, more), copied(self.level, more)
        self.slides, self.first_fact = copied(self.slides, more), copied(self.first_fact, more)
