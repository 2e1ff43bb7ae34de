"""A limit on how far the starts may be from an old plan."""

from reknit._exact.learning.trail import Trail
from reknit._support.arrays import ints, ints_from
from reknit._support.constants import NEVER


class Closeness:
    """Variable `v` costs `per_shift` for each tick from `old[v]`, and `per_move` if there is any. Those whose `old`
    is NEVER cost nothing. The sum must stay under `limit`."""

    def __init__(self, trail: Trail, old: list[int], per_shift: int, per_move: int, limit: int) -> None:
        self.trail = trail
        self.old = ints_from(old)
        self.count = len(old)
        self.per_shift, self.per_move, self.limit = per_shift, per_move, limit
        self.shift = ints(self.count)

    def _least(self) -> int:
        """Return the least cost that the bounds allow."""
        total = 0
        for v in range(self.count):
            late, early = self.trail.bound[2 * v] - self.old[v], self.trail.bound[2 * v + 1] + self.old[v]
            self.shift[v] = 0 if self.old[v] == NEVER else max(0, late, early)
            total += self._cost(self.shift[v])
        return total

    def propagate(self) -> bool:
        """Return False on a conflict. Whatever cost is over the limit is taken off the facts, to make them general."""
        excess = self._least() - self.limit
        if excess < 0:
            return True
        for v in range(self.count):
            if self._cost(self.shift[v]) <= excess:
                excess -= self._cost(self.shift[v])
                self.shift[v] = 0
        for v in range(self.count):
            if self.shift[v] > 0:
                less = self.shift[v] - 1 if self.per_shift == 0 else min(self.shift[v] - 1, excess // self.per_shift)
                excess -= less * self.per_shift
                if self.trail.bound[2 * v] > self.old[v]:
                    self.trail.because(2 * v, self.old[v] + self.shift[v] - less)
                else:
                    self.trail.because(2 * v + 1, self.shift[v] - less - self.old[v])
        return False

    def _cost(self, shift: int) -> int:
        return 0 if shift == 0 else self.per_move + self.per_shift * shift
