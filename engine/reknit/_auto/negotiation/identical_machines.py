"""Where only the starts count, twin machines are negotiated as one, and their work is handed out afterwards."""

from reknit._board.board import Board
from reknit._exact.symmetry import Symmetry
from reknit._problem import time_points as points
from reknit._support.arrays import Ints, ints
from reknit._support.constants import NEVER, NONE
from reknit._support.heap import Heap
from reknit._support.subset import Subset


class IdenticalMachines:
    """`row[r]` is the twin that stands for a resource: the one that is ready first. `twin` leads on to the others."""

    def __init__(self, board: Board, merges: bool) -> None:
        self.problem = board.problem
        count, resources = self.problem.count, self.problem.resource_count
        self.row, self.twin = ints(resources), ints(resources, NONE)
        self.resource = ints(count, NONE)
        self.by_start, self.order, self.next_claim = Heap(max(count, resources)), ints(count), ints(count)
        self.free, self.claimed = ints(resources), ints(resources)
        self.has_twins = False
        for r in range(resources):
            self.row[r] = r
        if merges and self.problem.is_flexible():
            self._find_twins(board)

    def assign(self, rows: Ints, time: Ints) -> None:
        """Fill `resource`. Work that keeps its start claims its old resource, and the rest keeps out of its way."""
        for a in range(self.problem.count):
            self.resource[a] = NONE if rows[a] == NONE else self.row[rows[a]]
            if rows[a] != NONE and self.twin[self.resource[a]] != NONE:
                self.by_start.push(a, time[points.start(a)])
        count = self.by_start.size
        for k in range(count):
            self.order[k] = self.by_start.pop()
        for r in range(self.problem.resource_count):
            self.free[r], self.claimed[r] = self.problem.ready[r], NEVER
        for k in range(count - 1, -1, -1):
            a = self.order[k]
            if self._claims(a, time[points.start(a)]):
                old = self.problem.old_resource[a]
                self.next_claim[a], self.claimed[old] = self.claimed[old], time[points.start(a)]
        for k in range(count):
            self._assign_one(self.order[k], time[points.start(self.order[k])], time[points.end(self.order[k])])

    def _assign_one(self, a: int, start: int, end: int) -> None:
        r = NONE
        if self._claims(a, start):
            r = self.problem.old_resource[a]
            self.claimed[r] = self.next_claim[a]
        if r == NONE or (self.free[r] > start and end > start):
            r = self._best_fit(self.resource[a], start, end)
        self.resource[a] = r
        if end > start:
            self.free[r] = max(self.free[r], end)

    def _best_fit(self, r: int, start: int, end: int) -> int:
        """Prefer a twin that is free; of those, the tightest fit before a claim, or else the latest claim."""
        best, least_wait, least_misfit = r, NEVER, NEVER
        while r != NONE:
            wait, room = max(0, self.free[r] - start), self.claimed[r] - end
            misfit = room - 2 * NEVER if room >= 0 else -room
            if wait < least_wait or (wait == least_wait and misfit < least_misfit):
                best, least_wait, least_misfit = r, wait, misfit
            r = self.twin[r]
        return best

    def _claims(self, a: int, start: int) -> bool:
        old = self.problem.old_resource[a]
        return old != NONE and self.row[old] == self.resource[a] and start == self.problem.old_start[a]

    def _find_twins(self, board: Board) -> None:
        live, rows = Subset(self.problem.count), Subset(self.problem.resource_count)
        for a in range(self.problem.count):
            if self.problem.is_live(a):
                live.add(a)
        symmetry = Symmetry(board, live)
        for r in range(self.problem.resource_count):
            self.by_start.push(r, max(self.problem.ready[r], self.problem.now))
        while self.by_start.size > 0:
            r = self.by_start.pop()
            for k in range(rows.size):
                row = rows.items[k]
                if not self.problem.pooled[r] and not self.problem.pooled[row] and symmetry.are_twins(r, row):
                    self.row[r], self.twin[r], self.twin[row], self.has_twins = row, self.twin[row], r, True
                    break
            else:
                rows.add(r)
