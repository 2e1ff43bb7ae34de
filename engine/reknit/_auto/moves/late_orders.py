"""Finding what holds late orders up, and bringing them forward. Other moves lead work back to its old start."""

from math import inf

from reknit._auto import tuning
from reknit._auto.moves.insertion import Insertion
from reknit._problem import time_points as points
from reknit._support.constants import NONE
from reknit._support.heap import Heap


class LateOrders:
    def __init__(self, insertion: Insertion) -> None:
        self.insertion = insertion
        self.settler = self.insertion.settler
        self.board = self.settler.board
        self.lateness = self.settler.score.lateness
        self.rng = self.insertion.rng
        self.waiting = Heap(self.board.count)

    def some_activity(self) -> int:
        """Draw a late order, of which there must be one, and then one of its activities."""
        order = self.lateness.late.items[self.rng.below(self.lateness.late.size)]
        first = self.lateness.members.first[order]
        return self.lateness.members.items[first + self.rng.below(self.lateness.members.first[order + 1] - first)]

    def some_holdup(self) -> int:
        """Draw an activity of a late order, or more often one that makes it wait."""
        a = self.some_activity()
        if self.board.is_placed(a) and self.rng.chance(tuning.CRITICAL_CHANCE):
            a = self._where_it_queues(a)
            while self.rng.chance(tuning.FURTHER_QUEUE_CHANCE) and self._tight_in_line(a) != NONE:
                a = self._where_it_queues(self.board.previous[a])
        return a

    def source_of_delay(self, a: int) -> int:
        """Go some way back through the disturbed work that has pushed the activity."""
        for _ in range(self.rng.up_to(tuning.LONGEST_CRITICAL_PATH) if self.board.is_placed(a) else 0):
            pusher = self._tight_by_lag(a)
            pusher = self._tight_in_line(a) if pusher == NONE else pusher
            if pusher == NONE or self.board.is_home(pusher):
                break
            a = pusher
        return a

    def expedite(self, a: int, limit: float) -> bool:
        """Take out a late order from some activity on, and put it back sooner. What need not be sooner returns."""
        if self.lateness.behind_by(a) == 0 and self.lateness.late.size > 0:
            a = self.some_holdup()
        behind = self.lateness.behind_by(a)
        if behind == 0 or not self.board.is_placed(a):
            return False
        self._take_out_from(a)
        sooner = 1 + self.rng.below(tuning.LATENESS_REACH * behind)
        price = self.lateness.priority[self.lateness.watched[a]] * self.settler.score.per_tardiness
        limit += tuning.EXPEDITE_TRUST * price * min(sooner, behind)
        self.insertion.draw_prices()
        self.insertion.per_distance += tuning.EXPEDITE_DISTANCE_PRICE * price * self.rng.fraction()
        # Until its last activity is back, nothing shows that the first ones have reason to be early.
        self.settler.holds_back = True
        feasible = self.settler.settle(inf)
        while feasible and self.waiting.size > 0:
            aim = self.waiting.least_key() - sooner
            feasible = self.insertion.insert_cheapest(self.waiting.pop(), aim) and self.settler.settle(limit)
        self.waiting.clear()
        self.settler.stop_holding_back()
        return feasible

    def _take_out_from(self, a: int) -> None:
        order = self.lateness.watched[a]
        since = self.board.time[points.start(a)]
        for k in range(self.lateness.members.first[order], self.lateness.members.first[order + 1]):
            b = self.lateness.members.items[k]
            if (
                self.board.is_placed(b)
                and self.board.time[points.start(b)] >= since
                and self.waiting.size < tuning.LONGEST_CHAIN
            ):
                self.waiting.push(b, self.board.time[points.start(b)])
                self.settler.remove(b)

    def _where_it_queues(self, a: int) -> int:
        """Go back along tight lags to an activity that queues for its resource. Return it, or what it queues behind."""
        for _ in range(tuning.LONGEST_CRITICAL_PATH):
            pusher = self._tight_by_lag(a)
            if pusher == NONE:
                break
            a = pusher
        before = self.board.previous[a]
        return before if 0 <= before < self.board.count and self.rng.chance(tuning.BLOCKER_CHANCE) else a

    def _tight_by_lag(self, a: int) -> int:
        for k in range(self.board.incoming.first[a], self.board.incoming.first[a + 1]):
            if self.board.slack(k) == 0:
                return points.activity(self.board.incoming.other[k])
        return NONE

    def _tight_in_line(self, a: int) -> int:
        before = self.board.previous[a]
        if 0 <= before < self.board.count and self.board.time[points.end(before)] == self.board.time[points.start(a)]:
            return before
        return NONE
