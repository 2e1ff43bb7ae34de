"""Weaving a group of activities into the sequences of a board, by branch and bound.

Where work waits in its resource, most positions lead to a deadlock, and only the positions of a whole order can be
judged together.
"""

from reknit._board.pushing import Pusher
from reknit._board.score import Score
from reknit._problem import time_points as points
from reknit._salvage.lineup import MOST_LINED_UP, Lineup
from reknit._support.arrays import floats, ints, listed
from reknit._support.constants import EVERYONE, NEVER, NONE

# For each member: the places that are kept for trying, and how far its line is followed before and after its aim.
_MOST_PLACES, _PLACES_BEFORE, _PLACES_AFTER = 48, 2, 60
# Downtime and pools can push a newcomer back a few times without any cycle.
_RETURNS_OVER_DOWNTIME = 3
# A place may use this part of the steps that are left, or a search would never revise its first decisions.
_SHARE_OF_A_PLACE, _STEPS_PER_MEMBER = 0.5, 40
_LEAST_GAIN = 1e-3
# An order that is woven in for the first time pushes much of the plan only if it has to.
_FIRST_REACH, _PUSHES_OF_ALL = 12, 10


class Weaver:
    """Arrange the `lineup`, give its members an `aim`, and `weave`. Other work is only ever pushed later.

    A *place* is an option, the node to follow, and a start to aim at. Those of the member at some depth begin at
    `_MOST_PLACES * depth`, cheapest first. `path` has the places on the way to the present depth.
    If it `is_eager`, it tries the places that suit the members best first, and takes the first way that keeps the bound.
    """

    def __init__(self, score: Score) -> None:
        self.score, self.board, self.problem = score, score.board, score.board.problem
        self.pusher, self.outgoing, self.time = Pusher(score), self.problem.outgoing, self.board.time
        count, size = self.problem.count, _MOST_PLACES * MOST_LINED_UP
        self.lineup, self.aim, self.soonest = Lineup(self.problem), ints(count), ints(count)
        self.members, self.order, self.least_work = self.lineup.members, self.lineup.order, self.lineup.least_work
        self.option, self.before, self.since, self.guess = ints(size), ints(size), ints(size), floats(size)
        self.path, self.best = ints(3 * MOST_LINED_UP), ints(3 * MOST_LINED_UP)
        self.places = self.last_step = self.draw = 0
        self.is_found = self.is_eager = False
        is_calm = not self.board.has_pools and max(listed(self.problem.calendars.calm), default=0) <= self.problem.now
        self.pusher.leniency = 0 if is_calm else _RETURNS_OVER_DOWNTIME

    def weave(self, bound: float, steps: int, reach: int) -> bool:
        """Place the members, which are off the board, for less than the bound. After a failure, undo the board.

        Long pushes are dear to try. So the pusher's reach begins at none, and what is found bounds the wider searches.
        """
        if self.pusher.by_end:
            self.pusher.measure_tails()
            self._measure_own_tails()
        self.pusher.bound, self.pusher.stacked, self.is_found = bound, 0, False
        if not self.score.is_plan:
            self._search(0, steps >> 1)
        if reach > 0 or self.score.is_plan:
            self._search(reach, steps)
        self.pusher.reach = NEVER
        self.pusher.bound, self.pusher.last_step = (
            1e300,
            self.board.steps + steps + _STEPS_PER_MEMBER * self.board.count,
        )
        for depth in range(self.members.size if self.is_found else 0):
            k, before, since = self.best[3 * depth], self.best[3 * depth + 1], self.best[3 * depth + 2]
            self.is_found = self.is_found and self._catch_up(depth) and self._take(depth, k, before, since)
        self.is_found = self.is_found and self.pusher.advance(NEVER, NONE) and not self.board.has_left_crowded()
        self.pusher.waiting.clear()
        return self.is_found

    def weave_in(self, group: list[int], steps: int, bound: float) -> bool:
        """Place the group near its old starts, or leave the board as it was."""
        self.members.clear()
        mark, is_hot = self.board.mark, False
        for a in group:
            self.members.add(a)
            self.aim[a] = self.lineup.key[a] = self.problem.wanted_start(a)
            is_hot = is_hot or self.problem.is_hot(a)
        self.lineup.arrange()
        self.pusher.begin(steps)
        if not is_hot and not self.score.is_plan and self.weave(min(bound, 1e300), steps, _FIRST_REACH):
            return True
        self.board.undo(mark)
        self.pusher.begin(steps)
        if bound > 1e300 and self.weave(1e300, steps + _PUSHES_OF_ALL * self.board.count, NEVER):
            return True
        self.board.undo(mark)
        return False

    def _search(self, reach: int, steps: int) -> None:
        self.pusher.reach, self.pusher.last_step = reach, self.board.steps + steps
        self._descend(0)

    def _descend(self, depth: int) -> None:
        if depth == self.members.size:
            for i in range(3 * depth):
                self.best[i] = self.path[i]
            self.is_found, self.pusher.bound = True, self.pusher.cost - _LEAST_GAIN - 1e-12 * abs(self.pusher.cost)
            self.pusher.bound = -1e300 if self.is_eager else self.pusher.bound
            return
        if not self._catch_up(depth) or self.pusher.cost + self._cost_of_the_rest(depth) >= self.pusher.bound:
            return
        self._find_places(depth)
        first, count, last_step = _MOST_PLACES * depth, self.places, self.pusher.last_step
        mark, cost, stashed = self.board.mark, self.pusher.cost, self.pusher.stash()
        for i in range(first, first + count):
            if max(cost, self.guess[i]) >= self.pusher.bound or self.board.steps >= last_step:
                break
            share = int(_SHARE_OF_A_PLACE * (last_step - self.board.steps))
            least = _STEPS_PER_MEMBER * (self.members.size - depth)
            if i + 1 < first + count and (self.is_found or depth == 0):
                self.pusher.last_step = min(last_step, self.board.steps + max(share, least))
            self.path[3 * depth], self.path[3 * depth + 1] = self.option[i], self.before[i]
            self.path[3 * depth + 2] = self.since[i]
            if self._take(depth, self.option[i], self.before[i], self.since[i]):
                self._descend(depth + 1)
            self.board.undo(mark)
            self.pusher.cost, self.pusher.last_step = cost, last_step
            self.pusher.recall(stashed)
        self.pusher.stacked = stashed

    def _catch_up(self, depth: int) -> bool:
        """Make the pushes that may bear on when the member can start."""
        return self.pusher.advance(self.board.floor(points.start(self.order[depth])), NONE)

    def _take(self, depth: int, k: int, before: int, since: int) -> bool:
        a = self.order[depth]
        r, work = self.problem.option_resource[k], self.problem.work(a, k)
        start = self._start(a, r, work, before, since)
        while self.pusher.waiting.size > 0 and self.pusher.waiting.least_key() <= start < NEVER:
            if not self.pusher.advance(start, NONE):
                return False
            start = self._start(a, r, work, before, since)
        if start > self.problem.high[points.start(a)]:
            return False
        if self.problem.vessels.any_ties and not self._gather_the_kin(a, r):
            return False
        self.board.place(a, r, work, start, before)
        if self.pusher.by_end:
            self.pusher.tail[a] = self.soonest[a] - self.least_work[a] + work
            self.pusher.cost = max(self.pusher.cost, 1.0 * (start + self.pusher.tail[a]))
        else:
            self.pusher.cost += self.pusher.price(a)
        return self.pusher.make_way_for(a)

    def _start(self, a: int, r: int, work: int, before: int, since: int) -> int:
        """In pools, wait only for what begins sooner. The crew is left with a choice for that, a free one if any is."""
        start, end = max(since, self.board.floor(points.start(a))), self.board.floor(points.end(a))
        if before != NONE:
            start = max(start, self.board.free_from(r, before, a))
        if not self.board.crewed[a] or start >= NEVER:
            return self.board.earliest(a, r, work, start, end)
        found, limit = start - 1, self.problem.high[points.start(a)]
        while found < start <= limit and self.board.crew.attempt(a, r, work, start, end, NEVER, start) != start:
            self.board.holdings.pools.yields_to = 2 * start - 1
            found, start = start, self.board.crew.attempt(a, r, work, start, end, NEVER, limit)
            self.board.holdings.pools.yields_to = EVERYONE
        self.board.steps += self.board.holdings.spend()
        return start

    def _find_places(self, depth: int) -> None:
        """Work that takes no time needs just one place, since its kin can take it along."""
        a, self.places, has_an_instant = self.order[depth], 0, False
        first, count = self.problem.first_option[a], self.problem.last_option[a] - self.problem.first_option[a]
        for i in range(count):
            k = first + (i + self.draw) % count
            is_instant = self.problem.work(a, k) == 0 and not self.board.crewed[a] and not self.score.has_costs
            if not (is_instant and has_an_instant) and self._may_use(a, self.problem.option_resource[k]):
                self._find_places_on(depth, k)
                has_an_instant = has_an_instant or is_instant

    def _may_use(self, a: int, r: int) -> bool:
        if not self.problem.vessels.any_ties:
            return True
        opponent, kin = self.board.stays.opposed(a, r), self.problem.vessels.kin_of[a]
        if opponent != NONE and not (self._is_loose(opponent) and self.problem.vessels.kin_of[opponent] == kin):
            return False
        return self.board.stays.suits_its_kin(a, r, False)

    def _is_loose(self, a: int) -> bool:
        return self.members.has(a) and self.board.is_placed(a) and self.board.work[a] == 0 and not self.board.crewed[a]

    def _gather_the_kin(self, a: int, r: int) -> bool:
        """Bring the members that take no time to the resource that their kin takes. Tell if all the ties hold."""
        kin = self.problem.vessels.kin_of[a]
        if kin == NONE:
            return True
        first, last = self.problem.vessels.kin.first[kin], self.problem.vessels.kin.first[kin + 1]
        for i in range(first, last):
            b = self.problem.vessels.kin.items[i]
            if self.board.resource[b] != r and self._is_loose(b) and self.problem.plant.activities.work_on(b, r) == 0:
                self.pusher.move_instant_work(b, r)
        for i in range(first, last):
            b = self.problem.vessels.kin.items[i]
            if self.board.is_placed(b) and (self.board.resource[b] != r or self.board.stays.opposed(b, r) != NONE):
                return False
        return self.board.stays.opposed(a, r) == NONE

    def _find_places_on(self, depth: int, k: int) -> None:
        a = self.order[depth]
        r, work, aim = self.problem.option_resource[k], self.problem.work(a, k), self.aim[a]
        if work == 0 or self.board.pooled[r]:
            self._consider_both_ways(depth, k, NONE)
            return
        floor = self.board.floor(points.start(a))
        node = self.board.locate(r, max(aim, floor))
        for _ in range(_PLACES_BEFORE):
            if node < self.board.count and self.board.free_from(r, node, a) > floor and not self._is_ahead(node, a):
                node = self.board.previous[node]
        for _ in range(_PLACES_AFTER):
            if not self._consider_both_ways(depth, k, node) or self.board.next[node] >= self.board.count:
                return
            node = self.board.next[node]

    def _is_ahead(self, b: int, a: int) -> bool:
        """Tell whether `b` is a member that `a` has to follow."""
        for k in range(self.outgoing.first[b], self.outgoing.first[b + 1] if self.members.has(b) else 0):
            if points.activity(self.outgoing.other[k]) == a and self.problem.leads_on(k):
                return True
        return False

    def _consider_both_ways(self, depth: int, k: int, before: int) -> bool:
        """Keep the aim and push what is in the way, or start sooner. Tell whether a later place may still pay."""
        a = self.order[depth]
        r, work, aim = self.problem.option_resource[k], self.problem.work(a, k), self.aim[a]
        start = self._start(a, r, work, before, aim)
        if start > self.problem.high[points.start(a)]:
            return start >= NEVER and before != NONE and self.board.free_from(r, before, a) >= NEVER
        pays = self._consider(depth, k, before, start)
        if self.board.crewed[a]:
            free = self.board.crew.choose(a, r, work, start, -NEVER, NEVER, self.problem.high[points.start(a)])
            if start < free <= self.problem.high[points.start(a)]:
                self._consider(depth, k, before, free)
        if self.pusher.by_end or aim <= self.board.floor(points.start(a)):
            return pays
        latest = min(self.board.ceiling(points.start(a)), self.board.ceiling(points.end(a)) - work)
        if before != NONE:
            latest = min(latest, self.board.free_until(r, a, self.board.next[before]) - work)
        if self.board.has_vessels:
            latest = min(latest, self.board.awaited_until(a))
        if latest < start or start > aim:
            sooner = self._start(a, r, work, before, self.board.latest(a, r, work, min(aim, latest), NEVER))
            if sooner < start:
                self._consider(depth, k, before, sooner)
        return pays or start <= aim

    def _consider(self, depth: int, k: int, before: int, start: int) -> bool:
        a, self.board.steps = self.order[depth], self.board.steps + 1
        r, work = self.problem.option_resource[k], self.problem.work(a, k)
        if self.pusher.by_end:
            own = 1.0 * (start + work + self.soonest[a] - self.least_work[a])
        else:
            own = self.pusher.cost + self.score.energy(a, r, start, start + work)
            own += self.pusher.price_of_lateness(a, start + work) + self.score.per_price * self.problem.costs.of(a, r)
        alone = own
        for i in range(self.board.waiting.first[a], self.board.waiting.first[a + 1]):
            holder = self.board.stays.holder(i)
            if holder != NONE and holder != before:
                own = self._with_push(own, self.board.next[holder], start)
        guess = own if before == NONE else self._with_push(own, self.board.next[before], start + work)
        if guess < self.pusher.bound:
            self._keep(depth, k, before, start, alone if self.is_eager else guess)
        return own < self.pusher.bound

    def _with_push(self, cost: float, b: int, start: int) -> float:
        """Return the cost if a node has to start no sooner than that."""
        if b == NONE or b >= self.board.count:
            return cost
        if start > self.problem.high[points.start(b)]:
            return 1e300
        if self.pusher.by_end:
            return max(cost, 1.0 * (start + self.pusher.tail[b]))
        delay = start - self.time[points.start(b)]
        if delay <= 0:
            return cost
        if self.pusher.reach == 0 and self.time[points.start(b)] == self.problem.old_start[b]:
            return 1e300
        pushed = self.score.energy(b, self.board.resource[b], start, self.time[points.end(b)] + delay)
        return cost + pushed - self.score.energy_now(b)

    def _keep(self, depth: int, k: int, before: int, start: int, guess: float) -> None:
        first = _MOST_PLACES * depth
        if self.places == _MOST_PLACES and guess >= self.guess[first + self.places - 1]:
            return
        self.places = min(self.places + 1, _MOST_PLACES)
        i = first + self.places - 1
        while i > first and self.guess[i - 1] > guess:
            self.option[i], self.before[i] = self.option[i - 1], self.before[i - 1]
            self.since[i], self.guess[i] = self.since[i - 1], self.guess[i - 1]
            i -= 1
        self.option[i], self.before[i], self.since[i], self.guess[i] = k, before, start, guess

    def _cost_of_the_rest(self, depth: int) -> float:
        """Return what the members that are still to be placed must cost, by their lags alone."""
        cost = 0.0
        for i in range(depth, 0 if self.pusher.by_end else self.members.size):
            self.soonest[self.order[i]] = self.board.floor(points.start(self.order[i]))
        for i in range(depth, 0 if self.pusher.by_end else self.members.size):
            a = self.order[i]
            start, r = self.soonest[a], self.problem.old_resource[a]
            if r == NONE or start > self.problem.old_start[a]:
                cost += self.score.energy(a, max(r, 0), start, start + self.least_work[a])
            cost += self.pusher.price_of_lateness(a, start + self.least_work[a])
            for k in range(self.outgoing.first[a], self.outgoing.first[a + 1]):
                b = points.activity(self.outgoing.other[k])
                if self.members.has(b):
                    self.soonest[b] = max(self.soonest[b], start + self.lineup.lead(a, k))
        self.board.steps += 0 if self.pusher.by_end else (self.members.size - depth) >> 1
        return cost

    def _measure_own_tails(self) -> None:
        """`soonest` is not needed then, and holds the members' least tails."""
        for depth in range(self.members.size):
            self.soonest[self.order[depth]] = self.least_work[self.order[depth]]
        for depth in range(self.members.size - 1, -1, -1):
            a = self.order[depth]
            for k in range(self.outgoing.first[a], self.outgoing.first[a + 1]):
                b = points.activity(self.outgoing.other[k])
                if self.members.has(b):
                    self.soonest[a] = max(self.soonest[a], self.lineup.lead(a, k) + self.soonest[b])
