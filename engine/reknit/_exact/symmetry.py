"""Which lines a few activities cannot tell apart."""

from reknit._board.board import Board
from reknit._support.arrays import ints
from reknit._support.constants import NONE
from reknit._support.subset import Subset


class Symmetry:
    """A kind is named by the first resource of it that was asked about. Call `reset` when the members change."""

    def __init__(self, board: Board, members: Subset) -> None:
        self.board = board
        self.problem = self.board.problem
        self.members = members
        self.kind = ints(self.problem.resource_count)
        self.known = Subset(self.problem.resource_count)

    def reset(self) -> None:
        self.known.clear()

    def kind_of(self, r: int) -> int:
        if not self.known.has(r):
            self.kind[r] = r
            for k in range(self.known.size):
                other = self.known.items[k]
                if self.kind[other] == other and self._are_alike(r, other):
                    self.kind[r] = other
                    break
            self.known.add(r)
        return self.kind[r]

    def _are_alike(self, r: int, other: int) -> bool:
        now = self.problem.now
        return max(self.problem.ready[r], now) == max(self.problem.ready[other], now) and self.are_twins(r, other)

    def are_twins(self, r: int, other: int) -> bool:
        """Tell whether two lines differ only in when their started work ends."""
        if self.board.has_vessels or self.board.setup_cap[r] > 0 or self.board.setup_cap[other] > 0:
            return False
        for k in range(self.members.size):
            a = self.members.items[k]
            if self._work_on(a, r) != self._work_on(a, other) or self.problem.costs.of(a, r) != self.problem.costs.of(
                a, other
            ):
                return False
        return self.problem.calendars.are_alike(r, other, self.problem.now)

    def _work_on(self, a: int, r: int) -> int:
        k = self.problem.option_on(a, r)
        return NONE if k == NONE else self.problem.work(a, k)
