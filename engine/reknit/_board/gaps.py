"""Finding free time for an activity without moving anything."""

from reknit._board.board import Board
from reknit._board.latitudes import BY_ITS_TIES, FOR_ITS_KIN, WITH_ITS_KIN
from reknit._problem import time_points as points
from reknit._support.arrays import ints
from reknit._support.constants import NEVER, NONE


class Gaps:
    """Keeps the best place offered so far: the cheapest, and among those the one that the ESSLPE rule picks.

    For the paper's algorithms the cost is the start. `loyalty` is what leaving the old resource adds to it, and a
    resource's price is added too.
    """

    def __init__(self, board: Board) -> None:
        self.board = board
        self.problem = self.board.problem
        self.loyalty, self.latitude = 0, WITH_ITS_KIN
        self.scanned_to = NONE
        self.chosen = ints(self.problem.holds if self.board.has_pools else 0)
        self.reset()

    def scan(self, a: int, k: int, start: int, end: int, limit: int) -> int:
        """Return the first free start under option `k` from `start` on, ending no sooner than `end`.

        It steps from gap to gap, not from tick to tick, and leaves the node before the gap in `scanned_to`. A result
        past `limit` is only a lower bound. The crew is left with the choice that makes the start possible.
        """
        r, work = self.problem.option_resource[k], self.problem.work(a, k)
        if self.board.has_vessels and not self._may_use(a, r):
            self.scanned_to = NONE
            return NEVER
        if self.board.crewed[a]:
            return self._scan_with_crew(a, r, work, start, end, limit)
        return self._scan_line(a, r, work, start, end, limit)

    def _may_use(self, a: int, r: int) -> bool:
        opponent = self.board.stays.opposed(a, r)
        if self.board.pooled[r] and self.board.setup_cap[r] > 0 and self.board.stays.bars_the_setup(a, r):
            return False
        if opponent != NONE and (self.latitude != FOR_ITS_KIN or self.problem.started[opponent]):
            return False
        return self.latitude == BY_ITS_TIES or self.board.stays.suits_its_kin(a, r, self.latitude == WITH_ITS_KIN)

    def _scan_with_crew(self, a: int, r: int, work: int, start: int, end: int, limit: int) -> int:
        """The line and the pools take turns at putting the start off, until both agree."""
        self.scanned_to = NONE
        while True:
            closes = self.problem.high[points.end(a)]
            if not self.board.pooled[r]:
                start = self._scan_line(a, r, work, start, -NEVER, limit)
            if start > limit or start >= NEVER:
                return start
            if self.scanned_to != NONE:
                closes = min(closes, self.board.free_until(r, a, self.board.next[self.scanned_to]))
            found = self.board.crew.attempt(a, r, work, start, end, closes, limit)
            self.board.steps += self.board.holdings.spend()
            if found == start:
                return start
            start = found

    def _scan_line(self, a: int, r: int, work: int, start: int, end: int, limit: int) -> int:
        start = self.board.earliest(a, r, work, start, end)
        self.scanned_to = NONE
        if work == 0 or start > limit or start == NEVER:
            return start
        node = self.board.locate(r, start)
        while True:
            self.scanned_to = node
            after, free = self.board.next[node], max(start, self.board.time[points.end(node)])
            if free > limit:
                return free
            if self.board.time[points.start(after)] - free >= work:
                found = self.board.earliest(a, r, work, max(start, self.board.free_from(r, node, a)), -NEVER)
                end = self.board.calendars.end_of(r, found, work, 1) if self.board.pausing[a] else found + work
                if self.board.has_vessels:
                    end = max(end, self.board.stays.until(a, NONE))
                if after >= self.board.count or end <= self.board.free_until(r, a, after):
                    return found
            node = after
            self.board.steps += 1

    def reset(self) -> None:
        self.option = NONE
        self.cost = self.start = NEVER
        self.before = NONE
        self.next_start = NEVER
        self.previous_end = -NEVER

    def offer(self, a: int, k: int, start: int, cost: int) -> None:
        """Consider the place just scanned. On a tie: earliest succeeding start, then latest previous end."""
        next_start, previous_end = NEVER, -NEVER
        if self.scanned_to != NONE:
            next_start = self.board.time[points.start(self.board.next[self.scanned_to])]
            previous_end = self.board.time[points.end(self.scanned_to)]
        if cost == self.cost:
            if next_start > self.next_start or (next_start == self.next_start and previous_end <= self.previous_end):
                return
        elif cost > self.cost:
            return
        self.option, self.start, self.cost, self.before = k, start, cost, self.scanned_to
        self.next_start, self.previous_end = next_start, previous_end
        if self.board.crewed[a]:
            self.board.crew.save(a, self.chosen)

    def find(self, a: int, start: int) -> bool:
        """Look on all the activity's resources, from `start` on and after what its lags demand."""
        start, end = max(start, self.board.floor(points.start(a))), self.board.floor(points.end(a))
        self.reset()
        for k in range(self.problem.first_option[a], self.problem.last_option[a]):
            r = self.problem.option_resource[k]
            extra = (0 if r == self.problem.old_resource[a] else self.loyalty) + self.problem.costs.of(a, r)
            limit = min(self.cost - extra, self.problem.high[points.start(a)], self.problem.high[points.end(a)])
            found = self.scan(a, k, start, end, limit)
            if (
                found <= limit
                and self.board.end_at(a, r, self.problem.work(a, k), found) <= self.problem.high[points.end(a)]
            ):
                self.offer(a, k, found, found + extra)
        self.board.steps += self.problem.last_option[a] - self.problem.first_option[a]
        return self.option != NONE

    def take(self, a: int) -> None:
        """Put the activity in the best place."""
        if self.board.crewed[a]:
            self.board.crew.adopt(a, self.chosen)
        r, work = self.problem.option_resource[self.option], self.problem.work(a, self.option)
        self.board.place(a, r, work, self.start, self.before)
