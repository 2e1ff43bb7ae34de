"""The search: decide, propagate, learn from each conflict, and start afresh now and then."""

from reknit._board.budget import Budget
from reknit._board.unlocked import Unlocked
from reknit._exact.learning.analysis import Analysis
from reknit._exact.learning.branching import Branching
from reknit._exact.learning.closeness import Closeness
from reknit._exact.learning.differences import Difference, Differences
from reknit._exact.learning.nogoods import Nogoods
from reknit._exact.learning.timetable import Task, Timetable
from reknit._exact.learning.trail import Trail
from reknit._support.arrays import ints
from reknit._support.constants import NONE

# A fresh start keeps what was learnt, and lets the decisions follow the latest conflicts.
_CONFLICTS_PER_RESTART = 100
# Bounds can creep round a cycle one tick at a time, and each tick takes memory.
_LONGEST_TRAIL = 500_000


class Solver(Unlocked):
    """Each variable has a range. The first `starts` of them are searched for; the others must follow from those.

    After `find` has failed, `exhausted` tells that there is no solution, or no further one. If `closeness` is
    set, solutions keep to it.
    """

    def __init__(
        self,
        ranges: list[tuple[int, int]],
        starts: int,
        differences: list[Difference],
        capacities: list[tuple[int, list[Task]]],
    ) -> None:
        self.trail = Trail(len(ranges))
        self.differences = Differences(self.trail, differences)
        self.timetables: Timetable | None = None
        for capacity, tasks in reversed(capacities):
            self.timetables = Timetable(self.trail, capacity, tasks, self.timetables)
        self.nogoods = Nogoods(self.trail)
        self.branching = Branching(self.trail, starts)
        self.analysis = Analysis(self.nogoods, self.branching)
        self.closeness: Closeness | None = None
        self.built_at = ints(len(capacities), NONE)
        self.changes = self.propagated = 0
        self.exhausted = self.found = False
        self._prepare(ranges)

    def aim(self, v: int, start: int, rank: int) -> None:
        """Have a start fixed near that time, and before those of a higher rank."""
        self.branching.aim[v], self.branching.rank[v] = start, rank

    def find(self, budget: Budget) -> bool:
        """Tell whether a solution was found. It becomes the guide, and `value` reads it."""
        self.run(budget)
        return self.found

    def _run(self, budget: Budget) -> None:
        self.found = self._search(budget)

    def _search(self, budget: Budget) -> bool:
        conflicts = 0
        while not self.exhausted:
            consistent = self._propagate(budget)
            if not budget.spend(1) or self.trail.size > _LONGEST_TRAIL:
                self.exhausted = not consistent and self.trail.depth == 0
                self._restart()
                return False
            if not consistent:
                conflicts += 1
                self.exhausted = not self.analysis.learn()
                self.propagated = self.trail.size - 1
            elif conflicts >= _CONFLICTS_PER_RESTART:
                conflicts = 0
                self._restart()
                self.nogoods.thin_out()
            elif not self.branching.decide():
                for v in range(len(self.branching.guide)):
                    self.branching.guide[v] = self.trail.bound[2 * v]
                self._restart()
                return True
        return False

    def follow(self, v: int, value: int) -> None:
        """Change the guide."""
        self.branching.guide[v] = value

    def value(self, v: int) -> int:
        return self.branching.guide[v]

    def confine(self, v: int, least: int, most: int) -> None:
        """Narrow a variable's range for good."""
        self._demand(2 * v, least)
        self._demand(2 * v + 1, -most)

    def _demand(self, view: int, bound: int) -> None:
        if not (self.exhausted or self.trail.holds(view, bound) or self.trail.imply(view, bound, False)):
            self.exhausted = True

    def _restart(self) -> None:
        self.branching.back_to(0)
        self.propagated = min(self.propagated, self.trail.size)

    def _propagate(self, budget: Budget) -> bool:
        """Return False on a conflict. The timetables cost the most, so each waits until the rest is done."""
        t, idle = 0, 0
        while budget.spend(1) and self.trail.size <= _LONGEST_TRAIL:
            if self.propagated < self.trail.size:
                view = self.trail.view[self.propagated]
                self.propagated += 1
                if self.trail.latest[view] >= self.propagated:
                    continue
                if not (self.differences.propagate(view) and self.nogoods.propagate(view)):
                    return False
                if view < 2 * self.branching.starts:
                    self.changes, idle = self.changes + 1, 0
            elif idle == 0 and self.closeness is not None and not self.closeness.propagate():
                return False
            elif idle == len(self.built_at) or self.timetables is None:
                break
            else:
                if self.built_at[t] != self.changes:
                    self.built_at[t] = self.changes
                    if not self.timetables.propagate(t, budget):
                        return False
                t, idle = (t + 1) % len(self.built_at), idle + 1
        return True

    def _prepare(self, ranges: list[tuple[int, int]]) -> None:
        """The bounds of the starts go on the trail, so that they are propagated like any others."""
        for v in range(len(ranges)):
            least, most = ranges[v]
            self.trail.bound[2 * v], self.trail.bound[2 * v + 1] = least, -most
            self.exhausted = self.exhausted or least > most
            if least <= most and v <= self.branching.starts:
                self.trail.imply(2 * v, least, False)
                self.trail.imply(2 * v + 1, -most, False)
