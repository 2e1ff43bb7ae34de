"""Making a board feasible again after a move, by shifting work along its lines and lags without reordering it."""

from reknit._auto import tuning
from reknit._auto.pool_priorities import PoolPriorities
from reknit._board.score import Score
from reknit._problem import time_points as points
from reknit._support.arrays import floats, ints
from reknit._support.constants import NEVER, NONE
from reknit._support.heap import Heap
from reknit._support.subset import Subset


class Settler:
    """Change the board through `remove`, `insert` and `retime`, then call `settle`.

    Work in the way is pulled earlier or pushed later, and work that gains room slides toward its old start. All of
    it goes in order of time, so most activities are visited once, and a bad move shows early. In the pools,
    `priorities` says who is in whose way.
    """

    def __init__(self, score: Score) -> None:
        self.score = score
        self.board = self.score.board
        self.problem = self.board.problem
        self.incoming, self.outgoing = self.problem.incoming, self.problem.outgoing
        self.time, self.crewed = self.board.time, self.problem.crewed
        self.waiting = self.board.waiting
        if self.board.has_pools:
            self.priorities = PoolPriorities(self.board)
        count = self.problem.count
        self.forwards = Heap(count)
        self.backwards = Heap(count)
        self.early = Heap(count)
        self.inserted = Subset(count)
        self.pushed = Subset(count)
        self.pushes = ints(count)
        # The energy of work that is waiting to slide: an optimistic bound on what the move may yet gain.
        self.potential_of = floats(count)
        self.potential = 0.0
        self.trust = tuning.TRUST_IN_POOLS if self.board.has_pools else 1.0
        self.most_pushes = tuning.MOST_PUSHES
        self.most_steps = tuning.MOST_SETTLING_STEPS
        # How many more activities the move may push out of their old places.
        self.spread = NEVER
        # Whether work would rather keep its soft limits than its old start.
        self.keeps_limits = False

    def remove(self, a: int) -> None:
        if self.board.is_placed(a):
            if self.crewed[a]:
                self._wake_in_pools(a, True, True)
            self.board.lift(a)
            self._wake_after(a)
            self._wake_before(a)
            if self.board.is_cramped(self.board.next[a]):
                self.forwards.push(self.board.next[a], self.time[points.start(self.board.next[a])])

    def insert(self, a: int, r: int, work: int, start: int, before: int) -> None:
        if self.crewed[a]:
            self.priorities.staff(a, r, work, start)
        self.board.place(a, r, work, start, before)
        self._anchor(a)

    def retime(self, a: int, start: int) -> None:
        if self.crewed[a]:
            self._wake_in_pools(a, True, True)
        self.board.retime(a, start)
        self._wake_after(a)
        self._wake_before(a)
        self._anchor(a)

    def loosen(self, a: int) -> None:
        """Let an activity that was moved by other means, and its neighbours, slide."""
        if self.board.is_placed(a):
            self._wake_if_late(a)
            self._wake_if_early(a)
            self._wake_after(a)
            self._wake_before(a)

    def settle(self, limit: float) -> bool:
        """Tell whether the board is feasible now; give up when the energy looks set to rise by more than `limit`."""
        self.limit, self.last_step = limit, self.board.steps + self.most_steps
        feasible = self._pull() and self._push()
        if feasible:
            self._slide_later()
        self.clear()
        return feasible

    def clear(self) -> None:
        for k in range(self.forwards.size):
            self.potential_of[self.forwards.item(k)] = 0.0
        for k in range(self.early.size):
            self.potential_of[self.early.item(k)] = 0.0
        self.potential = 0.0
        self.forwards.clear()
        self.backwards.clear()
        self.early.clear()
        self.inserted.clear()
        self.pushed.clear()
        if self.board.has_pools:
            self.priorities.clear()

    def _pull(self) -> bool:
        """Move work earlier to make room, as far as its bounds allow; the pushing will take up the rest."""
        late = 0
        while self.backwards.size > 0:
            a = self.backwards.pop()
            if not self._is_placed(a) or self.inserted.has(a) or (self.pushed.has(a) and self.pushes[a] > 1):
                continue
            r, work = self.board.resource[a], self.board.work[a]
            soonest = self.board.earliest_allowed(a, r, work, -NEVER)
            start = self.board.latest_in_line(a, self.time[points.start(a)])
            late += 1 if self.time[points.start(a)] > self._home(a) else 0
            if late > tuning.MOST_LATE_PULLED or (start < soonest and self.pushed.size > tuning.MOST_PULLED_IN_VAIN):
                return False
            start = max(start, soonest)
            if start < self.time[points.start(a)]:
                self.pushes[a] = 1 if self.pushed.add(a) else self.pushes[a] + 1
                if self.crewed[a]:
                    self._wake_in_pools(a, True, False)
                self.board.retime(a, start)
                self.forwards.push(a, start)
                self._wake_after(a)
                self._pull_before(a)
                if self._should_abort():
                    return False
        self.pushed.clear()
        return True

    def _push(self) -> bool:
        while self.forwards.size > 0 or (self.board.has_pools and self._wake_exposed()):
            a = self.forwards.pop()
            self._drop_potential(a)
            if not self._is_placed(a):
                continue
            was = self.time[points.start(a)]
            # Work that was pushed does not slide again, or a change could circle for ever along tight lags.
            start = was if self.pushed.has(a) else min(was, self._home(a))
            if self.crewed[a]:
                start = self._move_in_pools(a, start)
                if start == NEVER:
                    return False
            else:
                start = self.board.earliest_in_line(a, start)
                if start != was:
                    self.board.retime(a, start)
            if start < was:
                self._wake_after(a)
            elif start > was:
                self.spread -= 1 if was == self.problem.old_start[a] else 0
                self.pushes[a] = 1 if self.pushed.add(a) else self.pushes[a] + 1
                self._wake_before(a)
                if self.pushes[a] > self.most_pushes or self._should_abort():
                    return False
            if not self.board.is_in_bounds(a):
                return False
            self._push_after(a)
            if self.board.has_vessels and not self._push_the_kept_out(a):
                return False
        return True

    def _move_in_pools(self, a: int, wanted: int) -> int:
        """Move a crewed activity to where the work ahead of it allows, and have the rest give way. Return its start."""
        was, start = self.time[points.start(a)], self.priorities.start_for(a, wanted)
        if start == NEVER or self.board.steps > self.last_step:
            return NEVER
        recrews = self.board.crew.differs_from(a, self.board.resource)
        if start != was or recrews:
            self._wake_in_pools(a, start < was or start >= self.time[points.end(a)] or recrews, start > was)
            self.priorities.shift(a, start)
        self._push_the_displaced(a)
        return start

    def _push_the_displaced(self, a: int) -> None:
        self.priorities.find_displaced(a)
        for k in range(self.priorities.found.size):
            self.forwards.push(self.priorities.found.items[k], self.time[points.start(self.priorities.found.items[k])])

    def _slide_later(self) -> None:
        while self.early.size > 0 and self.board.steps < self.last_step:
            a = self.early.pop()
            self._drop_potential(a)
            if not self._is_placed(a):
                continue
            was, start = self.time[points.start(a)], self.board.latest_in_line(a, self._home(a))
            if start > was:  # mostly it is not, and `latest_end` looks at the whole order
                end = self.score.lateness.latest_end(a)
                start = self.board.latest(a, self.board.resource[a], self.board.work[a], start, end)
            if start > was and self.crewed[a]:
                self._slide_crewed(a, start)
            elif start > was:
                self.board.retime(a, start)
                self._wake_before(a)

    def _slide_crewed(self, a: int, start: int) -> None:
        mark = self.board.mark
        start = self.priorities.last_free_start(a, start)
        if start > self.time[points.start(a)]:
            self._wake_in_pools(a, False, True)
            self.board.retime(a, start)
            if self.board.has_left_crowded() or (self.board.has_vessels and self.board.is_stuck(a)):
                self.board.undo(mark)
                self.last_step = self.board.steps  # its neighbours were woken in vain, and could wake it again
            else:
                self._wake_before(a)

    def _anchor(self, a: int) -> None:
        self.inserted.add(a)
        if self.crewed[a]:
            self.priorities.claim(a)
        self.forwards.push(a, self.time[points.start(a)])
        self._pull_before(a)
        self._wake_if_early(a)

    def _pull_before(self, a: int) -> None:
        if self.board.is_cramped(a) and self.board.previous[a] < self.board.count:
            self.backwards.push(self.board.previous[a], -self.time[points.start(self.board.previous[a])])
        for k in range(self.incoming.first[a], self.incoming.first[a + 1]):
            if self.board.slack(k) < 0:
                b = points.activity(self.incoming.other[k])
                self.backwards.push(b, -self.time[points.start(b)])

    def _push_after(self, a: int) -> None:
        if self.board.is_cramped(self.board.next[a]):
            self.forwards.push(self.board.next[a], self.time[points.start(self.board.next[a])])
        for k in range(self.outgoing.first[a], self.outgoing.first[a + 1]):
            head, b = self.outgoing.other[k], points.activity(self.outgoing.other[k])
            if self._is_placed(b) and self.time[head] < self.time[self.outgoing.own[k]] + self.outgoing.gap[k]:
                self.forwards.push(b, self.time[points.start(b)])

    def _push_the_kept_out(self, a: int) -> bool:
        """Push what is in the way of the work that waits for the activity. Tell whether its ties hold."""
        for k in range(self.waiting.first[a], self.waiting.first[a + 1]):
            holder = self.board.stays.holder(k)
            other = self.board.kept_out_by(holder)
            if other != NONE and self.board.next[holder] != NONE:
                self.forwards.push(other, self.time[points.start(other)])
            elif other != NONE and not self.problem.started[holder]:
                self.forwards.push(holder, self.time[points.start(holder)])
            elif other != NONE:
                self._push_the_displaced(holder)
        return self.board.steps <= self.last_step and self.board.stays.opposed(a, self.board.resource[a]) == NONE

    def _wake_after(self, a: int) -> None:
        self._wake_if_late(self.board.next[a])
        if self.board.has_vessels:
            for k in range(self.waiting.first[a], self.waiting.first[a + 1]):
                if (holder := self.board.stays.holder(k)) != NONE:
                    self._wake_if_late(self.board.next[holder])
        for k in range(self.outgoing.first[a], self.outgoing.first[a + 1]):
            self._wake_if_late(points.activity(self.outgoing.other[k]))

    def _wake_before(self, a: int) -> None:
        self._wake_if_early(self.board.previous[a])
        for k in range(self.incoming.first[a], self.incoming.first[a + 1]):
            self._wake_if_early(points.activity(self.incoming.other[k]))

    def _wake_in_pools(self, a: int, late: bool, early: bool) -> None:
        """Let the work around an activity that is about to leave slide into its room."""
        self.priorities.find_neighbours(a)
        for k in range(self.priorities.found.size):
            b = self.priorities.found.items[k]
            if late and self.time[points.start(b)] > self.time[points.start(a)]:
                self._wake_if_late(b)
            elif early and self.time[points.start(b)] <= self.time[points.start(a)]:
                self._wake_if_early(b)

    def _wake_exposed(self) -> bool:
        a = self.board.next_exposed()
        while a != NONE:
            if self.board.is_crowded(a):
                self.forwards.push(a, self.time[points.start(a)])
            a = self.board.next_exposed()
        return self.forwards.size > 0

    def _wake_if_late(self, a: int) -> None:
        if self._is_placed(a) and self.time[points.start(a)] > self._home(a):
            self.forwards.push(a, self.time[points.start(a)])
            self._add_potential(a)

    def _wake_if_early(self, a: int) -> None:
        if self._is_placed(a) and self.time[points.start(a)] < self._home(a):
            self.early.push(a, -self.time[points.start(a)])
            self._add_potential(a)

    def _is_placed(self, node: int) -> bool:
        return 0 <= node < self.board.count and self.board.resource[node] != NONE

    def _add_potential(self, a: int) -> None:
        if self.potential_of[a] == 0.0:
            self.potential_of[a] = self.score.energy_now(a)
            self.potential += self.potential_of[a]

    def _drop_potential(self, a: int) -> None:
        self.potential -= self.potential_of[a]
        self.potential_of[a] = 0.0

    def _home(self, a: int) -> int:
        """Work that had no place wants to be as early as it can."""
        home = -NEVER if self.problem.old_resource[a] == NONE else self.problem.old_start[a]
        return self.score.breaches.within_limits(a, home) if self.keeps_limits else home

    def _should_abort(self) -> bool:
        if self.spread < 0 or self.board.steps > self.last_step:
            return True
        return self.score.estimate() > self.limit + self.trust * self.potential
