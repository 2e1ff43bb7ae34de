"""The large neighbourhoods, by ruin and recreate: take several activities out and insert them again.

Moving one activity cannot move an order that tight lags hold together, nor bring in parked work; these can.
"""

from math import inf

from reknit._auto import tuning
from reknit._auto.moves.small_neighbourhoods import SmallNeighbourhoods
from reknit._board.budget import Budget
from reknit._paper.right_shift import RightShift
from reknit._problem import time_points as points
from reknit._problem.arcs import Arcs
from reknit._support.constants import NONE
from reknit._support.heap import Heap
from reknit._support.subset import Subset


class LargeNeighbourhoods:
    def __init__(self, small: SmallNeighbourhoods) -> None:
        self.small = small
        self.insertion = self.small.insertion
        self.settler = self.small.settler
        self.board = self.small.board
        self.problem = self.board.problem
        self.rng = self.small.rng
        self.shift = RightShift(self.board)
        self.budget = Budget()
        self.taken = Subset(self.problem.count)
        self.order = Heap(self.problem.count)

    def reinsert_rivals(self, a: int) -> bool:
        """Take out a few activities that compete for the same time, and put each back where it fits best."""
        self.taken.clear()
        self.taken.add(a)
        for _ in range(self.rng.up_to(tuning.MOST_RIVALS)):
            b = self.taken.items[self.rng.below(self.taken.size)]
            rival = self._rival(b, self.small.some_time(b))
            if rival != NONE:
                self.taken.add(rival)
        for k in range(self.taken.size):
            b = self.taken.items[k]
            self.settler.remove(b)
            urgency = self.problem.duration[b] + (self.small.mean_duration if b == a else 0)
            self.order.push(b, -self.rng.up_to(urgency))
        self.insertion.draw_prices()
        while self.order.size > 0:
            b = self.order.pop()
            if not self.insertion.insert_cheapest(b, self.insertion.aim(b)):
                self.order.clear()
                return False
        return True

    def reinsert_chain(self, a: int, limit: float) -> bool:
        """Take out a chain of lags, let the rest close up, and insert the chain again link by link."""
        offset = self.some_offset(a)
        self.taken.clear()
        self._take_chain(a)
        self._take_out()
        self.insertion.draw_prices()
        feasible = self.settler.settle(inf)
        while feasible and self.order.size > 0:
            b = self.order.pop()
            feasible = self.insertion.insert_cheapest(b, self.insertion.aim(b) + offset) and self.settler.settle(limit)
            offset = min(offset, 0)
        self.order.clear()
        return feasible

    def reinsert_in_gaps(self, a: int) -> bool:
        """Take out a chain, and put it back link by link into free gaps."""
        offset = self.some_offset(a)
        self.taken.clear()
        self._take_along(self.board.outgoing, a, tuning.LONGEST_CHAIN, False)
        self._take_along(self.board.incoming, a, tuning.LONGEST_CHAIN, True)
        self._take_out()
        if not self.settler.settle(inf):
            self.order.clear()
            return False
        self.shift.gaps.loyalty = self.rng.scaled(self.small.mean_duration, tuning.LOYALTY_DOUBLINGS)
        self.budget.limit = self.budget.spent + tuning.STEPS_PER_RIGHT_SHIFT
        mark = self.board.mark
        while self.order.size > 0:
            b = self.order.pop()
            self.shift.allocate_from(b, self.insertion.aim(b) + offset)
        for k in range(self.taken.size):
            self.shift.notice(self.taken.items[k])
        self.shift.repair(self.budget)
        for k in range(mark, self.board.mark):
            self.settler.loosen(self.board.touched(k))
        return True

    def _take_chain(self, a: int) -> None:
        """Take the activity with what follows it, what leads to it, or both; for parked work, all that it needs."""
        if not self.board.is_placed(a):
            self._take_along(self.board.incoming, a, self.problem.count, True)
            return
        most = tuning.SHORTEST_CHAIN + self.rng.scaled(tuning.CHAIN_UNIT, tuning.CHAIN_DOUBLINGS)
        roll = self.rng.roll()
        if roll >= tuning.ONLY_PREDECESSORS:
            self._take_along(self.board.outgoing, a, most, False)
        if roll < tuning.BOTH_DIRECTIONS:
            self._take_along(self.board.incoming, a, most, False)

    def _take_along(self, arcs: Arcs, first: int, most: int, only_parked: bool) -> None:
        """Add what the arcs reach from `first`: the parked activities, or those of the same state as `first`."""
        done = self.taken.size
        most += done
        self.taken.add(first)
        a, placed = first, self.board.is_placed(first) and not only_parked
        while self.taken.size < most:
            for k in range(arcs.first[a], arcs.first[a + 1]):
                b = points.activity(arcs.other[k])
                if self.board.is_placed(b) == placed and self.board.wants(b):
                    self.taken.add(b)
            if done == self.taken.size:
                return
            a = self.taken.items[done]
            done += 1

    def _rival(self, a: int, time: int) -> int:
        """Return what runs at about that time on one of the activity's resources."""
        if self.board.crewed[a] and (rival := self.small.pool_rival(a, time)) != NONE:
            return rival
        node = self.board.locate(self.problem.option_resource[self.small.some_option(a)], time)
        if (
            node >= self.board.count
            or node == a
            or self.board.time[points.end(node)] <= time
            or self.rng.chance(tuning.NEXT_RIVAL_CHANCE)
        ):
            node = self.board.next[node]
        return node if node < self.board.count else NONE

    def some_offset(self, a: int) -> int:
        """Return how far from its old start a chain should aim."""
        if self.rng.coin():
            return 0
        if self.board.is_placed(a) and self.rng.coin():
            return self.small.some_time(a) - self.problem.wanted_start(a)
        offset = self.rng.scaled(self.small.mean_duration, tuning.OFFSET_DOUBLINGS)
        return offset if self.rng.chance(tuning.OFFSET_LATER_CHANCE) else -offset

    def _take_out(self) -> None:
        for k in range(self.taken.size):
            self.settler.remove(self.taken.items[k])
            self.order.push(self.taken.items[k], self.problem.wanted_start(self.taken.items[k]))
