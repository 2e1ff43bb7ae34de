"""Units over time, added up so that any stretch of them is known at once."""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate, pairwise

from reknit._time.windows import Load, summed


class Tally:
    """Counts units times ticks. Loads add up, and where their sum is negative it counts as none."""

    def __init__(self, loads: Iterable[Load]) -> None:
        self.loads = [load for load in summed(loads) if load[2] > 0]
        self._starts = [start for start, _, _ in self.loads]
        self._sums = list(accumulate(((end - start) * units for start, end, units in self.loads), initial=0))

    def until(self, time: int) -> int:
        k = bisect_right(self._starts, time) - 1
        if k < 0:
            return 0
        start, end, units = self.loads[k]
        return self._sums[k] + (min(time, end) - start) * units

    def between(self, times: list[int]) -> list[int]:
        """Return the amount from each time to the next."""
        return [later - earlier for earlier, later in pairwise(map(self.until, times))]

    def back_from(self, time: int, amount: int) -> int:
        """Return the latest moment from which there is that much until `time`. It is for loads of one unit."""
        before = self.until(time) - amount
        k = bisect_right(self._sums, before) - 1
        return self._starts[k] + before - self._sums[k]
