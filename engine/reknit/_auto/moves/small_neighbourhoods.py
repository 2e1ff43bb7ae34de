"""The small neighbourhoods. Each move changes the board around a placed activity, and leaves it to be settled."""

from reknit._auto import tuning
from reknit._auto.moves.insertion import Insertion
from reknit._problem import time_points as points
from reknit._support.constants import NONE
from reknit._support.subset import Subset


class SmallNeighbourhoods:
    """A move returns False if it could not be made. `mean_duration` is the scale of random offsets."""

    def __init__(self, insertion: Insertion, mean_duration: int) -> None:
        self.insertion = insertion
        self.settler = self.insertion.settler
        self.board = self.insertion.board
        self.problem = self.board.problem
        self.rng = self.insertion.rng
        self.mean_duration = mean_duration
        if self.board.has_pools:
            self.profiles = self.board.holdings.profiles
        self.ours = Subset(self.problem.count)
        self.theirs = Subset(self.problem.count)

    def relocate(self, a: int) -> bool:
        """Put the activity somewhere else, on its own resource or another."""
        k = self.some_option(a)
        r, before, after = self.board.resource[a], self.board.previous[a], self.board.next[a]
        aim = self.some_time(a)
        self.settler.remove(a)
        if self.board.pooled[self.problem.option_resource[k]]:
            return self.insertion.insert_at(a, k, aim)
        if self.problem.option_resource[k] != r or before == NONE:
            return self.insertion.insert_near(a, k, aim)
        node = self.board.locate(r, aim)
        if node == before or self.rng.chance(tuning.RELOCATE_BY_ONE_CHANCE):
            earlier = before < self.board.count and (after >= self.board.count or self.rng.coin())
            node = self.board.previous[before] if earlier else after if after < self.board.count else before
        return self.insertion.insert_after(a, k, node, self.insertion.aim(a))

    def swap(self, a: int) -> bool:
        """Trade places with another activity."""
        k = self.some_option(a)
        b = self.board.locate(self.problem.option_resource[k], self.some_time(a))
        if b >= self.board.count or b == a or self.rng.chance(tuning.SWAP_WITH_NEXT_CHANCE):
            b = self.board.next[b]
        if b >= self.board.count or b == a or not self.board.is_lined(a):
            return False
        if self.board.next[a] == b or self.board.next[b] == a:
            return False
        other = self.problem.option_on(b, self.board.resource[a])
        if other == NONE:
            return False
        before_a, before_b = self.board.previous[a], self.board.previous[b]
        self.settler.remove(a)
        self.settler.remove(b)
        if not self.insertion.insert_after(a, k, before_b, self.insertion.aim(a)):
            return False
        return self.insertion.insert_after(b, other, before_a, self.insertion.aim(b))

    def retime(self, a: int) -> bool:
        """Move the activity in its line, mostly toward its old start, and take along what is in the way."""
        was, start = self.board.time[points.start(a)], self.insertion.aim(a)
        if start == was or self.rng.chance(tuning.RANDOM_RETIME_CHANCE):
            step = self.rng.scaled(self.mean_duration, tuning.RETIME_DOUBLINGS)
            start = was + step if self.rng.chance(tuning.RETIME_LATER_CHANCE) else was - step
        elif self.rng.chance(tuning.PART_WAY_CHANCE):
            step = 1 + self.rng.part_of(abs(start - was), tuning.PART_WAY_HALVINGS)
            start = was + step if start > was else was - step
        start = self.board.earliest_allowed(a, self.board.resource[a], self.board.work[a], start)
        if start == was or start > self.problem.high[points.start(a)]:
            return False
        self.settler.retime(a, start)
        return True

    def exchange_runs(self, a: int) -> bool:
        """Trade a run of activities for what another resource does meanwhile; at the longest, the two tails."""
        r, other = self.board.resource[a], self.problem.option_resource[self.some_option(a)]
        if other == r or not self.board.is_lined(a) or self.board.pooled[other]:
            return False
        start = self.problem.wanted_start(a) if self.rng.coin() else self.board.time[points.start(a)]
        tolerance = self.rng.part_of(self.mean_duration // 2, tuning.EXCHANGE_TOLERANCE_HALVINGS)
        their_before = self.board.locate(other, start)
        if their_before < self.board.count and self.board.time[points.end(their_before)] > start + tolerance:
            their_before = self.board.previous[their_before]
        b, our_before = self.board.next[their_before], self.board.previous[a]
        while (
            our_before < self.board.count
            and self.board.time[points.end(our_before)] > self.board.time[points.start(b)] + tolerance
        ):
            overlap = self.board.time[points.end(their_before)] - self.board.time[points.start(our_before)]
            if self.rng.coin() or overlap > tolerance:
                return False
            a, our_before = our_before, self.board.previous[our_before]
        if not self._collect_runs(a, b, tolerance):
            return False
        for k in range(self.ours.size):
            self.settler.remove(self.ours.items[k])
        for k in range(self.theirs.size):
            self.settler.remove(self.theirs.items[k])
        return self._transfer(self.ours, other, their_before) and self._transfer(self.theirs, r, our_before)

    def some_hold(self, a: int) -> int:
        holds, h = 0, a
        while h != NONE:
            holds, h = holds + 1, self.problem.next_hold[h]
        for _ in range(self.rng.below(holds)):
            a = self.problem.next_hold[a]
        return a

    def pool_rival(self, a: int, time: int) -> int:
        """Draw one of the resources that a crewed activity could hold. If it is a pool, return who holds it then."""
        r = self.problem.option_resource[self.some_option(self.some_hold(a))]
        if not self.board.pooled[r]:
            return NONE
        self.profiles.collect(r, time - 1, time + max(1, self.problem.duration[a]))
        b = (
            NONE
            if self.profiles.found.size == 0
            else self.profiles.found.items[self.rng.below(self.profiles.found.size)]
        )
        b = NONE if b == NONE else self.profiles.owner[b]
        return NONE if b == NONE or b == a or self.problem.started[b] else b

    def some_option(self, a: int) -> int:
        """Draw an option of an activity, or of a need."""
        count = self.problem.last_option[a] - self.problem.first_option[a]
        if count > 1 and self.rng.chance(tuning.FAMILIAR_RESOURCE_CHANCE):
            r = self.problem.old_resource[a] if self.rng.chance(tuning.OLD_RESOURCE_CHANCE) else self.board.resource[a]
            k = self.problem.option_on(a, r)
            if k != NONE:
                return k
        return self.problem.first_option[a] + self.rng.below(count)

    def some_time(self, a: int) -> int:
        """Return the old start, the present one, or a time around either."""
        wanted, present = self.insertion.aim(a), self.board.time[points.start(a)]
        roll = self.rng.roll()
        if roll < tuning.AT_OLD_START:
            return wanted
        if roll < tuning.AT_PRESENT_START:
            return present
        if roll < tuning.BETWEEN_THE_STARTS:
            return min(wanted, present) + self.rng.up_to(abs(wanted - present))
        doublings = tuning.NEARBY_DOUBLINGS if roll < tuning.NEARBY else tuning.FAR_DOUBLINGS
        offset = self.rng.scaled(self.mean_duration, doublings)
        return max(self.problem.low[points.start(a)], present + offset if self.rng.coin() else present - offset)

    def _collect_runs(self, a: int, b: int, tolerance: int) -> bool:
        """Extend the runs from `a` and `b` until each ends about when the other's successor starts."""
        self.ours.clear()
        self.theirs.clear()
        self.ours.add(a)
        our_end, their_end = self.board.time[points.end(a)], self.board.time[points.end(self.board.previous[b])]
        a = self.board.next[a]
        while self.ours.size + self.theirs.size < tuning.LONGEST_RUN:
            self.board.steps += 1
            if our_end > self.board.time[points.start(b)] + tolerance:
                self.theirs.add(b)
                their_end, b = self.board.time[points.end(b)], self.board.next[b]
            elif their_end > self.board.time[points.start(a)] + tolerance:
                self.ours.add(a)
                our_end, a = self.board.time[points.end(a)], self.board.next[a]
            else:
                return True
        return False

    def _transfer(self, run: Subset, r: int, before: int) -> bool:
        for i in range(run.size):
            a = run.items[i]
            k = self.problem.option_on(a, r)
            if k == NONE:
                return False
            work = self.problem.work(a, k)
            free = self.board.free_from(r, before, a) if i > 0 or self.rng.chance(tuning.RUN_WAITS_CHANCE) else 0
            start = max(self.board.time[points.start(a)], free)
            start = self.board.earliest(a, r, work, start, self.problem.low[points.end(a)])
            if start > self.problem.high[points.start(a)]:
                return False
            self.settler.insert(a, r, work, start, before)
            if work > 0:
                before = a
        return True
