"""What the search has learnt: sets of facts that cannot all hold."""

from reknit._exact.learning.trail import Trail
from reknit._support.arrays import copied, ints
from reknit._support.constants import NONE

# Old nogoods slow every step, and only the short ones keep paying for that.
_MOST_NOGOODS, _SHORT = 3000, 6


class Nogoods:
    """Nogood `c` is the facts from `first[c]` to `first[c + 1]`. Its first two are *watched*, as `2 * c` and
    `2 * c + 1` in a linked list for their view: while neither holds, the nogood needs no look."""

    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.count = self.size = self.kept = 0
        self.first, self.next, self.wakes_at = ints(2), ints(2), ints(2)
        self.view, self.bound = ints(1), ints(1)
        self.watchers = ints(len(self.trail.bound), NONE)

    def add_fact(self, view: int, bound: int) -> None:
        if self.size == len(self.view):
            self._grow_facts()
        self.view[self.size], self.bound[self.size] = view, bound
        self.size += 1

    def close(self) -> bool:
        """End the nogood that is being added. All but its first fact hold, so that one is denied."""
        c = self.count
        if 2 * c == len(self.next):
            self._grow()
        self.first[c + 1] = self.size
        if self.size - self.first[c] == 1:
            self.size -= 1
        else:
            self._watch(2 * c)
            self._watch(2 * c + 1)
            self.count += 1
        return self._deny(c, self.first[c])

    def propagate(self, view: int) -> bool:
        """Pass on that a view has risen; return False on a conflict."""
        before, watch = NONE, self.watchers[view]
        while watch != NONE:
            after, c = self.next[watch], watch >> 1
            if self.trail.bound[view] >= self.wakes_at[watch]:
                other = self.first[c] + 1 - (watch & 1)
                if -self.trail.bound[self.view[other] ^ 1] >= self.bound[other]:
                    if self._replace(watch):
                        if before == NONE:
                            self.watchers[view] = after
                        else:
                            self.next[before] = after
                        watch = after
                        continue
                    if not self._deny(c, other):
                        return False
            before, watch = watch, after
        return True

    def thin_out(self) -> None:
        """Keep the short nogoods and the newer half. Call only when no decision stands."""
        if self.count < self.kept + _MOST_NOGOODS:
            return
        count, start = self.count, 0
        self.count = self.size = 0
        for view in range(len(self.watchers)):
            self.watchers[view] = NONE
        for c in range(count):
            end = self.first[c + 1]
            if end - start <= _SHORT or c >= count - _MOST_NOGOODS // 2:
                for k in range(start, end):
                    self.add_fact(self.view[k], self.bound[k])
                self.first[self.count + 1] = self.size
                self._watch(2 * self.count)
                self._watch(2 * self.count + 1)
                self.count += 1
            start = end
        self.kept = max(0, self.count - _MOST_NOGOODS // 2)

    def _grow_facts(self) -> None:
        self.view, self.bound = copied(self.view, self.size), copied(self.bound, self.size)

    def _grow(self) -> None:
        self.first, self.next = copied(self.first, self.count), copied(self.next, 2 * self.count)
        self.wakes_at = copied(self.wakes_at, 2 * self.count)

    def _replace(self, watch: int) -> bool:
        """Watch another fact, if there is one that does not hold."""
        c = watch >> 1
        own = self.first[c] + (watch & 1)
        for k in range(self.first[c] + 2, self.first[c + 1]):
            if self.trail.bound[self.view[k]] < self.bound[k]:
                self.view[own], self.view[k] = self.view[k], self.view[own]
                self.bound[own], self.bound[k] = self.bound[k], self.bound[own]
                self._watch(watch)
                return True
        return False

    def _watch(self, watch: int) -> None:
        k = self.first[watch >> 1] + (watch & 1)
        self.next[watch], self.wakes_at[watch] = self.watchers[self.view[k]], self.bound[k]
        self.watchers[self.view[k]] = watch

    def _deny(self, c: int, denied: int) -> bool:
        for k in range(self.first[c], self.first[c + 1]):
            if k != denied:
                self.trail.because(self.view[k], self.bound[k])
        return self.trail.imply(self.view[denied] ^ 1, 1 - self.bound[denied], False)
