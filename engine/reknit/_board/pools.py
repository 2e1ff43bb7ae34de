"""When a pool has room for one more hold."""

from reknit._board.profiles import Profiles
from reknit._problem import time_points as points
from reknit._problem.changeovers import Changeovers
from reknit._support.arrays import ints
from reknit._support.constants import EVERYONE, NEVER, NO_ONE, NONE, UNLIMITED
from reknit._support.subset import Subset


class Pools:
    """A pool has no sequence, so a search says whom an activity must yield to: to those whose `turn` is before
    `yields_to`, unless they are `ignored`. Started work and shortfalls always count. Setups do unless it is NO_ONE.

    `exposed` gathers the activities that have lost the one before them in a pool with setups: the setup between
    their new neighbours can be longer than the whole gap.
    """

    def __init__(self, profiles: Profiles, changeovers: Changeovers | None = None) -> None:
        """Without `changeovers`, no setup counts."""
        self.profiles = profiles
        self.problem = self.profiles.problem
        self.changeovers = changeovers or self.problem.plant.changeovers
        self.setup_cap = ints(self.problem.resource_count) if changeovers is None else self.changeovers.cap
        self.yields_to = EVERYONE
        self.turn = ints(self.problem.count)
        self.ignored = Subset(self.problem.count)
        self.exposed = Subset(self.problem.count)

    def counts(self, h: int, a: int) -> bool:
        """Tell whether the activity `a` must yield to the hold."""
        b = self.profiles.owner[h]
        if b == NONE:
            return True
        if b == a or self.ignored.position[b] != NONE:
            return False
        return self.turn[b] < self.yields_to or (self.turn[b] == self.yields_to and b < a)

    def load_at(self, r: int, time: int, a: int) -> int:
        return self._load_after(self.profiles.locate(r, time), a)

    def first_room(self, a: int, r: int, units: int, start: int, end: int, least: int, limit: int) -> int:
        """Return `start` if there is room from then to `end`, and else a later start before which there is none.

        A later start would hold the pool for at least `least`. The search stops once it is past `limit`.
        """
        room = self.profiles.capacity[r] - units
        if room < 0:
            return NEVER
        if self.profiles.capacity[r] == UNLIMITED:
            return start
        if self.setup_cap[r] > 0 and self.yields_to != NO_ONE:
            found = self._first_gap(a, r, start, end, least, limit)
            if found > start:
                return found
        e = self.profiles.locate(r, start)
        load = self._load_after(e, a)
        while True:
            following = self.profiles.time[self.profiles.next[e]]
            if load > room and following > self.profiles.time[e]:
                start, end = min(following, NEVER), max(end, following + least)
            if following >= end or start > limit:
                return start
            e = self.profiles.next[e]
            self.profiles.walked += 1
            if self.counts(points.activity(e), a):
                load += (-1 if points.is_end(e) else 1) * self.profiles.units[points.activity(e)]

    def remove(self, h: int) -> None:
        if self.profiles.resource[h] != NONE and self.setup_cap[self.profiles.resource[h]] > 0:
            after = self._neighbour(points.start(h), True, NONE)
            if after != NONE:
                self.exposed.add(self.profiles.owner[after])
        self.profiles.remove(h)

    def too_near(self, h: int, later: bool) -> int:
        """Return the hold just before or after this one if the setup between them does not fit, else NONE."""
        r = self.profiles.resource[h]
        other = NONE if r == NONE or self.setup_cap[r] == 0 else self._neighbour(points.start(h), later, NONE)
        if other == NONE:
            return NONE
        first, second = (h, other) if later else (other, h)
        free = self.free_from(r, first, self.profiles.owner[second])
        return other if self.profiles.time[points.start(second)] < free else NONE

    def free_from(self, r: int, before: int, a: int) -> int:
        """Return when the activity `a` can start behind a hold, or behind the pool's history if that is NONE."""
        family, end = self.problem.ready_family[r], self.problem.ready[r]
        if before != NONE:
            family, end = self.problem.family[self.profiles.owner[before]], self.profiles.time[points.end(before)]
        return self.changeovers.over_at(r, family, self.problem.family[a], end)

    def next_relief(self, r: int, time: int) -> int:
        """Return when, after `time`, the next hold that counts ends."""
        e = self.profiles.next[self.profiles.locate(r, time)]
        while self.profiles.is_hold(e) and not (points.is_end(e) and self.counts(points.activity(e), NONE)):
            e = self.profiles.next[e]
        return min(self.profiles.time[e], NEVER)

    def _load_after(self, e: int, a: int) -> int:
        time, load = self.profiles.time[e], self.profiles.fixed[e]
        unseen = 0 if self.yields_to == NO_ONE else self.profiles.level[e] - load
        while unseen > 0:
            h = points.activity(e)
            if not points.is_end(e) and self.profiles.time[e + 1] > time and self.profiles.owner[h] != NONE:
                unseen -= self.profiles.units[h]
                load += self.profiles.units[h] if self.counts(h, a) else 0
            e = self.profiles.previous[e]
            self.profiles.walked += 1
        return load

    def _first_gap(self, a: int, r: int, start: int, end: int, least: int, limit: int) -> int:
        """Like `first_room`, for the setups on either side."""
        e = self.profiles.locate(r, start)
        before = self._neighbour(self.profiles.next[e], False, a)
        while True:
            free = self.problem.ready[r] if before == NONE else self.profiles.time[points.end(before)]
            # A setup can reach past the next gap, so each gap is judged from the first start again.
            found = min(max(start, self.free_from(r, before, a)), NEVER)
            after = NONE if free > limit else self._neighbour(e, True, a)
            if after == NONE:
                return found
            following = self.problem.family[self.profiles.owner[after]]
            ready = self.changeovers.over_at(r, self.problem.family[a], following, max(end, found + least))
            if ready <= self.profiles.time[points.start(after)]:
                return found
            before, e = after, points.start(after)

    def _neighbour(self, e: int, later: bool, a: int) -> int:
        """Return the next hold that starts before or after a point and counts for `a`; for NONE, any with an owner."""
        while True:
            e = self.profiles.next[e] if later else self.profiles.previous[e]
            self.profiles.walked += 1
            if not self.profiles.is_hold(e):
                return NONE
            if self.profiles.is_owned_start(e) and (a == NONE or self.counts(points.activity(e), a)):
                return points.activity(e)
