"""The moves of a crewed activity. A pool has no sequence to change, so these go by time."""

from reknit._auto import tuning
from reknit._auto.moves.small_neighbourhoods import SmallNeighbourhoods
from reknit._problem import time_points as points
from reknit._support.constants import NONE


class PoolNeighbourhoods:
    def __init__(self, small: SmallNeighbourhoods) -> None:
        self.small = small
        self.insertion = self.small.insertion
        self.settler = self.small.settler
        self.board = self.small.board
        self.problem = self.board.problem
        self.rng = self.small.rng

    def draw_lead(self) -> None:
        """Decide whether what the next move inserts waits for running work in its pools, or displaces it."""
        waits = self.rng.chance(tuning.WAITS_IN_POOLS_CHANCE)
        self.settler.turns.lead = 0 if waits else self.rng.scaled(self.small.mean_duration, tuning.LEAD_DOUBLINGS)

    def recrew(self, a: int) -> bool:
        """Give one need another resource, now or at the old start. Whoever has that resource must look elsewhere."""
        h = self.small.some_hold(a)
        h = self.problem.next_hold[a] if h == a else h
        if h == NONE or self.problem.last_option[h] - self.problem.first_option[h] < 2:
            return False
        r = self.problem.option_resource[self.small.some_option(h)]
        start = self.insertion.aim(a) if self.rng.coin() else self.board.time[points.start(a)]
        if r == self.board.resource[h] and start == self.board.time[points.start(a)]:
            return False
        k = self.problem.option_on(a, self.board.resource[a])
        self.board.crew.adopt(a, self.board.resource)
        self.settler.remove(a)
        self.board.crew.choice[h], self.settler.turns.bound = r, a
        return self.insertion.insert_at(a, k, start)

    def jump(self, a: int) -> bool:
        """Start just when something else in one of the activity's pools starts or ends, or end when it starts."""
        start = self.small.some_time(a)
        if not self.board.crewed[a]:
            return False
        k, b = self.small.some_option(a), self.small.pool_rival(a, start)
        if b != NONE:
            roll = self.rng.roll()
            start = self.board.time[points.end(b)] if roll < tuning.JUMP_BEHIND else self.board.time[points.start(b)]
            start -= self.problem.work(a, k) if roll >= tuning.JUMP_BESIDE else 0
        self.settler.remove(a)
        return self.insertion.insert_at(a, k, start)

    def trade(self, a: int) -> bool:
        """Trade times with another activity in one of its pools."""
        b = self.small.pool_rival(a, self.small.some_time(a)) if self.board.crewed[a] else NONE
        if b == NONE:
            return False
        first, second = (a, b) if self.board.time[points.start(a)] <= self.board.time[points.start(b)] else (b, a)
        sooner, later = self.board.time[points.start(first)], self.board.time[points.start(second)]
        if self.rng.coin():
            later = max(sooner, self.board.time[points.end(second)] - self.board.work[first])
        k_first, k_second = self.problem.option_on(first, self.board.resource[first]), self._option_like(second, first)
        if self.problem.option_resource[k_second] != self.board.resource[second]:
            k_first = self._option_like(first, second)
        self.settler.remove(a)
        self.settler.remove(b)
        return self.insertion.insert_at(second, k_second, sooner) and self.insertion.insert_at(first, k_first, later)

    def _option_like(self, a: int, other: int) -> int:
        """Return the activity's option for the other's resource if it has one, and else for its own."""
        k = self.problem.option_on(a, self.board.resource[other])
        return self.problem.option_on(a, self.board.resource[a]) if k == NONE else k
