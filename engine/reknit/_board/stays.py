"""How long work stays in its resource, and which resources its ties leave it."""

from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.arrays import Ints
from reknit._support.constants import NEVER, NONE


class Stays:
    """The part of a board that only a plant with vessels has. `time`, `resource` and `spare` are the board's arrays."""

    def __init__(self, problem: Problem, time: Ints, resource: Ints, spare: Ints) -> None:
        self.problem, self.vessels = problem, problem.vessels
        self.time, self.resource, self.spare = time, resource, spare
        self.awaited, self.second = self.vessels.awaited, self.vessels.second

    def until(self, holder: int, without: int) -> int:
        """Return when the last of the placed successors starts that a holder waits for, or -NEVER."""
        until = -NEVER
        for k in range(self.awaited.first[holder], self.awaited.first[holder + 1]):
            b = self.second[self.awaited.items[k]]
            if b != without and self.resource[b] != NONE:
                until = max(until, self.time[points.start(b)])
        return until

    def waits_for(self, holder: int, a: int) -> bool:
        for k in range(self.awaited.first[holder], self.awaited.first[holder + 1]):
            if self.second[self.awaited.items[k]] == a:
                return True
        return False

    def holder(self, k: int) -> int:
        """Return the holder of an entry in `waiting`, or NONE while that is off the board."""
        holder = self.vessels.holder[self.vessels.waiting.items[k]]
        is_there = holder >= self.problem.count or self.problem.started[holder] or self.resource[holder] != NONE
        return holder if is_there else NONE

    def bars_the_setup(self, a: int, r: int) -> bool:
        """Tell whether work waits for the activity in that very pool, which would have to be set up between them."""
        for k in range(self.vessels.waiting.first[a], self.vessels.waiting.first[a + 1]):
            b = self.holder(k)
            if (
                b == NONE
                or b >= self.problem.count
                or self.problem.least_work(b) == 0
                or self.problem.least_work(a) == 0
            ):
                continue
            if self.resource_of(b) == r and self.problem.setups.between(
                r, self.problem.family[b], self.problem.family[a]
            ):
                return True
        return False

    def opposed(self, a: int, r: int) -> int:
        """Return a started or placed activity whose tie keeps this one off the resource, or NONE."""
        for k in range(self.vessels.ties.first[a], self.vessels.ties.first[a + 1]):
            b = self.vessels.partner(self.vessels.ties.items[k])
            other = self.resource_of(b)
            if other != NONE and not self.vessels.lags.allows(self.vessels.ties.items[k] >> 1, r, other):
                return b
        return NONE

    def suits_its_kin(self, a: int, r: int, as_placed: bool) -> bool:
        """Tell whether all the kin could go on that resource too; or, `as_placed`, stay as they are."""
        kin = self.vessels.kin_of[a]
        if kin == NONE:
            return True
        for k in range(self.vessels.kin.first[kin], self.vessels.kin.first[kin + 1]):
            b = self.vessels.kin.items[k]
            if self.spare[b] or self.problem.doomed[b] or self.resource[b] == r:
                continue
            if (as_placed and self.resource[b] != NONE) or not self._could_use(b, r):
                return False
        return True

    def resource_of(self, a: int) -> int:
        return self.problem.plant.activities.resource[a] if self.problem.started[a] else self.resource[a]

    def _could_use(self, a: int, r: int) -> bool:
        k, opponent = self.problem.option_on(a, r), self.opposed(a, r)
        if k == NONE or (opponent != NONE and self.problem.started[opponent]):
            return False
        low, work = self.problem.low[points.start(a)], self.problem.work(a, k)
        start = self.problem.calendars.earliest_start(r, low, -NEVER, work, self.problem.pausing[a])
        return start <= self.problem.high[points.start(a)]
