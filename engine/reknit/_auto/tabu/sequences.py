"""A shop's plan as one sequence for each resource, from which the earliest times follow."""

from reknit._board.board import Board
from reknit._problem import time_points as points
from reknit._support.arrays import copied, ints
from reknit._support.constants import NEVER, NONE


class Sequences:
    """`start[a]` is an activity's earliest start, and `tail[a]` the longest way from its start to the plan's `end`.
    `lag_start` and `lag_after` are the same by its lags alone, and the latter without its own work.

    `order` holds the `count` activities with each after all that it waits for. A resource's sequence begins with
    `first[r]`, and ends with `last[r]`.
    """

    def __init__(self, board: Board) -> None:
        self.board = board
        self.problem = self.board.problem
        self.incoming, self.outgoing = self.problem.incoming, self.problem.outgoing
        self.setups = self.problem.setups
        size, resources = self.problem.count, self.problem.resource_count
        self.resource, self.work = copied(self.board.resource), copied(self.board.work)
        self.previous, self.next, self.setup = ints(size, NONE), ints(size, NONE), ints(size)
        self.first, self.last = ints(resources, NONE), ints(resources, NONE)
        self.start, self.tail, self.lag_start, self.lag_after = ints(size), ints(size), ints(size), ints(size)
        self.order, self.waits, self.lags_in = ints(size), ints(size, NEVER), ints(size)
        self.count = self.end = 0
        for _, a in sorted([(self.board.time[points.start(b)], b) for b in self.board.wanted()]):
            self.order[self.count] = a
            for k in range(self.incoming.first[a], self.incoming.first[a + 1]):
                self.lags_in[a] += self.resource[points.activity(self.incoming.other[k])] != NONE
            self.count += 1
            self.link(a, self.resource[a], self.work[a], self.last[self.resource[a]])
        self.retime()

    def setup_between(self, r: int, a: int, b: int) -> int:
        """`a` is NONE for what the resource did last."""
        if self.setups.longest[r] == 0:
            return 0
        before = self.problem.ready_family[r] if a == NONE else self.problem.family[a]
        return self.setups.between(r, before, self.problem.family[b])

    def unlink(self, a: int) -> None:
        self._join(self.resource[a], self.previous[a], self.next[a])

    def link(self, a: int, r: int, work: int, before: int) -> None:
        after = self.first[r] if before == NONE else self.next[before]
        self.resource[a], self.work[a] = r, work
        self._join(r, before, a)
        self._join(r, a, after)

    def free_from(self, a: int) -> int:
        """Return the earliest start that the activity's sequence allows."""
        before = self.previous[a]
        ready = self.problem.ready[self.resource[a]] if before == NONE else self.start[before] + self.work[before]
        return ready + self.setup[a]

    def retime(self) -> None:
        self._sort()
        self.end = self.problem.now
        for i in range(self.count):
            a = self.order[i]
            start = self.problem.low[points.start(a)]
            for k in range(self.incoming.first[a], self.incoming.first[a + 1]):
                b = points.activity(self.incoming.other[k])
                if self.resource[b] != NONE:
                    start = max(start, self.start[b] + self.work[b] + self.incoming.gap[k])
            self.lag_start[a], self.start[a] = start, max(start, self.free_from(a))
            self.end = max(self.end, self.start[a] + self.work[a])
        for i in range(self.count - 1, -1, -1):
            a, tail = self.order[i], 0
            for k in range(self.outgoing.first[a], self.outgoing.first[a + 1]):
                b = points.activity(self.outgoing.other[k])
                tail = tail if self.resource[b] == NONE else max(tail, self.outgoing.gap[k] + self.tail[b])
            self.lag_after[a], after = tail, self.next[a]
            self.tail[a] = self.work[a] + (tail if after == NONE else max(tail, self.setup[after] + self.tail[after]))

    def _join(self, r: int, a: int, b: int) -> None:
        if a == NONE:
            self.first[r] = b
        else:
            self.next[a] = b
        if b == NONE:
            self.last[r] = a
        else:
            self.previous[b], self.setup[b] = a, self.setup_between(r, a, b)

    def _sort(self) -> None:
        size = 0
        for i in range(self.count):
            a = self.order[i]
            self.waits[a] = self.lags_in[a] + (self.previous[a] != NONE)
            if self.waits[a] == 0:
                self.order[size] = a
                size += 1
        for i in range(self.count):
            a = self.order[i]
            for k in range(self.outgoing.first[a], self.outgoing.first[a + 1]):
                size = self._release(points.activity(self.outgoing.other[k]), size)
            if self.next[a] != NONE:
                size = self._release(self.next[a], size)

    def _release(self, a: int, size: int) -> int:
        self.waits[a] -= 1
        if self.waits[a] > 0:
            return size
        self.order[size] = a
        return size + 1
