"""The load on each pool over time."""

from reknit._board.hints import Hints
from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.arrays import copied, ints
from reknit._support.constants import NEVER, NONE, UNLIMITED
from reknit._support.subset import Subset

# A pool with more units than this is cut into blocks of up to so many points.
_BLOCK = 48


class Profiles:
    """Each pool is a linked list, in order of time, of the points at which its holds start and end.

    `level(e)` is the load after the point `e`, and `fixed[e]` the part of it that is started work or a reduction.
    Those have no `owner`, but for started work that waits for a successor: its hold is the board's to add.
    An unlimited resource has no load to keep.

    In a large pool a hold overlaps thousands of points. So neighbouring points form a `block`, which runs from its
    `first` to its `last` and is passed in one step. A level is the block's `base` plus what the point is `above` it.
    """

    def __init__(self, problem: Problem, hints: Hints) -> None:
        self.problem = problem
        self.hints = hints
        self.capacity = self.problem.plant.capacity
        table, reductions = self.problem.plant.activities, len(self.problem.plant.reductions)
        self.holds = table.holds + reductions
        self.owner = copied(table.owner, reductions)
        self.units = copied(table.units, reductions)
        self.resource = ints(self.holds, NONE)
        size = points.count(self.holds + self.problem.resource_count)
        self.time, self.above, self.fixed, self.block = ints(size), ints(size), ints(size), ints(size)
        blocks = 2 * self.problem.resource_count + 8 * size // _BLOCK
        self.first, self.last, self.size, self.base = ints(blocks), ints(blocks), ints(blocks), ints(blocks)
        self.highest, self.lowest, self.is_measured = ints(blocks), ints(blocks), ints(blocks)
        self.spare = Subset(blocks)
        self.previous, self.next = ints(size, NONE), ints(size, NONE)
        self.found = Subset(table.holds)
        self.walked = 0
        self._prepare()

    def is_hold(self, e: int) -> bool:
        """Tell whether a point belongs to a hold, and is not the head or the tail of a list."""
        return points.activity(e) < self.holds

    def level(self, e: int) -> int:
        return self.above[e] + self.base[self.block[e]]

    def is_large(self, r: int) -> bool:
        return self.capacity[r] > _BLOCK

    def measure(self, b: int) -> None:
        """Bring a block's `highest` and `lowest` up to date. They are above its base, and last for some time."""
        if not self.is_measured[b]:
            self.highest[b], self.lowest[b], self.is_measured[b], e = -NEVER, NEVER, 1, self.first[b]
            for _ in range(self.size[b]):
                if self.time[self.next[e]] > self.time[e]:
                    self.highest[b] = max(self.highest[b], self.above[e])
                    self.lowest[b] = min(self.lowest[b], self.above[e])
                e = self.next[e]
            self.walked += self.size[b]

    def locate(self, r: int, time: int) -> int:
        """Return the last point of a pool at `time` or before."""
        slot = self.hints.slot(r, time)
        e, near = self.hints.nodes[slot], slot
        first_slot = max(slot - _BLOCK, self.hints.slot(r, -NEVER)) if self.is_large(r) else slot
        while near > first_slot and (e == NONE or not self._is_in(e, r)):
            near -= 1
            e = self.hints.nodes[near]
        if e == NONE or not self._is_in(e, r):
            e = self.hints.last_found[r]
            if e == NONE or not self._is_in(e, r):
                e = points.start(self.holds + r)
        while self.time[e] > time:
            first = self.first[self.block[e]]
            e = self.previous[first if self.time[first] > time else e]
        e = self._last_before(e, time + 1)
        self.hints.nodes[slot] = e
        self.hints.last_found[r] = e
        return e

    def last_change(self, r: int) -> int:
        """Return when the load on a pool last changes, but for the reductions that come with every week."""
        e, recurring = self.locate(r, NEVER - 1), self.problem.holds + self.problem.plant.stated_reductions
        while recurring <= points.activity(e) < self.holds:
            e = self.previous[e]
        return self.time[e]

    def add(self, h: int, r: int, start: int, end: int) -> None:
        if start >= end or self.capacity[r] == UNLIMITED:
            return
        self._link(points.start(h), self.locate(r, start), start, r)
        self.resource[h] = r
        self._link(points.end(h), self._last_before(points.start(h), end), end, r)
        self._raise(h, self.units[h])

    def remove(self, h: int) -> None:
        if self.resource[h] != NONE:
            self.resource[h] = NONE
            self._raise(h, -self.units[h])
            self._unlink(points.start(h))
            self._unlink(points.end(h))

    def first_overload(self, h: int) -> int:
        """Return the first moment of a hold at which its pool is over its capacity, or NEVER."""
        e = points.start(h)
        while self.resource[h] != NONE and e != points.end(h):
            if self.level(e) > self.capacity[self.resource[h]] and self.time[self.next[e]] > self.time[e]:
                return self.time[e]
            e = self.next[e]
        return NEVER

    def collect(self, r: int, start: int, end: int) -> None:
        """Leave in `found` the holds with an owner that overlap that time. Of those at `start`, the latest is first."""
        self.found.clear()
        first = e = self.locate(r, start)
        unseen = self.level(e) - self.fixed[e]
        while unseen > 0:
            if self.is_owned_start(e) and self.time[e + 1] > start:
                self.found.add(points.activity(e))
                unseen -= self.units[points.activity(e)]
            e = self.previous[e]
            self.walked += 1
        e = self.next[first]
        while self.time[e] < end:
            if self.is_owned_start(e):
                self.found.add(points.activity(e))
            e = self.next[e]
            self.walked += 1

    def is_owned_start(self, e: int) -> bool:
        return not points.is_end(e) and self.is_hold(e) and self.owner[points.activity(e)] != NONE

    def _is_in(self, e: int, r: int) -> bool:
        return not self.is_hold(e) or self.resource[points.activity(e)] == r

    def _last_before(self, e: int, time: int) -> int:
        while self.time[self.next[e]] < time:
            last = self.last[self.block[self.next[e]]]
            e = last if self.time[last] < time else self.next[e]
        return e

    def _raise(self, h: int, units: int) -> None:
        e = points.start(h)
        while e != points.end(h):
            b = self.block[e]
            if e == self.first[b] and b != self.block[points.end(h)]:
                self.base[b] += units
                e = self.last[b]
            else:
                self.above[e] += units
                self.is_measured[b] = 0
            e = self.next[e]
            self.walked += 1

    def _link(self, e: int, before: int, time: int, r: int) -> None:
        after, b = self.next[before], self.block[before]
        self.time[e], self.above[e], self.fixed[e], self.block[e] = time, self.above[before], self.fixed[before], b
        self.previous[e], self.next[e] = before, after
        self.next[before] = self.previous[after] = e
        self.size[b], self.is_measured[b] = self.size[b] + 1, 0
        if self.last[b] == before:
            self.last[b] = e
        if self.size[b] > _BLOCK and self.is_large(r) and self.spare.size > 0:
            self._split(b)

    def _unlink(self, e: int) -> None:
        before, after, b = self.previous[e], self.next[e], self.block[e]
        self.next[before], self.previous[after] = after, before
        self.size[b] -= 1
        self.is_measured[b] = self.is_measured[self.block[before]] = 0
        if self.size[b] == 0:
            self.spare.add(b)
        elif self.first[b] == e:
            self.first[b] = after
        elif self.last[b] == e:
            self.last[b] = before

    def _split(self, b: int) -> None:
        other, e = self.spare.items[self.spare.size - 1], self.last[b]
        self.spare.discard(other)
        self.last[other], self.size[other], self.base[other], self.is_measured[other] = e, _BLOCK // 2, self.base[b], 0
        for _ in range(self.size[other]):
            self.block[e], e = other, self.previous[e]
        self.last[b], self.first[other], self.size[b] = e, self.next[e], self.size[b] - self.size[other]

    def _prepare(self) -> None:
        problem, table = self.problem, self.problem.plant.activities
        for r in range(problem.resource_count):
            head, tail = points.start(self.holds + r), points.end(self.holds + r)
            self.next[head], self.previous[tail] = tail, head
            self.time[head], self.time[tail] = -2 * NEVER, 2 * NEVER
            for b in range(2 * r, 2 * r + 2):
                e = head + b % 2
                self.block[e], self.first[b], self.last[b], self.size[b] = b, e, e, 1
        for b in range(2 * problem.resource_count, len(self.first)):
            self.spare.add(b)
        for h in range(table.holds):
            a, r = table.owner[h], table.resource[h]
            if problem.started[a] and not (h == a and problem.pooled[r] and problem.vessels.is_waiting(a)):
                self.owner[h] = NONE
                until = table.until(h, table.time[points.start(a)], table.time[points.end(a)])
                if problem.pooled[r]:
                    self.add(h, r, problem.now, until)
        h = table.holds
        for r, start, until, units in problem.plant.reductions:
            self.owner[h], self.units[h] = NONE, units
            self.add(h, r, max(start, problem.now), until)
            h += 1
        for e in range(points.count(self.holds)):
            self.fixed[e] = self.level(e)
