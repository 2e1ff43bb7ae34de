"""Finding the earliest times for a board's sequences, and what they cost."""

from math import inf

from reknit._board.score import Score
from reknit._problem import time_points as points
from reknit._support.arrays import copied, ints
from reknit._support.constants import EVERYONE, NEVER, NONE
from reknit._support.heap import Heap
from reknit._support.subset import Subset

# A hot order's lateness outranks any energy.
_PER_HOT_TICK = 1e7
# In a large plan all the later work is behind its earliest start, and one move cannot look at so much.
_MOST_CLOSED_UP = 600


class Pusher:
    """Work that has been woken is `waiting` to be pushed. That which must go furthest goes first, so each moves once.
    If the pusher `is_lazy` it goes by time instead, and later pushes can be put off. In a pool, work yields only to
    what was ahead of it. A newcomer may push only `reach` activities out of their old starts.

    The `cost` follows the changes, and no push may take it to the `bound`. It is a guess at the score's energy. But
    `by_end` it is the longest path that a change is on, and `tail[a]` is the longest way from a start to the end.
    """

    def __init__(self, score: Score) -> None:
        self.score, self.board, self.problem = score, score.board, score.board.problem
        self.incoming, self.outgoing, self.time = self.problem.incoming, self.problem.outgoing, self.board.time
        count = self.problem.count
        self.waiting, self.late, self.around = Heap(count), Subset(count), Subset(count)
        self.by_end, self.tail = self.score.is_by_makespan(), ints(count)
        self.cost = self.bound = 0.0
        self.reach = self.spread = NEVER
        self.last_step = self.leniency = self.returns = self.freed = 0
        self.was, self.reordered, self.is_closing_up = ints(count), Subset(count), False
        # With tails the cost of a push is known beforehand. But a lag backwards could bring one back from the future.
        self.is_lazy = self.by_end and not self.board.has_pools and not self._has_lags_backwards()
        if self.board.has_pools:
            self.pools, self.profiles = self.board.holdings.pools, self.board.holdings.profiles
        self.stack, self.stacked = ints(count), 0

    def price(self, a: int) -> float:
        """Return what a placed activity adds to the energy. The last one of an order stands for its lateness."""
        price, order = self.score.energy_now(a), self.score.lateness.watched[a]
        if self.score.has_costs:
            price += self.score.per_price * self.problem.costs.of(a, self.board.resource[a])
        return price if order == NONE else price + self.price_of_lateness(a, self.time[points.end(a)])

    def price_of_lateness(self, a: int, end: int) -> float:
        order = self.score.lateness.watched[a]
        if order == NONE or end <= self.score.lateness.due[order]:
            return 0.0
        for k in range(self.outgoing.first[a], self.outgoing.first[a + 1]):
            b = points.activity(self.outgoing.other[k])
            if self.problem.leads_on(k) and self.problem.order[b] == order and not self.board.spare[b]:
                return 0.0
        rate = self.score.per_tardiness * self.score.lateness.priority[order]
        return (rate + _PER_HOT_TICK * self.problem.hot[order]) * (end - self.score.lateness.due[order])

    def begin(self, steps: int) -> None:
        self.cost, self.freed, self.last_step = 0.0, 0, self.board.steps + steps
        self.around.clear()
        self.waiting.clear()

    def note_leaving(self, a: int) -> None:
        """Take in that a placed activity is about to be lifted."""
        self.cost -= 0.0 if self.by_end else self.price(a)
        self.freed += self.board.work[a]
        self._gather_after(a, self.around)

    def close_up(self) -> bool:
        """Bring the work behind what has left as near to its old start as the sequences allow.

        Work that swaps resources, or that maximum lags join, holds itself up. So all of it goes back, and is pushed.
        In a pool it goes back no further than the work that has left is long.
        """
        bound, self.bound, done = self.bound, inf, 0
        while done < self.around.size:
            a = self.around.items[done]
            done += 1
            if self.board.is_placed(a):
                self.was[a] = self.time[points.start(a)]
                if self.late.size < _MOST_CLOSED_UP and self._is_late(a):
                    self.late.add(a)
                    self._gather_after(a, self.around)
        for k in range(self.late.size):
            a = self.late.items[k]
            home = -NEVER if self.problem.old_resource[a] == NONE else self.problem.old_start[a]
            if self.board.crewed[a]:
                home = max(home, self.time[points.start(a)] - self.freed)
            self._retime(a, self.board.earliest_allowed(a, self.board.resource[a], self.board.work[a], home))
        self.is_closing_up = True
        for k in range(self.around.size):
            if self.board.is_placed(self.around.items[k]):
                self._wake(self.around.items[k], self.time[points.start(self.around.items[k])])
        is_feasible = self.advance(NEVER, NONE)
        self.bound, self.is_closing_up = bound, False
        self.around.clear()
        self.late.clear()
        return is_feasible

    def advance(self, horizon: int, newcomer: int) -> bool:
        """Push the waiting work that starts by the horizon. A push that comes back to the newcomer is on a cycle."""
        is_feasible, self.returns = True, 0
        while is_feasible and self.waiting.size > 0 and (self.waiting.least_key() <= horizon or not self.is_lazy):
            self.board.steps += 1
            is_feasible = self._push(self.waiting.pop(), newcomer) and self.board.steps <= self.last_step
        for k in range(self.reordered.size):
            self.pools.priority[self.reordered.items[k]] = 2 * self.time[points.start(self.reordered.items[k])]
        self.reordered.clear()
        return is_feasible

    def wake_after(self, a: int) -> bool:
        """Wake the work that a placed activity is in the way of. Tell whether that may still keep to the bound."""
        if not self.board.is_in_bounds(a):
            return False
        self._wake_behind(a)
        if self.board.crewed[a]:
            self._wake_the_displaced(a)
        for k in range(self.outgoing.first[a], self.outgoing.first[a + 1]):
            head, b = self.outgoing.other[k], points.activity(self.outgoing.other[k])
            excess = self.time[self.outgoing.own[k]] + self.outgoing.gap[k] - self.time[head]
            if excess > 0 and self.board.resource[b] != NONE:
                self._wake(b, self.time[points.start(b)] + excess)
        for k in range(self.board.waiting.first[a], self.board.waiting.first[a + 1]):
            self._wake_the_kept_out(self.board.stays.holder(k))
        return self.cost < self.bound

    def make_way_for(self, a: int) -> bool:
        """Push what is in a newcomer's way. In the pools it is ahead of what starts with it."""
        if self.board.crewed[a]:
            self.pools.priority[a] -= 1
            self.reordered.add(a)
        self._wake(a, self.time[points.start(a)])
        self.spread = self.reach
        is_feasible = self.advance(self.time[points.start(a)], a)
        self.spread = NEVER
        return is_feasible

    def move_instant_work(self, a: int, r: int) -> None:
        start, price = self.time[points.start(a)], 0.0 if self.by_end else self.price(a)
        self.board.lift(a)
        self.board.place(a, r, 0, start, NONE)
        self.cost += 0.0 if self.by_end else self.price(a) - price

    def stash(self) -> int:
        """Keep a copy of what is waiting. Return where it begins on the stack."""
        since = self.stacked
        if since + self.waiting.size > len(self.stack):
            self._lengthen_stack()
        for k in range(self.waiting.size):
            self.stack[since + k] = self.waiting.item(k)
        self.stacked += self.waiting.size
        return since

    def recall(self, since: int) -> None:
        """Let just the work wait that was stashed last."""
        self.waiting.clear()
        for k in range(since, self.stacked):
            self.waiting.push(self.stack[k], self.time[points.start(self.stack[k])])

    def measure_tails(self) -> None:
        """Leave out calendars and pools. Nothing may be waiting."""
        self.cost = 0.0
        for a in range(self.problem.count):
            if self.board.resource[a] != NONE:
                self.tail[a] = self.time[points.end(a)] - self.time[points.start(a)]
                self.waiting.push(a, -self.time[points.end(a)])
        while self.waiting.size > 0:
            self.board.steps += 1
            self._pass_tail_back(self.waiting.pop())

    def _pass_tail_back(self, a: int) -> None:
        for k in range(self.incoming.first[a], self.incoming.first[a + 1]):
            if self.incoming.gap[k] != -NEVER:
                rest = self.tail[a] - (self.time[self.incoming.own[k]] - self.time[points.start(a)])
                self._lengthen(self.incoming.other[k], self.incoming.gap[k] + rest)
        before = self.board.previous[a]
        if before == NONE:
            return
        r, rest = self.board.resource[a], self.tail[a]
        if self.board.setup_cap[r] > 0:
            rest += self.problem.setups.between(r, self.board.family[before], self.board.family[a])
        if before < self.board.count:
            self._lengthen(points.end(before), rest)
        if self.board.has_vessels:
            for k in range(self.board.stays.awaited.first[before], self.board.stays.awaited.first[before + 1]):
                self._lengthen(points.start(self.board.stays.second[self.board.stays.awaited.items[k]]), rest)

    def _lengthen(self, point: int, rest: int) -> None:
        a = points.activity(point)
        rest += self.time[point] - self.time[points.start(a)]
        if self.board.resource[a] != NONE and rest > self.tail[a]:
            self.tail[a] = rest
            self.waiting.push(a, -self.time[points.start(a)] - rest)

    def _push(self, a: int, newcomer: int) -> bool:
        if self.board.crewed[a]:
            self.pools.yields_to = self.pools.priority[a]
            start = self.board.earliest_in_line(a, self.time[points.start(a)])
            self.pools.yields_to = EVERYONE
        else:
            start = self.board.earliest_in_line(a, self.time[points.start(a)])
        if start > self.time[points.start(a)]:
            self.returns += a == newcomer
            self.spread -= self.time[points.start(a)] == self.problem.old_start[a]
            if start > self.problem.high[points.start(a)] or self.returns > self.leniency or self.spread < 0:
                return False
            self._retime(a, start)
        return self.wake_after(a)

    def _wake(self, a: int, start: int) -> None:
        """The activity has to start no sooner than that."""
        was = self.was[a] if self.is_closing_up and self.around.has(a) else self.time[points.start(a)]
        self.waiting.push(a, was if self.is_lazy else was - start)
        if self.by_end and start + self.tail[a] > self.cost:
            self.cost = start + self.tail[a]

    def _wake_the_displaced(self, a: int) -> None:
        h, self.pools.yields_to = a, self.pools.priority[a]
        while h != NONE:
            r, time, until = (
                self.profiles.resource[h],
                self.profiles.first_overload(h),
                self.profiles.time[points.end(h)],
            )
            if time != NEVER:
                self.profiles.collect(r, time, until)
                for k in range(self.profiles.found.size):
                    self._displace(self.profiles.found.items[k], a, until if self.profiles.capacity[r] == 1 else -NEVER)
            if r != NONE and self.board.setup_cap[r] > 0:
                self._displace(self.pools.too_near(h, False), a, -NEVER)
                self._displace(self.pools.too_near(h, True), a, -NEVER)
            h = self.problem.next_hold[h]
        self.pools.yields_to = EVERYONE

    def _displace(self, h: int, a: int, until: int) -> None:
        b = a if h == NONE else self.profiles.owner[h]
        if b != a and not self.problem.started[b] and not self.pools.counts(h, a):
            self._wake(b, max(until, self.time[points.start(b)]))

    def _wake_behind(self, node: int) -> None:
        b = self.board.next[node]
        if 0 <= b < self.board.count:
            start = self.board.free_from(self.board.resource[b], node, b)
            if start > self.time[points.start(b)]:
                self._wake(b, start)

    def _wake_the_kept_out(self, holder: int) -> None:
        if holder != NONE and self.board.next[holder] != NONE:
            self._wake_behind(holder)
        elif self.board.kept_out_by(holder) != NONE and self.problem.started[holder]:
            self._wake_the_displaced(holder)
        elif self.board.kept_out_by(holder) != NONE:
            self._wake(holder, self.time[points.start(holder)])

    def _retime(self, a: int, start: int) -> None:
        price, priority = 0.0 if self.by_end else self.price(a), self.pools.priority[a] if self.board.crewed[a] else 0
        self.board.retime(a, start)
        self.cost = max(self.cost, 1.0 * (start + self.tail[a])) if self.by_end else self.cost + self.price(a) - price
        if self.board.crewed[a]:
            self.pools.priority[a] = priority
            self.reordered.add(a)

    def _is_late(self, a: int) -> bool:
        is_new = self.problem.old_resource[a] == NONE
        home = self.problem.low[points.start(a)] if is_new else self.problem.wanted_start(a)
        return self.time[points.start(a)] > home

    def _gather_after(self, a: int, found: Subset) -> None:
        if 0 <= self.board.next[a] < self.board.count:
            found.add(self.board.next[a])
        for k in range(self.outgoing.first[a], self.outgoing.first[a + 1]):
            if self.outgoing.gap[k] != -NEVER:
                found.add(points.activity(self.outgoing.other[k]))
        for k in range(self.board.waiting.first[a], self.board.waiting.first[a + 1]):
            holder = self.board.stays.holder(k)
            if holder != NONE and 0 <= self.board.next[holder] < self.board.count:
                found.add(self.board.next[holder])

    def _has_lags_backwards(self) -> bool:
        for k in range(len(self.outgoing.gap)):
            if self.outgoing.gap[k] != -NEVER and (self.outgoing.gap[k] < 0 or not self.problem.leads_on(k)):
                return True
        return False

    def _lengthen_stack(self) -> None:
        self.stack = copied(self.stack, len(self.stack))
