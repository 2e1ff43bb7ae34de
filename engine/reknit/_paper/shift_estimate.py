"""Steps 1 and 2 of STN-Recovery: an estimate of how far work must move, which ignores the lags."""

from reknit._board.board import Board
from reknit._board.hints import Hints
from reknit._board.pools import Pools
from reknit._board.profiles import Profiles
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
        self.table = self.problem.plant.activities
        for a in range(self.problem.count):
            if self.board.is_placed(a):
                self.start[a] = self.board.time[points.start(a)]
                self.affected[a] = self.board.is_too_early(a)
        for h in range(self.problem.holds):
            if self.board.is_placed(self.table.owner[h]):
                self.usage[self.resource[h]] += self._span(h, self.resource[self.table.owner[h]])
            else:
                self.resource[h] = NONE

    def swap_selections(self, displaced: list[int]) -> None:
        for a in displaced:
            self.start[a] = self.problem.wanted_start(a)
            self.affected[a] = 1
            h = a
            while h != NONE and (h == a or self.resource[a] != NONE):
                self._select(h)
                h = self.table.next_hold[h]

    def shift_on_resources(self) -> None:
        key = ints(self.problem.holds)
        for h in range(self.problem.holds):
            a = self.table.owner[h]
            key[h] = self.start[a] * 2 - self.problem.is_hot(a)  # by start, and the hot order first on a tie
        lines = Groups(self.problem.resource_count, self.resource)
        lines.sort_by(key)
        if self.board.has_pools:
            self.pools = Pools(Profiles(self.problem, Hints(self.problem)))
        for r in range(self.problem.resource_count):
            if self.received[r] and self.board.pooled[r]:
                self._shift_pool(r, lines)
            elif self.received[r]:
                self._shift_line(r, lines)

    def _span(self, h: int, own_resource: int) -> int:
        return min(self.table.work_on(self.table.owner[h], own_resource), self.table.length[h])

    def _select(self, h: int) -> None:
        """Take the least used of the resources whose calendars let the activity, or the need, start soonest."""
        problem, a = self.problem, self.table.owner[h]
        soonest, chosen, chosen_work = LAST_TIME, NONE, 0
        for k in range(problem.first_option[h], problem.last_option[h]):
            r = problem.option_resource[k]
            work = problem.work(a, k) if h == a else self._span(h, self.resource[a])
            start = self.board.earliest(a, r, work, self.start[a], -NEVER)
            if start < soonest or (start == soonest and chosen != NONE and self.usage[r] < self.usage[chosen]):
                soonest, chosen, chosen_work = start, r, work
        if chosen != NONE:
            self.resource[h] = chosen
            self.usage[chosen] += chosen_work
            self.received[chosen] = 1

    def _shift_pool(self, r: int, lines: Groups) -> None:
        """Like `_shift_line`, where the order is that of the starts, and only an overload is an overlap."""
        since, shifted = -NEVER, False
        for k in range(lines.first[r], lines.first[r + 1]):
            h = lines.items[k]
            a = self.table.owner[h]
            span, start, was = self._span(h, self.resource[a]), max(self.start[a], since), -NEVER
            while span > 0 and was < start <= LAST_TIME:
                was = start
                start = self.board.earliest(a, r, span, start, -NEVER)
                start = self.pools.first_room(NONE, r, self.table.units[h], start, start + span, span, LAST_TIME)
            if span > 0 and start <= LAST_TIME:
                shifted = shifted or start > self.start[a]
                self.start[a] = since = start
                self.pools.profiles.add(h, r, start, start + span)
            self.affected[a] |= shifted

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
