"""Arithmetic on time for work that pauses while any of several resources is down."""

from reknit._support.arrays import Ints
from reknit._support.constants import NEVER, NONE
from reknit._support.subset import Subset
from reknit._time.calendars import Calendars


class JointCalendar:
    """Reads the calendars of the resources that were added as one. Laying out every union would take too long."""

    def __init__(self, calendars: Calendars) -> None:
        self.calendars = calendars
        self.resources = Subset(len(self.calendars.calm))

    def clear(self) -> None:
        self.resources.clear()

    def add(self, r: int) -> None:
        if self.calendars.calm[r] != -NEVER:
            self.resources.add(r)

    def join(self, resource: Ints, length: Ints, next_hold: Ints, h: int) -> None:
        """Start afresh, with the resources of an activity's holds that last to its end. `h` is its first hold."""
        self.clear()
        while h != NONE:
            if length[h] == NEVER:
                self.add(resource[h])
            h = next_hold[h]

    def up_from(self, time: int) -> int:
        """Return the first moment from `time` on at which all are up, or NEVER."""
        was = -NEVER
        while was < time < NEVER:
            was = time
            for k in range(self.resources.size):
                time = self.calendars.earliest_start(self.resources.items[k], time, -NEVER, 1, 1)
        return time

    def down_from(self, time: int) -> int:
        """Return the first moment from `time` on at which any is down, or NEVER."""
        first = NEVER
        for k in range(self.resources.size):
            first = min(first, self.calendars.down_from(self.resources.items[k], time))
        return first

    def end_of(self, start: int, work: int) -> int:
        """Work that began during downtime, as started work may have, does not pause for that downtime."""
        end, time = start + work, self.up_from(start)
        while time < end:
            down = self.down_from(time)
            if down >= end:
                break
            time = self.up_from(down)
            if time == NEVER:
                return NEVER
            end += time - down
        return end

    def earliest_start(self, start: int, end: int, work: int) -> int:
        """Return the first allowed start from `start` on that ends at `end` or later, or NEVER."""
        start = self.up_from(start)
        if start >= end - work or self.end_of(start, work) >= end:
            return start
        return self.up_from(self._first_reaching(start, end, work))

    def latest_start(self, since: int, start: int, end: int, work: int) -> int:
        """Return the last allowed start up to `start` that ends by `end`; if none is as late as `since`, any sooner."""
        start = min(start, end - work)
        if start >= since and self.end_of(self.up_from(start), work) > end:
            start = self._first_reaching(since - 1, end + 1, work) - 1
        was = NEVER
        while since <= start < was:
            was = start
            for k in range(self.resources.size):
                start = self.calendars.latest_start(self.resources.items[k], start, NEVER, 1, 0)
        return start

    def _first_reaching(self, too_soon: int, end: int, work: int) -> int:
        """Return the first time after `too_soon` from which the work, begun when it can, ends at `end` or later."""
        late_enough = end - work
        while late_enough - too_soon > 1:
            middle = too_soon + (late_enough - too_soon) // 2
            if self.end_of(self.up_from(middle), work) >= end:
                late_enough = middle
            else:
                too_soon = middle
        return late_enough
