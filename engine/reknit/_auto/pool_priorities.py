"""Who gives way to whom in the pools while a move is settled."""

from reknit._auto import tuning
from reknit._board.board import Board
from reknit._problem import time_points as points
from reknit._support.constants import EVERYONE, NEVER, NONE
from reknit._support.subset import Subset


class PoolPriorities:
    """A pool has no sequence to keep, so the starts before the move give a priority list. An activity yields only
    to those ahead of it, and keeps its priority while it is pushed. That is the serial schedule generation scheme,
    run on just the work that the move reaches.

    Inserted work ranks as if it started `lead` sooner, and so displaces what began in that time. Work that has to give
    way keeps its crew or takes a free one. Taking someone else's would set off exchanges that a full plant never ends.
    """

    def __init__(self, board: Board) -> None:
        self.board = board
        self.problem = self.board.problem
        self.crew = self.board.crew
        self.pools = self.board.holdings.pools
        self.profiles = self.pools.profiles
        self.reordered = Subset(self.problem.count)
        self.leading = Subset(self.problem.count)
        self.found = Subset(self.problem.count)
        self.reach = tuning.SLIDE_REACH * self.problem.plant.activities.mean_duration()
        self.lead = 0

    def staff(self, a: int, r: int, work: int, start: int) -> None:
        """Choose for an activity that is about to be inserted: resources that are free, or else the old ones."""
        if self.crew.attempt(a, r, work, start, -NEVER, NEVER, start) != start:
            self.crew.prefer_old(a)

    def claim(self, a: int) -> None:
        """Give a priority to an activity that the move has put in place."""
        self.pools.priority[a] = 2 * (self.board.time[points.start(a)] - self.lead) - 1
        self.reordered.add(a)
        if self.lead > 0:
            self.leading.add(a)

    def start_for(self, a: int, wanted: int) -> int:
        """Return the first start from `wanted` on that the work ahead leaves, and choose the crew for it."""
        r, work, was = self.board.resource[a], self.board.work[a], self.board.time[points.start(a)]
        start = max(wanted, was if self.leading.has(a) else was - self.reach, self.board.floor_in_line(a))
        end, closes = self.board.floor(points.end(a)), self.problem.high[points.end(a)]
        limit = self.problem.high[points.start(a)]
        self.crew.adopt(a, self.board.resource)
        self.pools.yields_to = self.pools.priority[a]
        found = min(self.crew.earliest(a, r, work, start, end, limit), limit + 1)
        self.pools.yields_to = EVERYONE
        if self._has_a_choice(a) and (found > start or self._is_changed(a, found)):
            # Work that is changed anyway gains nothing by its old crew, and would be in the way of others with it.
            self.crew.prefer(a, self.board.resource if start > self.problem.old_start[a] else self.problem.old_resource)
            free = self.crew.choose(a, r, work, start, end, closes, min(found, limit))
            self.crew.prefer(a, self.problem.old_resource)
            if free > min(found, limit):
                self.crew.adopt(a, self.board.resource)
            found = min(free, found)
        self.board.steps += self.board.holdings.spend()
        return found if found <= limit else NEVER

    def shift(self, a: int, start: int) -> None:
        """Move an activity, with the crew as chosen, and let it keep its priority."""
        priority = self.pools.priority[a]
        self.board.recrew(a, start)
        self.pools.priority[a] = priority
        self.reordered.add(a)

    def last_free_start(self, a: int, start: int) -> int:
        """Return a later start, at most `start`, at which the activity troubles no pool; or else its present one."""
        r, work, was = self.board.resource[a], self.board.work[a], self.board.time[points.start(a)]
        for _ in range(tuning.SLIDES_TRIED):
            start = self.board.latest_in_line(a, start)
            if start <= was:
                break
            if self.crew.earliest(a, r, work, start, self.board.floor(points.end(a)), start) == start:
                return start
            start = min(start - 1, was + self._slack(a, start - was))
        return was

    def find_neighbours(self, a: int) -> None:
        """Leave in `found` the activities that overlap or touch this one in a pool."""
        h = a
        self.found.clear()
        while h != NONE:
            if self.profiles.resource[h] != NONE:
                r = self.profiles.resource[h]
                since = self.board.changeovers.all_begin_from(r, self.profiles.time[points.start(h)])
                until = self.board.changeovers.all_over_at(r, self.profiles.time[points.end(h)])
                self.profiles.collect(r, since - 1, min(until + 1, NEVER))
                for k in range(self.profiles.found.size):
                    self.found.add(self.profiles.owner[self.profiles.found.items[k]])
            h = self.crew.next_hold[h]
        self.found.discard(a)

    def find_displaced(self, a: int) -> None:
        """Leave in `found` the activities further down the list that may have to give way to this one."""
        h = a
        self.found.clear()
        self.pools.yields_to = self.pools.priority[a]
        while h != NONE:
            time = self.profiles.first_overload(h)
            if time != NEVER:
                self.profiles.collect(self.profiles.resource[h], time, self.profiles.time[points.end(h)])
                for k in range(self.profiles.found.size):
                    self._displace(self.profiles.found.items[k], a)
            if self.profiles.resource[h] != NONE and self.board.setup_cap[self.profiles.resource[h]] > 0:
                self._displace(self.pools.too_near(h, False), a)
                self._displace(self.pools.too_near(h, True), a)
            h = self.crew.next_hold[h]
        self.pools.yields_to = EVERYONE
        self.found.discard(a)

    def clear(self) -> None:
        for k in range(self.reordered.size):
            self.pools.priority[self.reordered.items[k]] = 2 * self.board.time[points.start(self.reordered.items[k])]
        self.reordered.clear()
        self.leading.clear()

    def _is_changed(self, a: int, start: int) -> bool:
        """Tell whether the activity counts as changed at that start, whatever crew it takes."""
        stays = start == self.problem.old_start[a] and self.board.resource[a] == self.problem.old_resource[a]
        return not stays or self.board.recrewed[a] != 0

    def _has_a_choice(self, a: int) -> bool:
        h = self.crew.next_hold[a]
        while h != NONE and self.problem.last_option[h] - self.problem.first_option[h] == 1:
            h = self.crew.next_hold[h]
        return h != NONE

    def _slack(self, a: int, most: int) -> int:
        """Return how much later, up to `most`, all the activity's holds could end before a pool is full."""
        h = a
        while h != NONE:
            r, e = self.profiles.resource[h], points.end(h)
            while r != NONE and self.profiles.time[e] < self.profiles.time[points.end(h)] + most:
                lasts = self.profiles.time[self.profiles.next[e]] > self.profiles.time[e]
                if lasts and self.profiles.level(e) + self.profiles.units[h] > self.profiles.capacity[r]:
                    most = self.profiles.time[e] - self.profiles.time[points.end(h)]
                e = self.profiles.next[e]
            h = self.crew.next_hold[h]
        return most

    def _displace(self, h: int, a: int) -> None:
        if h != NONE and not self.pools.counts(h, a):
            self.found.add(self.profiles.owner[h])
