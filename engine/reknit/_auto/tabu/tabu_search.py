"""Tabu search for a short plan: work on a longest path goes to its most promising place on any of its resources.

The places that are sure to close no cycle are those of Mastrolilli and Gambardella, "Effective neighbourhood functions
for the flexible job shop problem" (2000).
"""

from reknit._auto.tabu.sequences import Sequences
from reknit._board.budget import Budget
from reknit._board.unlocked import Unlocked
from reknit._problem import time_points as points
from reknit._support.arrays import copied, ints
from reknit._support.constants import NEVER, NONE
from reknit._support.rng import Rng

# A ban lasts a few moves, and a random number more: up to the path's length, times a `tenure` of 1 to 3.
_LEAST_BAN, _MOST_TENURE = 4, 3
# A search that has strayed for so long seldom comes back by itself.
_MOVES_PER_RETURN = 5000
# In parts of a tick. Where the resources are full, it pays to prefer less work; noise breaks ties.
_SCALE, _MOST_THRIFT, _NOISE = 64, 64, 128


class TabuSearch(Unlocked):
    """Work may not return to a resource that it has left, or move on it again, until move number `banned_until` of
    that option. The best plan is `best_start` and `best_resource`.
    """

    def __init__(self, plan: Sequences, rng: Rng, bound: int) -> None:
        self.plan, self.rng, self.bound = plan, rng, bound
        self.problem = self.plan.problem
        size = self.problem.count
        self.first_ban = ints(size + 1)
        for a in range(size):
            self.first_ban[a + 1] = self.first_ban[a] + self.problem.last_option[a] - self.problem.first_option[a]
        self.banned_until = ints(self.first_ban[size])
        self.path, self.line, self.ends, self.tails = ints(size), ints(size), ints(size + 1), ints(size + 1)
        self.best_start, self.best_resource, self.best_order = ints(size), copied(self.plan.resource), ints(size)
        self.best_end = NEVER
        self.moves = self.returned_at = 0
        self.tenure, self.thrift = 1, _MOST_THRIFT // 4
        self._keep()

    def _run(self, budget: Budget) -> None:
        while self.best_end > self.bound and budget.spend(self.plan.count):
            self.moves += 1
            if self.moves - self.returned_at > _MOVES_PER_RETURN:
                self._return_to_the_best()
            self._move()
            if self.plan.end <= self.best_end:
                self._keep()

    def _move(self) -> None:
        length = self._find_path()
        self.least, self.chosen = NEVER, NONE
        for i in range(length):
            a = self.path[i]
            for k in range(self.problem.first_option[a], self.problem.last_option[a]):
                self._weigh_places(a, k)
        if self.chosen != NONE:
            a, k = self.chosen, self.chosen_option
            moves = _LEAST_BAN + self.rng.up_to(length * self.tenure)
            self.banned_until[self._ban(a, self.problem.option_on(a, self.plan.resource[a]))] = self.moves + moves
            self.plan.unlink(a)
            self.plan.link(a, self.problem.option_resource[k], self.problem.work(a, k), self.chosen_before)
            self.plan.retime()

    def _find_path(self) -> int:
        """Fill `path` with one of the longest, from its end, and return its length."""
        a, ties, length = NONE, 0, 0
        for r in range(self.problem.resource_count):
            b = self.plan.last[r]
            if b != NONE and self.plan.start[b] + self.plan.work[b] == self.plan.end:
                ties += 1
                a = b if self.rng.below(ties) == 0 else a
        while a != NONE:
            self.path[length] = a
            length += 1
            a = self._cause_of_start(a)
        return length

    def _cause_of_start(self, a: int) -> int:
        cause = self.plan.previous[a] if self.plan.free_from(a) == self.plan.start[a] else NONE
        for k in range(self.plan.incoming.first[a], self.plan.incoming.first[a + 1]):
            b = points.activity(self.plan.incoming.other[k])
            is_tight = self.plan.start[b] + self.plan.work[b] + self.plan.incoming.gap[k] == self.plan.start[a]
            if is_tight and self.plan.resource[b] != NONE and (cause == NONE or self.rng.coin()):
                cause = b
        return cause

    def _weigh_places(self, a: int, k: int) -> None:
        """Judge each place by the longest way through the activity there."""
        r, work = self.problem.option_resource[k], self.problem.work(a, k)
        since, rest, stays = self.plan.lag_start[a], self.plan.lag_after[a], r == self.plan.resource[a]
        is_banned = self.banned_until[self._ban(a, k)] > self.moves
        extra = self.thrift * (work - self.plan.work[a]) + (NEVER // 2 if is_banned else 0)
        if _SCALE * (since + work + rest) + extra > self.least:
            return
        size = self._list_line(a, r)
        for i in range(size + 1):
            before, after = NONE if i == 0 else self.line[i - 1], NONE if i == size else self.line[i]
            if before != NONE and self._ends_after(before, since) and self.plan.tail[before] <= rest:
                break
            if after != NONE and self.plan.tail[after] > rest and not self._ends_after(after, since):
                continue
            if stays and (before == self.plan.previous[a] or self._is_within_its_block(a, before, after)):
                continue
            start = max(since, self.ends[i] + self.plan.setup_between(r, before, a))
            tail = rest if after == NONE else max(rest, self.plan.setup_between(r, a, after) + self.tails[i])
            value = _SCALE * (start + work + tail) + extra
            if value < self.least:
                value += self.rng.below(_NOISE)
                if value < self.least:
                    self.least, self.chosen, self.chosen_option, self.chosen_before = value, a, k, before

    def _list_line(self, a: int, r: int) -> int:
        """Fill `line` with the resource's other work, and note for each place the end before it and the tail after."""
        size, own, b = 0, NONE, self.plan.first[r]
        self.ends[0] = self.problem.ready[r]
        while b != NONE:
            if b == a:
                own = size
            else:
                start = self.plan.start[b]
                if own != NONE:
                    setup = self.plan.setup_between(r, NONE if size == 0 else self.line[size - 1], b)
                    start = max(self.plan.lag_start[b], self.ends[size] + setup)
                self.line[size], self.tails[size], self.ends[size + 1] = b, self.plan.tail[b], start + self.plan.work[b]
                size += 1
            b = self.plan.next[b]
        for i in range(own - 1, -1, -1):
            b = self.line[i]
            tail = 0 if i + 1 == size else self.plan.setup_between(r, b, self.line[i + 1]) + self.tails[i + 1]
            self.tails[i] = self.plan.work[b] + max(self.plan.lag_after[b], tail)
        return size

    def _ends_after(self, a: int, time: int) -> bool:
        return self.plan.start[a] + self.plan.work[a] > time

    def _is_within_its_block(self, a: int, before: int, after: int) -> bool:
        """Without setups, reordering the inside of a run of critical work cannot shorten it."""
        if self.plan.setups.longest[self.plan.resource[a]] > 0 or not self._is_critical_pair(before, after):
            return False
        return self._is_critical_pair(self.plan.previous[a], a) and self._is_critical_pair(a, self.plan.next[a])

    def _is_critical_pair(self, a: int, b: int) -> bool:
        return a != NONE and b != NONE and self.plan.start[a] + self.plan.work[a] + self.plan.tail[b] == self.plan.end

    def _ban(self, a: int, k: int) -> int:
        return self.first_ban[a] + k - self.problem.first_option[a]

    def _keep(self) -> None:
        if self.plan.end < self.best_end:
            self.best_end, self.returned_at = self.plan.end, self.moves
        for i in range(self.plan.count):
            a = self.best_order[i] = self.plan.order[i]
            self.best_start[a], self.best_resource[a] = self.plan.start[a], self.plan.resource[a]

    def _return_to_the_best(self) -> None:
        """No one tenure or thrift suits all shops, so each return draws its own."""
        self.returned_at, self.tenure = self.moves, 1 + self.rng.below(_MOST_TENURE)
        self.thrift = self.rng.part_of(_MOST_THRIFT, 3)
        for i in range(self.plan.count):
            a = self.best_order[i]
            r = self.best_resource[a]
            self.plan.unlink(a)
            self.plan.link(a, r, self.problem.plant.activities.work_on(a, r), self.plan.last[r])
        self.plan.retime()
