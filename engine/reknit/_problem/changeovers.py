"""Setups on the clock: a working one stretches over its resource's downtime."""

from reknit._problem.setups import Setups
from reknit._support.arrays import copied
from reknit._support.constants import NONE
from reknit._time.calendars import Calendars


class Changeovers:
    """`before` and `after` are families. No setup on a resource counts for more than its `cap`; proofs lower that."""

    def __init__(self, setups: Setups, calendars: Calendars) -> None:
        self.setups, self.calendars = setups, calendars
        self.cap = copied(self.setups.longest)

    def over_at(self, r: int, before: int, after: int, begin: int) -> int:
        row = self.setups.row(r, before, after)
        if row == NONE:
            return begin
        length = min(self.cap[r], self.setups.duration[row])
        return self.calendars.worked_by(r, begin, length) if self.setups.working[row] else begin + length

    def latest_begin(self, r: int, before: int, after: int, end: int) -> int:
        row = self.setups.row(r, before, after)
        if row == NONE:
            return end
        length = min(self.cap[r], self.setups.duration[row])
        return self.calendars.start_ending_by(r, end, length) if self.setups.working[row] else end - length

    def all_over_at(self, r: int, begin: int) -> int:
        """Like `over_at`, whatever the families."""
        return self.calendars.worked_by(r, begin, self.cap[r]) if self.setups.counts_work[r] else begin + self.cap[r]

    def all_begin_from(self, r: int, end: int) -> int:
        """Like `latest_begin`, whatever the families."""
        return self.calendars.start_ending_by(r, end, self.cap[r]) if self.setups.counts_work[r] else end - self.cap[r]

    def may_have_waited(self, r: int, end: int) -> bool:
        """Tell whether downtime may have stretched a setup that is over then."""
        return self.setups.counts_work[r] != 0 and self.calendars.is_down_between(r, end - self.cap[r] - 1, end)
