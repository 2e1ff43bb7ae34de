"""Steps 1 and 2 of STN-Recovery: an estimate of how far work must move, which ignores the lags."""

from reknit._board.board import Board
from reknit._problem import time_points as points
from reknit._support.arrays import copied, ints
from reknit._support.constants import LAST_TIME, NEVER, NONE
from reknit._support.groups import Groups


class ShiftEstimate:
    """Leaves a `start` for every activity and a flag on the `affected` ones. The board is only read."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self.problem = self.board.problem
        self.resource = copied(self.board.resource)
        self.start = ints(self.problem.count)
        self.affected = ints(self.problem.count)
        self.usage = ints(self.problem.resource_count)
        self.received = ints(self.problem.resource_count)
        for a in range(self.problem.count):
            if self.board.is_placed(a):
                self.start[a] = self.board.time[points.start(a)]
                self.affected[a] = self.board.is_too_early(a)
                self.usage[self.resource[a]] += self.board.work[a]

    def swap_selections(self, displaced: list[int]) -> None:
        for a in displaced:
            self.start[a] = self.problem.wanted_start(a)
            self.affected[a] = 1
            self._select(a)

    def shift_on_resources(self) -> None:
        key = ints(self.problem.count)
        for a in range(self.problem.count):
            key[a] = self.start[a] * 2 - self.problem.is_hot(a)  # by start, and the hot order first on a tie
        lines = Groups(self.problem.resource_count, self.resource)
        lines.sort_by(key)
        for r in range(self.problem.resource_count):
            if self.received[r]:
                self._shift_line(r, lines)

    def _select(self, a: int) -> None:
        """Take the least used of the resources whose calendars let the activity start soonest."""
        problem = self.problem
        soonest, chosen, chosen_work = LAST_TIME, NONE, 0
        for k in range(problem.first_option[a], problem.last_option[a]):
            r, work = problem.option_resource[k], problem.work(a, k)
            start = self.board.earliest(a, r, work, self.start[a], -NEVER)
            if start < soonest or (start == soonest and chosen != NONE and self.usage[r] < self.usage[chosen]):
                soonest, chosen, chosen_work = start, r, work
        if chosen != NONE:
            self.resource[a] = chosen
            self.usage[chosen] += chosen_work
            self.received[chosen] = 1

    def _shift_line(self, r: int, lines: Groups) -> None:
        """Remove the overlaps, keeping the order. Everything from the first shifted activity on is affected."""
        free, shifted = self.problem.ready[r], False
        for k in range(lines.first[r], lines.first[r + 1]):
            a = lines.items[k]
            work = self.problem.plant.activities.work_on(a, r)
            start = self.board.earliest(a, r, work, max(self.start[a], free), -NEVER)
            end = self.board.end_at(a, r, work, start)
            if work > 0 and end <= LAST_TIME:
                shifted = shifted or start > self.start[a]
                self.start[a] = start
                free = end
            self.affected[a] |= shifted
