"""A first answer by list scheduling: go through time, and put each activity where it ends soonest."""

from reknit._auto import tuning
from reknit._board.board import Board
from reknit._board.budget import Budget
from reknit._board.gaps import Gaps
from reknit._problem import time_points as points
from reknit._support.arrays import Ints, ints
from reknit._support.constants import NEVER, NONE
from reknit._support.heap import Heap


class ListScheduler:
    """Places the live activities that are off the board; what is on it stays.

    When a maximum lag breaks, the earlier activity's bound rises and the schedule is redone from there. Under tight
    lags that need not end, so it is rationed, and the board may be left with broken lags and missing work.
    """

    def __init__(self, board: Board, loyalty: int, delay: "Ints | None" = None) -> None:
        """An activity is taken up at its earliest start plus its `delay`, which must not fall along a lag."""
        self.board = board
        self.problem = self.board.problem
        self.loyalty = loyalty
        self.delay = ints(self.problem.count) if delay is None else delay
        self.gaps = Gaps(board)
        self.waiting = Heap(self.problem.count)
        self.bound = ints(points.count(self.problem.count), -NEVER)
        self.placed_at = ints(self.problem.count, NONE)
        self.returns = ints(self.problem.count)

    def run(self, budget: Budget, in_passes: bool = False) -> None:
        """Go back at each broken lag, which suits short lags; or `in_passes`, once for all that broke in a pass."""
        board = self.board
        board.forget()
        self.most_returns = NEVER if in_passes else tuning.RETURNS_PER_ACTIVITY
        for a in range(board.count):
            if board.wants(a) and not board.is_placed(a):
                self.bound[points.start(a)] = self.problem.wanted_start(a)
                self.waiting.push(a, self.bound[points.start(a)] + self.delay[a])
        redo_from = NEVER
        while self.waiting.size > 0:
            key, a = self.waiting.least_key(), self.waiting.pop()
            careful = budget.spend(1)
            start = self._lower_bound(a)
            if start + self.delay[a] > key and careful:
                self.bound[points.start(a)] = start
                self.waiting.push(a, start + self.delay[a])
            elif self._place(a, start) and careful:
                redo_from = min(redo_from, self._first_to_redo(a))
            if careful and redo_from != NEVER and (self.waiting.size == 0 or not in_passes):
                self._go_back(redo_from)
                redo_from = NEVER
        board.forget()

    def _lower_bound(self, a: int) -> int:
        """Work that is still waiting counts at its own bound, so that a successor does not go before it."""
        arcs, start = self.board.incoming, max(self.bound[points.start(a)], self.board.floor(points.start(a)))
        for k in range(arcs.first[a], arcs.first[a + 1]):
            b = points.activity(arcs.other[k])
            if self.waiting.position[b] != NONE and not points.is_end(arcs.own[k]):
                work = self.problem.least_work(b) if points.is_end(arcs.other[k]) else 0
                start = max(start, self.bound[points.start(b)] + work + arcs.gap[k])
        return start

    def _place(self, a: int, start: int) -> bool:
        problem, end = self.problem, max(self.bound[points.end(a)], self.board.floor(points.end(a)))
        own = problem.option_on(a, problem.old_resource[a])
        self.gaps.reset()
        if own != NONE:
            self._offer(a, own, start, end)
        if own == NONE or self.gaps.start > max(start, problem.old_start[a]):
            for k in range(problem.first_option[a], problem.last_option[a]):
                if k != own:
                    self._offer(a, k, start, end)
        if self.gaps.option == NONE:
            return False
        self.placed_at[a] = self.board.mark
        self.gaps.take(a)
        return True

    def _offer(self, a: int, k: int, start: int, end: int) -> None:
        problem = self.problem
        r, work = problem.option_resource[k], problem.work(a, k)
        extra = 0 if r == problem.old_resource[a] else self.loyalty
        limit = min(self.gaps.cost - work - extra, problem.high[points.start(a)])
        start = self.gaps.scan(a, k, start, end, limit)
        if start <= limit:
            end = self.board.end_at(a, r, work, start)
            if end <= problem.high[points.end(a)]:
                self.gaps.offer(a, k, start, end + extra)

    def _first_to_redo(self, a: int) -> int:
        """Raise the bounds of placed work whose lag to `a` is broken; return the earliest mark among it, or NEVER."""
        board, arcs, mark = self.board, self.board.outgoing, NEVER
        for k in range(arcs.first[a], arcs.first[a + 1]):
            b = points.activity(arcs.other[k])
            if board.breaks(k) and self.placed_at[b] != NONE and self.returns[b] < self.most_returns:
                self.returns[b] += 1
                self.bound[arcs.other[k]] = max(self.bound[arcs.other[k]], board.time[arcs.own[k]] + arcs.gap[k])
                mark = min(mark, self.placed_at[b])
        return mark

    def _go_back(self, mark: int) -> None:
        for k in range(mark, self.board.mark):
            a = self.board.touched(k)
            self.waiting.push(a, self.bound[points.start(a)] + self.delay[a])
        self.board.undo(mark)
