"""Arithmetic on time around downtime."""

from itertools import accumulate

from reknit._support.arrays import Ints, ints_from, joined
from reknit._support.constants import NEVER


class Calendars:
    """Each resource's downtime, as sorted windows that do not touch.

    Work that is `pausing` needs its resource only to start, and stretches over later windows. Work of length 0
    needs nothing. From `calm[r]` on, the resource has no downtime, and callers may skip these methods.
    Resources with weekly shifts count as down from `horizon` on.
    """

    def __init__(self, downtime: list[tuple[Ints, Ints]], horizon: int) -> None:
        """`downtime` is each resource's begins and finishes."""
        self.first = ints_from(accumulate([len(begins) for begins, _ in downtime], initial=0))
        self.begin = joined([begins for begins, _ in downtime])
        self.finish = joined([finishes for _, finishes in downtime])
        self.calm = ints_from([finishes[len(finishes) - 1] if finishes else -NEVER for _, finishes in downtime])
        self.horizon = horizon

    def end_of(self, r: int, start: int, work: int, pausing: int) -> int:
        end = start + work
        if not pausing or start >= self.calm[r]:
            return end
        for k in range(self._first_ending_after(r, start), self.first[r + 1]):
            if self.begin[k] >= end:
                break
            if self.begin[k] > start:
                if self.finish[k] == NEVER:
                    return NEVER
                end += self.finish[k] - self.begin[k]
        return end

    def worked_by(self, r: int, since: int, work: int) -> int:
        """Return when the resource has been up for that long, or NEVER. It may be down at first."""
        start = self.earliest_start(r, since, -NEVER, work, 1)
        return NEVER if start >= NEVER else self.end_of(r, start, work, 1)

    def earliest_start(self, r: int, start: int, end: int, work: int, pausing: int) -> int:
        """Return the first allowed start from `start` on that ends at `end` or later, or NEVER."""
        if work == 0 or start >= self.calm[r]:
            return max(start, end - work)
        if end - work > start:
            start = max(start, self.start_ending_by(r, end - 1, work) + 1) if pausing else end - work
        needed = 1 if pausing else work
        for k in range(self._first_ending_after(r, start), self.first[r + 1]):
            if self.begin[k] >= start + needed:
                break
            start = self.finish[k]
        return start

    def latest_start(self, r: int, start: int, end: int, work: int, pausing: int) -> int:
        """Return the last allowed start up to `start` that ends by `end`."""
        if work == 0 or self.first[r] == self.first[r + 1]:
            return min(start, end - work)
        start = min(start, self.start_ending_by(r, end, work) if pausing else end - work)
        needed = 1 if pausing else work
        k = self._last_beginning_before(r, start + needed)
        while k >= self.first[r] and self.finish[k] > start:
            start = self.begin[k] - needed
            k -= 1
        return start

    def is_down_between(self, r: int, start: int, end: int) -> bool:
        k = self._first_ending_after(r, start)
        return k < self.first[r + 1] and self.begin[k] <= end

    def down_from(self, r: int, time: int) -> int:
        """Return the first moment from `time` on at which the resource is down, or NEVER."""
        k = self._first_ending_after(r, time)
        return max(time, self.begin[k]) if k < self.first[r + 1] else NEVER

    def is_lasting(self, r: int) -> bool:
        """Tell whether the resource will be there for good, rather than down until further notice at some point."""
        return self.calm[r] != NEVER

    def are_alike(self, r: int, other: int, since: int) -> bool:
        """Tell whether two resources have the same windows among those that end after a time."""
        mine, theirs = self._first_ending_after(r, since), self._first_ending_after(other, since)
        count = self.first[r + 1] - mine
        if count != self.first[other + 1] - theirs:
            return False
        for k in range(count):
            if self.begin[mine + k] != self.begin[theirs + k] or self.finish[mine + k] != self.finish[theirs + k]:
                return False
        return True

    def windows(self, r: int) -> list[tuple[int, int]]:
        return [(self.begin[k], self.finish[k]) for k in range(self.first[r], self.first[r + 1])]

    def start_ending_by(self, r: int, end: int, work: int) -> int:
        """Return the last start from which pausing work is done by `end`."""
        k = self._last_beginning_before(r, end)
        while k >= self.first[r] and end - self.finish[k] < work:
            work -= max(0, end - self.finish[k])
            end = self.begin[k]
            k -= 1
        return end - work

    def _first_ending_after(self, r: int, time: int) -> int:
        """The halving has no branch, which the processor would guess wrong half of the time."""
        low, count = self.first[r], self.first[r + 1] - self.first[r]
        while count > 1:
            half = count >> 1
            low, count = low + half * (self.finish[low + half - 1] <= time), count - half
        return low + 1 if count == 1 and self.finish[low] <= time else low

    def _last_beginning_before(self, r: int, time: int) -> int:
        k = self._first_ending_after(r, time)
        return k if k < self.first[r + 1] and self.begin[k] < time else k - 1
