"""What the crewed activities on a board hold in its pools."""

from reknit._board.crew import Crew
from reknit._board.hints import Hints
from reknit._board.pools import Pools
from reknit._board.profiles import Profiles
from reknit._board.stays import Stays
from reknit._problem import time_points as points
from reknit._problem.changeovers import Changeovers
from reknit._problem.problem import Problem
from reknit._support.arrays import Ints, copied, ints
from reknit._support.constants import NEVER, NONE, UNLIMITED
from reknit._support.subset import Subset

# Following a link in a pool costs far less than the usual step.
_LINKS_PER_STEP = 8


class Holdings:
    """The part of a board that only a plant with pools has. `resource` is the board's own array, by hold."""

    def __init__(self, problem: Problem, hints: Hints, resource: Ints, changeovers: Changeovers) -> None:
        self.problem = problem
        self.resource = resource
        self.next_hold = self.problem.next_hold
        self.profiles = Profiles(problem, hints)
        self.pools = Pools(self.profiles, changeovers)
        self.crew = Crew(self.pools)
        self.trail = ints(self.problem.holds)
        self.size = self.setup_time = 0
        self.sums_setups = self.problem.terms.is_plan

    def follow(self, stays: Stays) -> None:
        """Let holds last for as long as their work waits. Started work that waits is ahead of all other."""
        self.stays, self.crew.stays, self.crew.has_stays = stays, stays, True
        for a in range(self.problem.count):
            if self.problem.started[a] and self.profiles.owner[a] == a:
                self.pools.priority[a] = 1 - NEVER
                self._stretch(a)

    def keep_waiting_for(self, a: int) -> None:
        """Bring up to date the holds that last until the activity starts."""
        for k in range(self.problem.vessels.waiting.first[a], self.problem.vessels.waiting.first[a + 1]):
            holder = self.stays.holder(k)
            if holder != NONE and holder < self.problem.count:
                self._stretch(holder)

    def held_until(self, a: int) -> int:
        """Return until when a holder has its own resource; NEVER if there is room for all."""
        if self.problem.plant.capacity[self.stays.resource_of(a)] == UNLIMITED:
            return NEVER
        return max(self._time_of(a, points.end(a)), self.stays.until(a, NONE))

    def crowded_by(self, a: int) -> int:
        """Return an unstarted activity that lacks room during a holder's hold, or a setup after it; or NONE.

        That is a pin, or the holder itself, only if there is no other.
        """
        r, e, last_resort = self.profiles.resource[a], points.start(a), NONE
        while r != NONE and e != points.end(a):
            time, e = self.profiles.time[e], self.profiles.next[e]
            if (
                self.profiles.level(self.profiles.previous[e]) > self.profiles.capacity[r]
                and self.profiles.time[e] > time
            ):
                self.profiles.collect(r, time, time)
                for k in range(self.profiles.found.size):
                    b = self.profiles.owner[self.profiles.found.items[k]]
                    if not self.problem.started[b] and b != a and not self.problem.pinned[b]:
                        return b
                    last_resort = last_resort if self.problem.started[b] else b
        after = self.pools.too_near(a, True) if last_resort == NONE else NONE
        return (
            last_resort
            if after == NONE or self.problem.started[self.profiles.owner[after]]
            else self.profiles.owner[after]
        )

    def take(self, a: int, start: int, end: int) -> None:
        """Hold the resources that the activity has on the board. Its priority is its start."""
        self.pools.priority[a], h = 2 * start, a
        while h != NONE:
            if self.crew.pooled[self.resource[h]]:
                until = self.problem.plant.activities.until(h, start, end)
                if self.crew.has_stays and h == a:
                    until = max(until, self.stays.until(a, NONE))
                self.profiles.add(h, self.resource[h], start, until)
                self.setup_time += self.pools.setup_added_by(h) if self.sums_setups else 0
            h = self.next_hold[h]

    def release(self, a: int) -> None:
        while a != NONE:
            self.setup_time -= self.pools.setup_added_by(a) if self.sums_setups else 0
            self.pools.remove(a)
            a = self.next_hold[a]

    def record(self, a: int) -> None:
        """Put the resources of the activity's needs on the trail."""
        h = self.next_hold[a]
        while h != NONE:
            if self.size == len(self.trail):
                self._lengthen_trail()
            self.trail[self.size] = self.resource[h]
            self.size += 1
            h = self.next_hold[h]

    def recall(self, h: int) -> None:
        """Take back from the trail the resources of the needs after this hold."""
        if self.next_hold[h] != NONE:
            self.recall(self.next_hold[h])
            self.size -= 1
            self.resource[self.next_hold[h]] = self.trail[self.size]

    def is_recrewed(self, a: int) -> bool:
        h = self.next_hold[a]
        while h != NONE and self.resource[h] == self.problem.old_resource[h]:
            h = self.next_hold[h]
        return h != NONE

    def rival(self, a: int, spared: Subset | None) -> int:
        """Return an activity that leaves `a` too little room in a pool, or NONE.

        It is the one that started last, but pins and those to be `spared` only if there is no other.
        """
        last_resort, h = NONE, a
        while h != NONE:
            time = self.profiles.first_overload(h)
            if time != NEVER:
                self.profiles.collect(self.resource[h], time, time)
            else:
                self.profiles.found.clear()
                self._note(self.pools.too_near(h, False))
                self._note(self.pools.too_near(h, True))
            for k in range(self.profiles.found.size):
                b = self.profiles.owner[self.profiles.found.items[k]]
                if self.problem.started[b]:
                    continue
                if b != a and not self.problem.pinned[b] and not (spared is not None and spared.has(b)):
                    return b
                last_resort = last_resort if b == a else b
            h = self.next_hold[h]
        return last_resort

    def is_followed(self, a: int) -> bool:
        """Tell whether, in one of the activity's pools, what happens next belongs to another component."""
        h = a
        while h != NONE:
            if self.profiles.resource[h] != NONE and self.profiles.time[self.profiles.next[points.end(h)]] < NEVER:
                b = self.profiles.owner[points.activity(self.profiles.next[points.end(h)])]
                if b == NONE or self.problem.component[b] != self.problem.component[a]:
                    return True
            h = self.next_hold[h]
        return False

    def spend(self) -> int:
        """Return the steps that the pools have taken since the last call."""
        steps = self.profiles.walked // _LINKS_PER_STEP
        self.profiles.walked -= steps * _LINKS_PER_STEP
        return steps + 1

    def _stretch(self, a: int) -> None:
        r, start = self.stays.resource_of(a), self._time_of(a, points.start(a))
        until = max(self._time_of(a, points.end(a)), self.stays.until(a, NONE))
        if self.crew.pooled[r] and (self.profiles.resource[a] == NONE or self.profiles.time[points.end(a)] != until):
            self.setup_time -= self.pools.setup_added_by(a) if self.sums_setups else 0
            self.pools.remove(a)
            self.profiles.add(a, r, start, until)
            self.setup_time += self.pools.setup_added_by(a) if self.sums_setups else 0

    def _time_of(self, a: int, point: int) -> int:
        return self.problem.plant.activities.time[point] if self.problem.started[a] else self.stays.time[point]

    def _lengthen_trail(self) -> None:
        self.trail = copied(self.trail, self.size)

    def _note(self, h: int) -> None:
        if h != NONE:
            self.profiles.found.add(h)
