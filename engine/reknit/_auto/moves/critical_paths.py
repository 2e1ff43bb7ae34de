"""Finding the work that holds up a late order. That work may well be in its old place."""

from reknit._board.score import Score
from reknit._problem import time_points as points
from reknit._support.constants import NEVER, NONE
from reknit._support.rng import Rng


class CriticalPaths:
    def __init__(self, score: Score, rng: Rng) -> None:
        self.board, self.lateness, self.rng = score.board, score.lateness, rng

    def some_late_work(self) -> int:
        """Draw a late order, of which there must be one, and then one of its activities."""
        order = self.lateness.late.items[self.rng.below(self.lateness.late.size)]
        first = self.lateness.members.first[order]
        return self.lateness.members.items[first + self.rng.below(self.lateness.members.first[order + 1] - first)]

    def some_holdup(self) -> int:
        """Draw a late order, and one of the activities that queue, or are queued behind, on the longest path to it."""
        a = self.some_late_work()
        order = self.lateness.watched[a]
        for k in range(self.lateness.members.first[order], self.lateness.members.first[order + 1]):
            a = self.lateness.members.items[k] if self._end(self.lateness.members.items[k]) > self._end(a) else a
        drawn, seen = a, 0
        while a != NONE and self.board.is_placed(a):
            self.board.steps += 1
            ahead, by_lag = self.board.previous[a], self._tightest_predecessor(a)
            if 0 <= ahead < self.board.count and self._end(ahead) >= self._end(by_lag):
                seen += 1
                if self.rng.below(seen) == 0:
                    drawn = a if self.rng.coin() else ahead
                a = ahead
            else:
                a = by_lag
        return drawn

    def _tightest_predecessor(self, a: int) -> int:
        tightest, least = NONE, NEVER
        for k in range(self.board.incoming.first[a], self.board.incoming.first[a + 1]):
            b = points.activity(self.board.incoming.other[k])
            if self.board.slack(k) < least and self.board.time[points.start(b)] < self.board.time[points.start(a)]:
                tightest, least = b, self.board.slack(k)
        return tightest

    def _end(self, a: int) -> int:
        return -NEVER if a == NONE or self.board.spare[a] else self.board.time[points.end(a)]
