"""When all that an activity holds is up and has room at once, and which resource each of its needs takes."""

from reknit._board.matching import Matching
from reknit._board.pools import Pools
from reknit._board.stays import Stays
from reknit._support.arrays import Ints, copied, ints
from reknit._support.constants import LAST_TIME, NEVER, NO_ONE, NONE
from reknit._time.joint_calendar import JointCalendar

# Where units or pauses make a matching fail, its many alternatives cannot all be tried.
_MOST_COMBINATIONS = 200


class Crew:
    """`choice[h]` is the resource that a need would take; the board reads it when it places the activity.
    `preferred[h]` is as a rule its old one.

    Lines are not looked at, only their calendars. An activity is `tangled` if one need's choice bears on another's:
    because it `shares` a candidate among its holds, or because it pauses for them.
    """

    def __init__(self, pools: Pools) -> None:
        self.stays: Stays
        self.pools = pools
        self.problem = self.pools.problem
        self.calendars = self.problem.calendars
        self.joint = JointCalendar(self.calendars)
        table = self.problem.plant.activities
        self.next_hold, self.units, self.length = table.next_hold, table.units, table.length
        self.pooled = self.problem.pooled
        self.choice = ints(self.problem.holds)
        self.tangled = ints(self.problem.count)
        self.shares = ints(self.problem.count)
        self.matching = Matching(self.problem, self.choice)
        self.preferred = copied(self.problem.old_resource)
        self.gave_up = self.has_stays = False
        self._prepare()

    def adopt(self, a: int, resources: Ints) -> None:
        """Let the activity's needs choose as these placements do."""
        h = self.next_hold[a]
        while h != NONE:
            self.choice[h] = resources[h]
            h = self.next_hold[h]

    def save(self, a: int, resources: Ints) -> None:
        h = self.next_hold[a]
        while h != NONE:
            resources[h] = self.choice[h]
            h = self.next_hold[h]

    def prefer(self, a: int, resources: Ints) -> None:
        h = self.next_hold[a]
        while h != NONE:
            self.preferred[h] = resources[h]
            h = self.next_hold[h]

    def differs_from(self, a: int, resources: Ints) -> bool:
        h = self.next_hold[a]
        while h != NONE and self.choice[h] == resources[h]:
            h = self.next_hold[h]
        return h != NONE

    def is_allowed(self, a: int) -> bool:
        h = self.next_hold[a]
        while h != NONE and self.problem.option_on(h, self.choice[h]) != NONE:
            h = self.next_hold[h]
        return h == NONE

    def end_of(self, a: int, r: int, work: int, start: int) -> int:
        if not self.problem.pausing[a]:
            return start + work
        self._join(a, r)
        return self.joint.end_of(start, work)

    def meets_downtime(self, a: int, start: int, end: int) -> bool:
        """Tell whether any need's resource is down in that time."""
        h = self.next_hold[a]
        while h != NONE and not self.calendars.is_down_between(self.choice[h], start, end):
            h = self.next_hold[h]
        return h != NONE

    def earliest(self, a: int, r: int, work: int, start: int, end: int, limit: int) -> int:
        """Return the first start from `start` on, ending no sooner than `end`, with the choices as they are.

        A result past `limit` is only a lower bound.
        """
        self._pose(a, r, work, end, NEVER, limit)
        found = self._check(start)
        while start < found <= self.limit:
            start, found = found, self._check(found)
        return found

    def choose(self, a: int, r: int, work: int, start: int, end: int, closes: int, limit: int) -> int:
        """Like `earliest`, over all the choices that end by `closes`. The `preferred` resources come first."""
        found = self.attempt(a, r, work, start, end, closes, limit)
        while start < found <= self.limit:
            start, found = found, self.attempt(a, r, work, found, end, closes, limit)
        return found

    def attempt(self, a: int, r: int, work: int, start: int, end: int, closes: int, limit: int) -> int:
        """Return `start` if some choice runs from then to between `end` and `closes`, and else the next time to try."""
        self._pose(a, r, work, end, closes, limit)
        if start + work > min(closes, LAST_TIME):
            return NEVER
        if start < end - work and not (self.problem.pausing[a] and work > 0):
            return end - work
        if work == 0:
            self.prefer_old(a)
            return self._first_stay(start)
        self.combinations = 0
        found = self._first_free(a, start, start + work, self.units[a])
        if found == start and self.shares[a]:
            found = self._match(start)
            if found == start and self._check(start) == start:
                return start
        return found if found > start else self._try(self.next_hold[a], start)

    def latest(self, a: int, r: int, work: int, start: int, end: int) -> int:
        """Return the last start up to `start`, ending by `end`, that the calendars allow with the choices as made."""
        now, pausing = self.problem.now, self.problem.pausing[a]
        self._join(a, r)
        start, was = min(start, end - work), NEVER
        while work > 0 and now <= start < was:
            was, h = start, a
            if pausing:
                start = self.joint.latest_start(now, start, end, work)
            while h != NONE:
                if not pausing or self.length[h] != NEVER:
                    start = self.calendars.latest_start(self.choice[h], start, NEVER, min(work, self.length[h]), 0)
                h = self.next_hold[h]
        return start

    def prefer_old(self, a: int) -> None:
        h = self.next_hold[a]
        while h != NONE:
            self.choice[h] = self.problem.option_resource[self.favourite(h)]
            h = self.next_hold[h]

    def favourite(self, h: int) -> int:
        """Return the need's option for its preferred resource, or else its first."""
        return max(self.problem.option_on(h, self.preferred[h]), self.problem.first_option[h])

    def _pose(self, a: int, r: int, work: int, end: int, closes: int, limit: int) -> None:
        self.activity, self.choice[a], self.work = a, r, work
        self.least_end, self.closes, self.limit = end, closes, min(limit, LAST_TIME)

    def _match(self, start: int) -> int:
        """Return `start` if there are enough free resources to go round, and else when the next becomes free."""
        soonest = NEVER
        self.matching.begin(self.activity)
        h = self.next_hold[self.activity]
        while h != NONE:
            for k in range(self.problem.first_option[h], self.problem.last_option[h]):
                self.choice[h] = self.problem.option_resource[k]
                found = self._first_free(h, start, start + self.work, self.units[h])
                self.matching.usable[k] = found == start
                soonest = soonest if found == start else min(soonest, found)
            self.choice[h] = self.problem.option_resource[self.favourite(h)]
            if self.length[h] > 0:
                self.matching.take(h, self.favourite(h))
            h = self.next_hold[h]
        h = self.next_hold[self.activity]
        while h != NONE and (self.length[h] == 0 or self.matching.add(h)):
            h = self.next_hold[h]
        return start if h == NONE else soonest

    def _try(self, h: int, start: int) -> int:
        """Choose for this need and those after it."""
        a = self.activity
        if h == NONE:
            return self._check(start) if self.tangled[a] or self.problem.pausing[a] else start
        self.combinations += 1
        if self.combinations > _MOST_COMBINATIONS:
            # A bound has to err on the optimistic side, and a search on the safe one.
            self.gave_up = True
            return start if self.pools.yields_to == NO_ONE else NEVER
        soonest, k = NEVER, self.favourite(h)
        for _ in range(self.problem.last_option[h] - self.problem.first_option[h]):
            self.choice[h] = self.problem.option_resource[k]
            found = self._first_free(h, start, start + self.work, self._demand(h, self.next_hold[h]))
            if found == start:
                found = self._try(self.next_hold[h], start)
                if found == start or not self.tangled[a]:
                    return found
            soonest = min(soonest, found)
            k = k + 1 if k + 1 < self.problem.last_option[h] else self.problem.first_option[h]
        return soonest

    def _check(self, start: int) -> int:
        """Return `start` if the choices as they are work then, and else the next time to try."""
        a, work = self.activity, self.work
        found, end = max(start, self.least_end - work), start + work
        if self.problem.pausing[a] and work > 0:
            self._join(a, self.choice[a])
            found, end = self.joint.earliest_start(start, self.least_end, work), self.joint.end_of(start, work)
        if found > start or work == 0:
            return found if found > start else self._first_stay(start)
        if end > min(self.closes, LAST_TIME):
            return self.closes if start < self.closes < LAST_TIME else NEVER
        h = a
        while h != NONE and found == start:
            found = self._first_free(h, start, end, self._demand(h, NONE))
            h = self.next_hold[h]
        return found

    def _first_free(self, h: int, start: int, end: int, units: int) -> int:
        """Return `start` if one hold is possible while the activity runs until `end`, and else the next time to try."""
        r, length = self.choice[h], self.length[h]
        if length == 0:
            return start
        until, least = min(end, start + length), min(self.work, length)
        if start < self.calendars.calm[r]:
            pauses = length == NEVER and self.problem.pausing[self.activity]
            down = self.calendars.down_from(r, start)
            if down < (start + 1 if pauses else until):
                return self.calendars.earliest_start(r, down, -NEVER, least, pauses)
        if not self.pooled[r]:
            return start
        if self.has_stays and h == self.activity:
            until = max(until, self.stays.until(h, NONE))
        return self.pools.first_room(self.activity, r, units, start, until, least, self.limit)

    def _first_stay(self, start: int) -> int:
        """Like `_first_free`, for work that takes no time. It holds its resource only until its successors start."""
        a, r = self.activity, self.choice[self.activity]
        until = self.stays.until(a, NONE) if self.has_stays and self.pooled[r] else start
        if until <= start:
            return start
        return min(until, self.pools.first_room(a, r, self.units[a], start, until, 0, self.limit))

    def _demand(self, h: int, unchosen: int) -> int:
        """Return the units that the activity holds of this hold's resource for at least as long as this hold lasts."""
        if not self.tangled[self.activity]:
            return self.units[h]
        units, other = 0, self.activity
        while other != unchosen:
            if self.choice[other] == self.choice[h] and self.length[other] >= self.length[h]:
                units += self.units[other]
            other = self.next_hold[other]
        return units

    def _join(self, a: int, r: int) -> None:
        self.joint.clear()
        self.choice[a], h = r, a
        while h != NONE:
            if self.length[h] == NEVER:
                self.joint.add(self.choice[h])
            h = self.next_hold[h]

    def _prepare(self) -> None:
        problem = self.problem
        last_user = ints(problem.resource_count, NONE)
        for a in range(problem.count):
            h = NONE if self.next_hold[a] == NONE else a
            while h != NONE:
                for k in range(problem.first_option[h], problem.last_option[h]):
                    self.shares[a] |= last_user[problem.option_resource[k]] == a
                    self.tangled[a] = self.shares[a] | problem.pausing[a]
                    last_user[problem.option_resource[k]] = a
                h = self.next_hold[h]
            self.prefer_old(a)
