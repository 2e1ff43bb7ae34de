"""Giving each of an activity's needs a resource of its own, where they draw on the same people or tools."""

from reknit._problem.problem import Problem
from reknit._support.arrays import Ints, ints
from reknit._support.constants import NONE
from reknit._support.subset import Subset


class Matching:
    """A resource takes as many holds as it has capacity, whatever their units. So a failure is a proof, and a success
    has to be checked. `choice` is the crew's own array, and the crew marks the options that are `usable`."""

    def __init__(self, problem: Problem, choice: Ints) -> None:
        self.problem = problem
        self.choice = choice
        self.usable = ints(len(self.problem.option_resource))
        self.matched = Subset(self.problem.holds)
        self.visited = Subset(self.problem.resource_count)

    def begin(self, a: int) -> None:
        self.activity = a
        self.matched.clear()

    def take(self, h: int, k: int) -> bool:
        """Give a need that option if it is usable and has room."""
        r = self.problem.option_resource[k]
        if not self.usable[k]:
            return False
        holds = 1 if self.choice[self.activity] == r else 0
        for i in range(self.matched.size):
            holds += 1 if self.choice[self.matched.items[i]] == r else 0
        if holds >= self.problem.plant.capacity[r]:
            return False
        self._give(h, r)
        return True

    def add(self, h: int) -> bool:
        """Give a need some resource, moving the others along as far as it takes (Kuhn's augmenting paths)."""
        self.visited.clear()
        return self.matched.has(h) or self._augment(h)

    def _augment(self, h: int) -> bool:
        for k in range(self.problem.first_option[h], self.problem.last_option[h]):
            if not self.visited.has(self.problem.option_resource[k]) and self.take(h, k):
                return True
        for k in range(self.problem.first_option[h], self.problem.last_option[h]):
            r = self.problem.option_resource[k]
            if self.usable[k] and not self.visited.has(r):
                self.visited.add(r)
                other = self.problem.next_hold[self.activity]
                while other != NONE:
                    if self.matched.has(other) and self.choice[other] == r and self._augment(other):
                        self._give(h, r)
                        return True
                    other = self.problem.next_hold[other]
        return False

    def _give(self, h: int, r: int) -> None:
        self.choice[h] = r
        self.matched.add(h)
