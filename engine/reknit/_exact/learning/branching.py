"""Which decision to take next."""

from reknit._exact.learning.trail import Trail
from reknit._support.arrays import ints
from reknit._support.constants import NEVER, NONE
from reknit._support.heap import Heap

# Scores are means of conflict numbers, and this keeps their fractions.
_SCORE_PER_CONFLICT = 64


class Branching:
    """First come the variables of recent conflicts, each decided as in the `guide`: the best solution, or a guess.
    Then the first `starts` variables are fixed by `rank` and then by time, each as near to its `aim` as it goes."""

    def __init__(self, trail: Trail, starts: int) -> None:
        self.trail = trail
        self.starts = starts
        variables = len(self.trail.bound) // 2
        self.guide = ints(variables)
        self.aim = ints(starts, -NEVER)
        self.rank = ints(starts)
        self.score = ints(variables)
        self.split = ints(variables, NEVER)
        self.waiting = Heap(variables)
        self.conflicts = 0

    def blame(self, view: int, bound: int) -> None:
        """Note that a fact had a part in the present conflict."""
        v = view >> 1
        self.score[v] = (self.score[v] + _SCORE_PER_CONFLICT * self.conflicts) // 2 + 1
        self.split[v] = 1 - bound if view & 1 else bound
        self.waiting.push(v, -self.score[v])

    def back_to(self, depth: int) -> None:
        e = self.trail.size - 1
        while e >= 0 and self.trail.level[e] > depth:
            v = self.trail.view[e] >> 1
            if self.score[v] > 0:
                self.waiting.push(v, -self.score[v])
            e -= 1
        self.trail.back_to(depth)

    def decide(self) -> bool:
        """Return False if every start is fixed."""
        while self.waiting.size > 0:
            v = self.waiting.pop()
            split = self.split[v]
            if self.trail.bound[2 * v] < split <= -self.trail.bound[2 * v + 1]:
                return self._assume(2 * v, split) if self.guide[v] >= split else self._assume(2 * v + 1, 1 - split)
        first = NONE
        for v in range(self.starts):
            if self.trail.bound[2 * v] < -self.trail.bound[2 * v + 1] and (first == NONE or self._is_before(v, first)):
                first = v
        if first == NONE:
            return False
        start = min(self.aim[first], -self.trail.bound[2 * first + 1])
        if start > self.trail.bound[2 * first]:
            return self._assume(2 * first, start)
        return self._assume(2 * first + 1, -self.trail.bound[2 * first])

    def _is_before(self, v: int, other: int) -> bool:
        if self.rank[v] != self.rank[other]:
            return self.rank[v] < self.rank[other]
        if self.trail.bound[2 * v] != self.trail.bound[2 * other]:
            return self.trail.bound[2 * v] < self.trail.bound[2 * other]
        return self.trail.bound[2 * v + 1] > self.trail.bound[2 * other + 1]

    def _assume(self, view: int, bound: int) -> bool:
        self.trail.depth += 1
        return self.trail.imply(view, bound, False)
