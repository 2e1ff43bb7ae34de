"""The order in which a few activities are placed one by one."""

from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.arrays import ints
from reknit._support.constants import NEVER, NONE
from reknit._support.subset import Subset

MOST_LINED_UP = 100
"""Searches recurse for each member."""


class Lineup:
    """Fill `members` and their `key`, and `arrange` them into `order`.

    A member follows its predecessors, unless an exact lag lets it say when they run. Next comes one whose time is
    `anchored` by a lag, and among those one that is tied to the last one's resource, so that a wrong place shows soon.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.outgoing, self.lags = problem, problem.outgoing, problem.plant.lags
        self.members, self.order = Subset(self.problem.count), ints(MOST_LINED_UP)
        self.key, self.waits = ints(self.problem.count), ints(self.problem.count)
        self.anchored, self.least_work = ints(self.problem.count), ints(self.problem.count)

    def arrange(self) -> None:
        for i in range(self.members.size):
            a = self.members.items[i]
            self.waits[a], self.anchored[a], self.least_work[a] = 0, 0, self.problem.least_work(a)
        for i in range(self.members.size):
            self._tell_the_others(self.members.items[i], 1)
        last = NONE
        for depth in range(self.members.size):
            a, least = NONE, NEVER
            for i in range(self.members.size):
                b = self.members.items[i]
                demerit = NEVER if self.waits[b] == NEVER else self._demerit(b, last)
                if demerit < least or (demerit == least != NEVER and self.key[b] < self.key[a]):
                    a, least = b, demerit
            self._tell_the_others(a, -1)
            self.order[depth], self.waits[a], last = a, NEVER, a

    def lead(self, a: int, k: int) -> int:
        """Return the least time between the starts of two members that an outgoing arc joins."""
        lead = self.outgoing.gap[k] + (self.least_work[a] if points.is_end(self.outgoing.own[k]) else 0)
        return lead - (self.least_work[self.outgoing.other[k] >> 1] if points.is_end(self.outgoing.other[k]) else 0)

    def _demerit(self, a: int, last: int) -> int:
        """Of work that nothing anchors, that in a line and with a kin tells most about where the rest can go."""
        kin = self.problem.vessels.kin_of[a] if self.problem.vessels.any_ties else NONE
        if self.anchored[a]:
            demerit = 0 if kin != NONE and kin == self.problem.vessels.kin_of[last] else 1
        else:
            demerit = 3 if kin == NONE else 2
            demerit += 2 if self.problem.crewed[a] or self.least_work[a] == 0 else 0
            demerit += 4 if self.problem.last_option[a] - self.problem.first_option[a] > 1 else 0
            demerit = demerit if self._is_rigid(a) else 1
        return demerit + (10 if self.waits[a] > 0 else 0)

    def _is_rigid(self, a: int) -> bool:
        for k in range(self.outgoing.first[a], self.outgoing.first[a + 1]):
            if self._is_exact(k):
                return True
        return False

    def _is_exact(self, k: int) -> bool:
        return self.lags.least[self.outgoing.constraint[k]] == self.lags.most[self.outgoing.constraint[k]]

    def _tell_the_others(self, a: int, sign: int) -> None:
        """Count the member among those that its successors wait for (1), or take in that it has had its turn (-1)."""
        for k in range(self.outgoing.first[a], self.outgoing.first[a + 1]):
            b = points.activity(self.outgoing.other[k])
            if self.members.has(b) and self.waits[b] != NEVER and self.outgoing.gap[k] != -NEVER:
                self.anchored[b] |= sign < 0
                self.waits[b] += sign if self.problem.leads_on(k) and not self._is_exact(k) else 0
