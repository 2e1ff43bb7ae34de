"""Right Shift Affected (Barták and Vlk, section 4): move what breaks a rule into the next free gap."""

from reknit._board.board import Board
from reknit._board.budget import Budget
from reknit._board.gaps import Gaps
from reknit._board.latitudes import BY_ITS_TIES, FOR_ITS_KIN, WITH_ITS_KIN
from reknit._problem import time_points as points
from reknit._support.arrays import Ints, ints
from reknit._support.constants import NONE
from reknit._support.heap import Heap
from reknit._support.subset import Subset

# With nothing else in its way a component settles in a few moves each. One that needs this many never will.
_CREEPING_MOVES_PER_ACTIVITY = 64


class RightShift:
    """Change the board through `lift`, `allocate` and `force`, then call `repair`, after which it is feasible.

    Where the paper's algorithm would run for ever, this one drops the activity, and all that depends on it.
    """

    def __init__(self, board: Board) -> None:
        self.board = board
        self.problem = self.board.problem
        self.gaps = Gaps(board)
        self.patient = False
        self.affected = Heap(self.problem.count)
        self.dropped = Subset(self.problem.count)
        self.forced = Subset(self.problem.count)
        self.dragged = Subset(self.problem.count if self.problem.vessels.any_ties else 0)
        self.creeping = Subset(self.problem.components.count)
        self.moves_at_the_end = ints(self.problem.components.count)

    def review(self) -> None:
        """Take note of whatever breaks a rule after the board was changed by other means."""
        for a in range(self.board.count):
            if self.board.is_placed(a) and (self._is_misplaced(a) or self._is_stuck(a) or self.board.is_stranded(a)):
                self._affect(a)

    def lift(self, a: int) -> None:
        if not self.board.is_placed(a):
            return
        self.board.lift(a)
        # The setup between its two neighbours can be longer than the whole gap.
        if self.board.is_cramped(self.board.next[a]):
            self._affect(self.board.next[a])
        self.notice(a)

    def allocate(self, a: int) -> None:
        """Put an activity that is off the board into the first gap from its old start on, if there is one."""
        self.allocate_from(a, self.problem.wanted_start(a))

    def allocate_from(self, a: int, start: int) -> None:
        if self._take_a_gap(a, start, WITH_ITS_KIN) or not self.problem.vessels.any_ties:
            return
        if self._take_a_gap(a, start, FOR_ITS_KIN):
            self._bring_the_tied(a)
        else:
            self._take_a_gap(a, start, BY_ITS_TIES)

    def force(self, a: int, start: int, resources: Ints) -> None:
        """Put an activity that is off the board exactly there, lifting whatever overlaps it. `resources` is by hold."""
        r = resources[a]
        if self.board.crewed[a]:
            self.board.crew.adopt(a, resources)
        self.board.place(a, r, self.problem.plant.activities.work_on(a, r), start, self.board.locate(r, start))
        while self.board.is_cramped(a) and self.board.previous[a] < self.board.count:
            self.lift(self.board.previous[a])
        while self.board.is_cramped(self.board.next[a]):
            self.lift(self.board.next[a])
        self.forced.add(a)
        while self.board.crewed[a] and (rival := self.board.holdings.rival(a, self.forced)) != NONE:
            self.lift(rival)
        self._affect(a)

    def repair(self, budget: Budget) -> None:
        """Heal the affected activities, rightmost first, which makes room for those to their left."""
        self._affect_exposed()
        while self.affected.size > 0:
            self._heal(self.affected.pop(), budget)
            self._affect_exposed()
        self.forced.clear()
        self.creeping.clear()

    def mend(self, budget: Budget) -> None:
        """Repair while some work is still to be allocated: do not drop what depends on it."""
        self.patient = True
        self.repair(budget)
        self.patient = False

    def notice(self, a: int) -> None:
        """Have the next repair look at an activity, or at what depends on it if it is off the board."""
        self._affect(a)
        for k in range(self.board.outgoing.first[a], self.board.outgoing.first[a + 1]):
            if not self.board.is_placed(a):
                self._affect(points.activity(self.board.outgoing.other[k]))

    def _take_a_gap(self, a: int, start: int, latitude: int) -> bool:
        self.gaps.latitude = latitude
        if not self.gaps.find(a, start):
            return False
        self.gaps.take(a)
        self._affect(a)
        return True

    def _bring_the_tied(self, a: int) -> None:
        """Move the work that ties join to an activity which had to change its resource."""
        r, kin = self.board.resource[a], self.problem.vessels.kin_of[a]
        self.dragged.clear()
        for k in range(self.problem.vessels.kin.first[kin], self.problem.vessels.kin.first[kin + 1]):
            b = self.problem.vessels.kin.items[k]
            if self.board.is_placed(b) and self.board.resource[b] != r:
                self.dragged.add(b)
                self.lift(b)
        while (b := self.board.stays.opposed(a, r)) != NONE:
            self.dragged.add(b)
            self.lift(b)
        for k in range(self.dragged.size):
            b = self.dragged.items[k]
            if not self._take_a_gap(b, self.board.time[points.start(b)], WITH_ITS_KIN):
                self._take_a_gap(b, self.board.time[points.start(b)], BY_ITS_TIES)

    def _is_stuck(self, a: int) -> bool:
        return self.board.has_vessels and self.board.is_stuck(a)

    def _let_in(self, a: int) -> None:
        """Move work that waits for the activity in another's way; or, if that has to stay, the other."""
        for k in range(self.board.waiting.first[a], self.board.waiting.first[a + 1]):
            holder = self.board.stays.holder(k)
            other = self.board.kept_out_by(holder)
            if other == NONE:
                continue
            if holder < self.board.count and not self.problem.started[holder] and not self.problem.pinned[holder]:
                self._reallocate(holder)
            elif self.problem.pinned[other] or other == holder or other == a:
                self._drop(a)
            else:
                self._reallocate(other)
            return
        self._reallocate(a)

    def _heal(self, a: int, budget: Budget) -> None:
        healthy = False
        while self.board.is_placed(a) and not healthy:
            healthy = True
            steps = self.board.steps
            if not self.patient and self.board.is_stranded(a):
                self._drop(a)
            elif self._is_misplaced(a):
                healthy = False
                self._reallocate(self._culprit(a))
            elif self._is_stuck(a):
                healthy = False
                self._let_in(a)
            else:
                for k in range(self.board.outgoing.first[a], self.board.outgoing.first[a + 1]):
                    if self.board.is_placed(a) and self.board.breaks(k):
                        healthy = False
                        self._reallocate(points.activity(self.board.outgoing.other[k]))
            if not healthy and not budget.spend(self.board.steps - steps):
                self._drop(a)

    def _is_misplaced(self, a: int) -> bool:
        return self.board.is_too_early(a) or self.board.is_cramped(a) or self.board.is_crowded(a)

    def _culprit(self, a: int) -> int:
        """Return the misplaced activity or, if that is pinned, unpinned work in its way."""
        other = NONE
        if self.problem.pinned[a] and self.board.is_cramped(a):
            other = self.board.previous[a]
        elif self.problem.pinned[a] and self.board.crewed[a]:
            other = self.board.holdings.rival(a, None)
        return other if 0 <= other < self.board.count and not self.problem.pinned[other] else a

    def _affect_exposed(self) -> None:
        while self.board.has_pools and (a := self.board.next_exposed()) != NONE:
            if self.board.is_crowded(a):
                self._affect(a)

    def _reallocate(self, a: int) -> None:
        start, after = self.board.time[points.start(a)], self.board.next[a]
        self.board.lift(a)
        self.allocate_from(a, start)
        if self.board.is_cramped(after):
            self._affect(after)
        if not self.board.is_placed(a) or self._creeps(a):
            self._drop(a)

    def _creeps(self, a: int) -> bool:
        """Tell whether the component keeps moving although no other work is left in its way."""
        component, after = self.problem.component[a], self.board.next[a]
        if after != NONE and after < self.board.count and self.problem.component[after] != component:
            return False
        if self.board.crewed[a] and self.board.holdings.is_followed(a):
            return False
        if not self.creeping.has(component):
            self.creeping.add(component)
            self.moves_at_the_end[component] = 0
        self.moves_at_the_end[component] += 1
        size = self.problem.components.first[component + 1] - self.problem.components.first[component]
        return self.moves_at_the_end[component] > _CREEPING_MOVES_PER_ACTIVITY * size

    def _drop(self, a: int) -> None:
        self.dropped.clear()
        self.dropped.add(a)
        done = 0
        while done < self.dropped.size:
            b = self.dropped.items[done]
            done += 1
            self.lift(b)
            for k in range(self.board.outgoing.first[b], self.board.outgoing.first[b + 1]):
                if self.board.is_placed(points.activity(self.board.outgoing.other[k])):
                    self.dropped.add(points.activity(self.board.outgoing.other[k]))

    def _affect(self, a: int) -> None:
        if self.board.is_placed(a):
            self.affected.push(a, -self.board.time[points.start(a)])
