"""When a pool has room for one more hold."""

from reknit._board.profiles import Profiles
from reknit._board.refusals import Refusals
from reknit._problem import time_points as points
from reknit._problem.changeovers import Changeovers
from reknit._support.arrays import ints
from reknit._support.constants import EVERYONE, NEVER, NO_ONE, NONE, UNLIMITED
from reknit._support.subset import Subset


class Pools:
    """A pool has no sequence, so a search says whom an activity must yield to: to those whose `priority` is before
    `yields_to`, unless they are `ignored`. Started work and reductions always count. Setups do unless it is NO_ONE.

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
        self.priority = ints(self.problem.count)
        self.ignored = Subset(self.problem.count)
        self.exposed = Subset(self.problem.count)
        self.refusals = Refusals()

    def counts(self, h: int, a: int) -> bool:
        """Tell whether the activity `a` must yield to the hold."""
        b = self.profiles.owner[h]
        if b == NONE:
            return True
        if b == a or self.ignored.position[b] != NONE:
            return False
        return self.priority[b] < self.yields_to or (self.priority[b] == self.yields_to and b < a)

    def load_at(self, r: int, time: int, a: int) -> int:
        return self._load_after(self.profiles.locate(r, time), r, a)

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
        if not (self.profiles.is_large(r) and self._counts_all() and self._holds_none(a)):
            return self._scan(a, r, room, start, end, least, limit)
        found = self.refusals.passing(r, room, least, start)
        found = found if found > limit else self._scan(a, r, room, found, max(end, found + least), least, limit)
        if end == start + least and found > start:
            self.refusals.note(r, room, least, start, found)
        return found

    def _holds_none(self, h: int) -> bool:
        while h != NONE and self.profiles.resource[h] == NONE:
            h = self.problem.next_hold[h]
        return h == NONE

    def _scan(self, a: int, r: int, room: int, start: int, end: int, least: int, limit: int) -> int:
        e = self.profiles.locate(r, start)
        load = self._load_after(e, r, a)
        while True:
            following = self.profiles.time[self.profiles.next[e]]
            if load > room and following > self.profiles.time[e]:
                start, end = min(following, NEVER), max(end, following + least)
            if following >= end or start > limit:
                return start
            self.profiles.walked += 1
            b = self.profiles.block[self.profiles.next[e]]
            if b != self.profiles.block[e] and self._is_uniform(b, a, r, room + self.profiles.level(e) - load):
                last = self.profiles.last[b]
                until = self.profiles.time[last]
                if self.profiles.highest[b] + self.profiles.base[b] > room + self.profiles.level(e) - load:
                    start, end = (until, max(end, until + least)) if until > following else (start, end)
                e, load = last, load + self.profiles.level(last) - self.profiles.level(e)
                continue
            e = self.profiles.next[e]
            if self.counts(points.activity(e), a):
                load += (-1 if points.is_end(e) else 1) * self.profiles.units[points.activity(e)]

    def remove(self, h: int) -> None:
        if self.profiles.resource[h] != NONE and self.setup_cap[self.profiles.resource[h]] > 0:
            after = self._neighbour(points.start(h), True, NONE)
            if after != NONE:
                self.exposed.add(self.profiles.owner[after])
        self.refusals.era += self.profiles.resource[h] != NONE
        self.profiles.remove(h)

    def setup_added_by(self, h: int) -> int:
        """Return by how much a hold lengthens the setups of the pool that it is in."""
        r = self.profiles.resource[h]
        if r == NONE or self.setup_cap[r] == 0:
            return 0
        before, after = self._neighbour(points.start(h), False, NONE), self._neighbour(points.start(h), True, NONE)
        first = self.problem.ready_family[r] if before == NONE else self.problem.family[self.profiles.owner[before]]
        last = NONE if after == NONE else self.problem.family[self.profiles.owner[after]]
        return self.problem.setups.added_by(r, first, self.problem.family[self.profiles.owner[h]], last)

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
            b, end = self.profiles.owner[before], max(end, self.profiles.time[points.end(before)])
            if not self.problem.started[b] or self.profiles.time[points.start(before)] >= self.problem.last_begun[r]:
                family = self.problem.family[b]
        return self.changeovers.over_at(r, family, self.problem.family[a], end)

    def next_relief(self, r: int, time: int) -> int:
        """Return when, after `time`, the next hold that counts ends."""
        e = self.profiles.next[self.profiles.locate(r, time)]
        while self.profiles.is_hold(e) and not (points.is_end(e) and self.counts(points.activity(e), NONE)):
            e = self.profiles.next[e]
        return min(self.profiles.time[e], NEVER)

    def _counts_all(self) -> bool:
        return self.yields_to == EVERYONE and self.ignored.size == 0

    def _is_uniform(self, b: int, a: int, r: int, most: int) -> bool:
        """Tell whether a block's levels all keep to `most`, or all pass it, and every hold in it counts for `a`."""
        h = a
        while h != NONE:
            is_in = self.profiles.block[points.start(h)] == b or self.profiles.block[points.end(h)] == b
            if self.profiles.resource[h] == r and is_in:
                return False
            h = self.problem.next_hold[h]
        if not self._counts_all():
            return False
        self.profiles.measure(b)
        return not self.profiles.lowest[b] <= most - self.profiles.base[b] < self.profiles.highest[b]

    def _load_after(self, e: int, r: int, a: int) -> int:
        time, load = self.profiles.time[e], self.profiles.fixed[e]
        if self._counts_all():
            load, h = self.profiles.level(e), a
            while h != NONE:
                if self.profiles.resource[h] == r and self.profiles.time[points.start(h)] <= time:
                    load -= self.profiles.units[h] if time < self.profiles.time[points.end(h)] else 0
                h = self.problem.next_hold[h]
            return load
        unseen = 0 if self.yields_to == NO_ONE else self.profiles.level(e) - load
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
