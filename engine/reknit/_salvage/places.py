"""The places that weaving tries for one activity, with a guess at what each costs."""

from math import inf

from reknit._board.pushing import Pusher
from reknit._problem import time_points as points
from reknit._salvage.lineup import MOST_LINED_UP, Lineup
from reknit._support.arrays import floats, ints
from reknit._support.constants import EVERYONE, NEVER, NONE

# For each member: the places that are kept, and how far its line is followed before and after its aim.
_MOST_PLACES, _PLACES_BEFORE, _PLACES_AFTER = 48, 2, 60


class Places:
    """A *place* is an `option`, the node `before` it, and the start `since` which it is tried.

    Those of the member at some depth of the lineup begin at `most * depth`, with the least `guess` first. If it
    `is_eager`, the guess leaves out what is pushed. `rest[a]` is the longest way on from a member's end.
    """

    def __init__(self, pusher: Pusher, lineup: Lineup) -> None:
        self.pusher, self.lineup = pusher, lineup
        self.score, self.board, self.problem = self.pusher.score, self.pusher.board, self.pusher.problem
        self.outgoing, self.time = self.problem.outgoing, self.board.time
        self.most, size = _MOST_PLACES, _MOST_PLACES * MOST_LINED_UP
        self.option, self.before, self.since, self.guess = ints(size), ints(size), ints(size), floats(size)
        self.aim, self.rest = ints(self.problem.count), ints(self.problem.count)
        self.count = self.draw = 0
        self.is_eager = False

    def find(self, depth: int) -> None:
        """Work that takes no time needs just one place, since its kin can take it along."""
        a, self.count, has_an_instant = self.lineup.order[depth], 0, False
        first, count = self.problem.first_option[a], self.problem.last_option[a] - self.problem.first_option[a]
        for i in range(count):
            k = first + (i + self.draw) % count
            is_instant = self.problem.work(a, k) == 0 and not self.board.crewed[a] and not self.score.has_costs
            if not (is_instant and has_an_instant) and self._may_use(a, self.problem.option_resource[k]):
                self._find_on(depth, k)
                has_an_instant = has_an_instant or is_instant

    def start(self, a: int, r: int, work: int, before: int, since: int) -> int:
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

    def is_loose(self, a: int) -> bool:
        return (
            self.lineup.members.has(a)
            and self.board.is_placed(a)
            and self.board.work[a] == 0
            and not self.board.crewed[a]
        )

    def _may_use(self, a: int, r: int) -> bool:
        if not self.problem.vessels.any_ties:
            return True
        opponent, kin = self.board.stays.opposed(a, r), self.problem.vessels.kin_of[a]
        if opponent != NONE and not (self.is_loose(opponent) and self.problem.vessels.kin_of[opponent] == kin):
            return False
        return self.board.stays.suits_its_kin(a, r, False)

    def _find_on(self, depth: int, k: int) -> None:
        a = self.lineup.order[depth]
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
        for k in range(self.outgoing.first[b], self.outgoing.first[b + 1] if self.lineup.members.has(b) else 0):
            if points.activity(self.outgoing.other[k]) == a and self.problem.leads_on(k):
                return True
        return False

    def _consider_both_ways(self, depth: int, k: int, before: int) -> bool:
        """Keep the aim and push what is in the way, or start sooner. Tell whether a later place may still pay."""
        a = self.lineup.order[depth]
        r, work, aim = self.problem.option_resource[k], self.problem.work(a, k), self.aim[a]
        start = self.start(a, r, work, before, aim)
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
            sooner = self.start(a, r, work, before, self.board.latest(a, r, work, min(aim, latest), NEVER))
            if sooner < start:
                self._consider(depth, k, before, sooner)
        return pays or start <= aim

    def _consider(self, depth: int, k: int, before: int, start: int) -> bool:
        a, self.board.steps = self.lineup.order[depth], self.board.steps + 1
        r, work = self.problem.option_resource[k], self.problem.work(a, k)
        if self.pusher.by_end:
            own = 1.0 * (start + work + self.rest[a])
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
            return inf
        if self.pusher.by_end:
            return max(cost, 1.0 * (start + self.pusher.tail[b]))
        delay = start - self.time[points.start(b)]
        if delay <= 0:
            return cost
        if self.pusher.reach == 0 and self.time[points.start(b)] == self.problem.old_start[b]:
            return inf
        pushed = self.score.energy(b, self.board.resource[b], start, self.time[points.end(b)] + delay)
        return cost + pushed - self.score.energy_now(b)

    def _keep(self, depth: int, k: int, before: int, start: int, guess: float) -> None:
        first = self.most * depth
        if self.count == self.most and guess >= self.guess[first + self.count - 1]:
            return
        self.count = min(self.count + 1, self.most)
        i = first + self.count - 1
        while i > first and self.guess[i - 1] > guess:
            self.option[i], self.before[i] = self.option[i - 1], self.before[i - 1]
            self.since[i], self.guess[i] = self.since[i - 1], self.guess[i - 1]
            i -= 1
        self.option[i], self.before[i], self.since[i], self.guess[i] = k, before, start, guess
