"""Weaving a group of activities into the sequences of a board, by branch and bound.

Where work waits in its resource, most positions lead to a deadlock, and only the positions of a whole order can be
judged together.
"""

from math import inf

from reknit._board.pushing import Pusher
from reknit._board.score import Score
from reknit._problem import time_points as points
from reknit._salvage.lineup import MOST_LINED_UP, Lineup
from reknit._salvage.places import Places
from reknit._support.arrays import ints, listed
from reknit._support.constants import NEVER, NONE

# Downtime and pools can push a newcomer back a few times without any cycle.
_RETURNS_OVER_DOWNTIME = 3
# A place may use this part of the steps that are left, or a search would never revise its first decisions.
_SHARE_OF_A_PLACE, _STEPS_PER_MEMBER = 0.5, 40
_LEAST_GAIN = 1e-3
# An order that is woven in for the first time pushes much of the plan only if it has to.
_FIRST_REACH, _PUSHES_OF_ALL = 12, 10


class Weaver:
    """Arrange the `lineup`, give its members an aim in `places`, and `weave`. Other work is only ever pushed later.

    `path` has the places on the way to the present depth. An eager search takes the first way that keeps the bound.
    """

    def __init__(self, score: Score) -> None:
        self.score, self.board, self.problem = score, score.board, score.board.problem
        self.pusher, self.lineup, self.outgoing = Pusher(score), Lineup(self.problem), self.problem.outgoing
        self.places, self.soonest = Places(self.pusher, self.lineup), ints(self.problem.count)
        self.members, self.order, self.least_work = self.lineup.members, self.lineup.order, self.lineup.least_work
        self.path, self.best = ints(3 * MOST_LINED_UP), ints(3 * MOST_LINED_UP)
        self.is_found = False
        is_calm = not self.board.has_pools and max(listed(self.problem.calendars.calm), default=0) <= self.problem.now
        self.pusher.leniency = 0 if is_calm else _RETURNS_OVER_DOWNTIME

    def weave(self, bound: float, steps: int, reach: int) -> bool:
        """Place the members, which are off the board, for less than the bound. After a failure, undo the board.

        Long pushes are dear to try. So the pusher's reach begins at none, and what is found bounds the wider searches.
        """
        if self.pusher.by_end:
            self.pusher.measure_tails()
            self._measure_own_tails()
        self.pusher.bound, self.pusher.stacked, self.is_found = bound, 0, False
        if not self.score.is_plan:
            self._search(0, steps >> 1)
        if reach > 0 or self.score.is_plan:
            self._search(reach, steps)
        self.pusher.reach = NEVER
        self.pusher.bound, self.pusher.last_step = inf, self.board.steps + steps + _STEPS_PER_MEMBER * self.board.count
        for depth in range(self.members.size if self.is_found else 0):
            k, before, since = self.best[3 * depth], self.best[3 * depth + 1], self.best[3 * depth + 2]
            self.is_found = self.is_found and self._catch_up(depth) and self._take(depth, k, before, since)
        self.is_found = self.is_found and self.pusher.advance(NEVER, NONE) and not self.board.has_left_crowded()
        self.pusher.waiting.clear()
        return self.is_found

    def weave_in(self, group: list[int], steps: int, bound: float) -> bool:
        """Place the group near its old starts, or leave the board as it was."""
        self.members.clear()
        mark, is_hot = self.board.mark, False
        for a in group:
            self.members.add(a)
            self.places.aim[a] = self.lineup.key[a] = self.problem.wanted_start(a)
            is_hot = is_hot or self.problem.is_hot(a)
        self.lineup.arrange()
        self.pusher.begin(steps)
        if not is_hot and not self.score.is_plan and self.weave(bound, steps, _FIRST_REACH):
            return True
        self.board.undo(mark)
        self.pusher.begin(steps)
        if bound == inf and self.weave(inf, steps + _PUSHES_OF_ALL * self.board.count, NEVER):
            return True
        self.board.undo(mark)
        return False

    def _search(self, reach: int, steps: int) -> None:
        self.pusher.reach, self.pusher.last_step = reach, self.board.steps + steps
        self._descend(0)

    def _descend(self, depth: int) -> None:
        if depth == self.members.size:
            for i in range(3 * depth):
                self.best[i] = self.path[i]
            self.is_found, self.pusher.bound = True, self.pusher.cost - _LEAST_GAIN - 1e-12 * abs(self.pusher.cost)
            self.pusher.bound = -inf if self.places.is_eager else self.pusher.bound
            return
        if not self._catch_up(depth) or self.pusher.cost + self._cost_of_the_rest(depth) >= self.pusher.bound:
            return
        self.places.find(depth)
        first, count, last_step = self.places.most * depth, self.places.count, self.pusher.last_step
        mark, cost, stashed = self.board.mark, self.pusher.cost, self.pusher.stash()
        for i in range(first, first + count):
            if max(cost, self.places.guess[i]) >= self.pusher.bound or self.board.steps >= last_step:
                break
            share = int(_SHARE_OF_A_PLACE * (last_step - self.board.steps))
            least = _STEPS_PER_MEMBER * (self.members.size - depth)
            if i + 1 < first + count and (self.is_found or depth == 0):
                self.pusher.last_step = min(last_step, self.board.steps + max(share, least))
            k, before, since = self.places.option[i], self.places.before[i], self.places.since[i]
            self.path[3 * depth], self.path[3 * depth + 1], self.path[3 * depth + 2] = k, before, since
            if self._take(depth, k, before, since):
                self._descend(depth + 1)
            self.board.undo(mark)
            self.pusher.cost, self.pusher.last_step = cost, last_step
            self.pusher.recall(stashed)
        self.pusher.stacked = stashed

    def _catch_up(self, depth: int) -> bool:
        """Make the pushes that may bear on when the member can start."""
        return self.pusher.advance(self.board.floor(points.start(self.order[depth])), NONE)

    def _take(self, depth: int, k: int, before: int, since: int) -> bool:
        a = self.order[depth]
        r, work = self.problem.option_resource[k], self.problem.work(a, k)
        start = self.places.start(a, r, work, before, since)
        while self.pusher.waiting.size > 0 and self.pusher.waiting.least_key() <= start < NEVER:
            if not self.pusher.advance(start, NONE):
                return False
            start = self.places.start(a, r, work, before, since)
        if start > self.problem.high[points.start(a)]:
            return False
        if self.problem.vessels.any_ties and not self._gather_the_kin(a, r):
            return False
        self.board.place(a, r, work, start, before)
        if self.pusher.by_end:
            self.pusher.tail[a] = self.places.rest[a] + work
            self.pusher.cost = max(self.pusher.cost, 1.0 * (start + self.pusher.tail[a]))
        else:
            self.pusher.cost += self.pusher.price(a)
        return self.pusher.make_way_for(a)

    def _gather_the_kin(self, a: int, r: int) -> bool:
        """Bring the members that take no time to the resource that their kin takes. Tell if all the ties hold."""
        kin = self.problem.vessels.kin_of[a]
        if kin == NONE:
            return True
        first, last = self.problem.vessels.kin.first[kin], self.problem.vessels.kin.first[kin + 1]
        for i in range(first, last):
            b = self.problem.vessels.kin.items[i]
            if (
                self.board.resource[b] != r
                and self.places.is_loose(b)
                and self.problem.plant.activities.work_on(b, r) == 0
            ):
                self.pusher.move_instant_work(b, r)
        for i in range(first, last):
            b = self.problem.vessels.kin.items[i]
            if self.board.is_placed(b) and (self.board.resource[b] != r or self.board.stays.opposed(b, r) != NONE):
                return False
        return self.board.stays.opposed(a, r) == NONE

    def _cost_of_the_rest(self, depth: int) -> float:
        """Return what the members that are still to be placed must cost, by their lags alone."""
        cost = 0.0
        for i in range(depth, 0 if self.pusher.by_end else self.members.size):
            self.soonest[self.order[i]] = self.board.floor(points.start(self.order[i]))
        for i in range(depth, 0 if self.pusher.by_end else self.members.size):
            a = self.order[i]
            start, r = self.soonest[a], self.problem.old_resource[a]
            if r == NONE or start > self.problem.old_start[a]:
                cost += self.score.energy(a, max(r, 0), start, start + self.least_work[a])
            cost += self.pusher.price_of_lateness(a, start + self.least_work[a])
            for k in range(self.outgoing.first[a], self.outgoing.first[a + 1]):
                b = points.activity(self.outgoing.other[k])
                if self.members.has(b):
                    self.soonest[b] = max(self.soonest[b], start + self.lineup.lead(a, k))
        self.board.steps += 0 if self.pusher.by_end else (self.members.size - depth) >> 1
        return cost

    def _measure_own_tails(self) -> None:
        """The lineup is not quite in order of time, and then some of the ways are missed."""
        for depth in range(self.members.size):
            self.places.rest[self.order[depth]] = 0
        for depth in range(self.members.size - 1, -1, -1):
            a = self.order[depth]
            for k in range(self.outgoing.first[a], self.outgoing.first[a + 1]):
                b = points.activity(self.outgoing.other[k])
                if self.members.has(b):
                    rest = self.lineup.lead(a, k) + self.least_work[b] + self.places.rest[b] - self.least_work[a]
                    self.places.rest[a] = max(self.places.rest[a], rest)
