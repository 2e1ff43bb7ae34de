"""A complete search for the places of a few activities, with everything else on the board held still."""

from reknit._board.board import Board
from reknit._board.budget import Budget
from reknit._exact.precedences import MOST_PRECEDENCES, Precedences
from reknit._exact.symmetry import Symmetry
from reknit._problem import time_points as points
from reknit._support.constants import LAST_TIME, NEVER, NONE
from reknit._support.heap import Heap
from reknit._support.subset import Subset

# The search recurses for each member and each need, and has no hope of finishing with more.
MOST_MEMBERS = 200


class Exhaustive:
    """Tries every resource and every position in its line for one member after another.

    Given those choices every rule only pushes times later, so the earliest times settle whether they can work. In a
    pool there is no position to try; where members overload one, it tries every precedence that would end that.
    """

    def __init__(self, board: Board) -> None:
        self.board = board
        self.problem = self.board.problem
        self.members = Subset(self.problem.count)
        self.waiting = Heap(self.problem.count)
        self.symmetry = Symmetry(self.board, self.members)
        self.complete = self.is_doubtful = False
        if self.board.has_pools:
            self.precedences = Precedences(self.board, self.members)

    def place(self, members: list[int], budget: Budget, from_old_starts: bool = False, not_before: int = 0) -> bool:
        """Place all the members, which are off the board, or none. `complete` says if a failure tried everything."""
        self.members.clear()
        for _, a in sorted([(self.problem.wanted_start(a), a) for a in members]):
            self.members.add(a)
        self.budget, self.from_old_starts, self.not_before = budget, from_old_starts, not_before
        self.symmetry.reset()
        self.is_doubtful = False
        if not self.board.has_pools:
            self.complete = len(members) <= MOST_MEMBERS
            found = self.complete and self._insert(0)
            self.complete = self.complete and not self.is_doubtful
            return found
        self.complete = sum([1 + len(self.problem.holds_of(a)) for a in members]) <= MOST_MEMBERS
        for a in members:
            self.board.holdings.pools.ignored.add(a)
        self.precedences.size = 0
        found = self.complete and self._insert(0)
        self.board.holdings.pools.ignored.clear()
        # A hold that lasts until a successor starts has ways out of an overload that are not tried.
        for a in members:
            self.is_doubtful = self.is_doubtful or (self.problem.vessels.concern(a) and self.board.crewed[a] != 0)
        self.complete = self.complete and not self.is_doubtful
        return found

    def relax_setups(self) -> None:
        """Shorten setups so that a failure is a proof: other work in between may cost less than a long setup."""
        problem, table = self.problem, self.problem.plant.activities
        for h in range(problem.holds if problem.setups.exist else 0):
            a = table.owner[h]
            for k in range(problem.first_option[h], problem.last_option[h]):
                r = problem.option_resource[k]
                work = problem.work(a, k) if h == a else min(table.length[h], max(1, problem.least_work(a)))
                if work > 0 and not problem.started[a]:
                    self.board.setup_cap[r] = min(self.board.setup_cap[r], work)

    def _insert(self, depth: int) -> bool:
        if depth == self.members.size:
            return True
        h = self.problem.next_hold[self.members.items[depth]]
        return self._choose_resource(depth) if h == NONE else self._choose_need(depth, h)

    def _choose_need(self, depth: int, h: int) -> bool:
        """Try every resource for this need and those after it, and then for the activity itself."""
        problem = self.problem
        while h != NONE and self.board.crew.length[h] == 0:
            self.board.crew.choice[h] = problem.option_resource[self.board.crew.favourite(h)]
            h = problem.next_hold[h]
        if h == NONE:
            return self._choose_resource(depth)
        k = self.board.crew.favourite(h)
        for _ in range(problem.last_option[h] - problem.first_option[h]):
            self.board.crew.choice[h] = problem.option_resource[k]
            self.complete = self.complete and self.budget.spend(1)
            if self.complete and self._choose_need(depth, problem.next_hold[h]):
                return True
            k = k + 1 if k + 1 < problem.last_option[h] else problem.first_option[h]
        return False

    def _choose_resource(self, depth: int) -> bool:
        problem, a = self.problem, self.members.items[depth]
        failed_kinds: list[int] = []
        # Empty resources come first, as the likeliest to work. Of those that are alike, one is enough to try.
        for k in range(problem.first_option[a], problem.last_option[a]):
            r = problem.option_resource[k]
            if self._is_unused(r) and not (failed_kinds and self.symmetry.kind_of(r) in failed_kinds):
                if self._try_option(depth, k):
                    return True
                failed_kinds.append(self.symmetry.kind_of(r))
        for k in range(problem.first_option[a], problem.last_option[a]):
            if not self._is_unused(problem.option_resource[k]) and self._try_option(depth, k):
                return True
        return False

    def _try_option(self, depth: int, k: int) -> bool:
        board, problem, a = self.board, self.problem, self.members.items[depth]
        r, work = problem.option_resource[k], problem.work(a, k)
        if board.has_vessels and board.stays.opposed(a, r) != NONE:
            return False
        wanted = problem.wanted_start(a) if self.from_old_starts else 0
        start = max(board.floor(points.start(a)), self.not_before, wanted)
        if board.crewed[a]:
            start = board.crew.earliest(a, r, work, start, board.floor(points.end(a)), NEVER)
        else:
            start = board.earliest(a, r, work, start, board.floor(points.end(a)))
        if work == 0 or start > LAST_TIME or board.pooled[r]:
            return start <= LAST_TIME and self._try_place(depth, k, start, NONE)
        natural = node = board.locate(r, start)
        latest = min(problem.high[points.start(a)], problem.high[points.end(a)])
        while self.complete and board.time[points.end(node)] <= latest:
            if self._try_place(depth, k, start, node):
                return True
            node = board.next[node]
        # Members that start sooner can still be pushed behind this one.
        node = natural
        while self.complete and node < board.count and self.members.has(node):
            node = board.previous[node]
            if self._try_place(depth, k, start, node):
                return True
        return False

    def _try_place(self, depth: int, k: int, start: int, before: int) -> bool:
        board, a = self.board, self.members.items[depth]
        mark = board.mark
        board.place(a, self.problem.option_resource[k], self.problem.work(a, k), start, before)
        if self._push(a, depth) and (self._resolve(depth) if board.has_pools else self._insert(depth + 1)):
            return True
        self.waiting.clear()
        board.undo(mark)
        return False

    def _resolve(self, depth: int) -> bool:
        """End the conflicts in the pools, and go on to the next member."""
        ways = self.precedences.ways_out(depth + 1)
        if ways is None:
            return self._insert(depth + 1)
        self.complete = self.complete and self.budget.spend(depth) and self.precedences.size < MOST_PRECEDENCES
        mark = self.board.mark
        for _, a, hold, time in ways:
            if not self.complete:
                break
            self.precedences.add(a, hold, time)
            if self._push(a, depth) and self._resolve(depth):
                return True
            self.precedences.size -= 1
            self.waiting.clear()
            self.board.undo(mark)
        return False

    def _push(self, a: int, depth: int) -> bool:
        """Move members later until every rule holds; tell whether that came about."""
        board = self.board
        self.waiting.push(a, 0)
        jumped_at = 0
        while self.waiting.size > 0:
            turn, b = self.waiting.least_key(), self.waiting.pop()
            self.complete = self.complete and self.budget.spend(1)
            # A chain of pushes longer than there are members, with no downtime involved, is a cycle that never ends.
            if not self.complete or turn - jumped_at > depth + 1:
                self.is_doubtful = self.is_doubtful or self._may_pause_out_of_it(depth)
                return False
            was = board.time[points.start(b)]
            start = board.earliest_in_line(b, max(was, self.precedences.floor(b)) if board.crewed[b] else was)
            if start > LAST_TIME:
                return False
            if start > was:
                board.retime(b, start)
                if self._has_jumped(b, was):
                    jumped_at = turn
            if not board.is_in_bounds(b) or (board.is_cramped(board.next[b]) and not self._wake(board.next[b], turn)):
                return False
            for k in range(board.outgoing.first[b], board.outgoing.first[b + 1]):
                if board.breaks(k) and not self._wake(points.activity(board.outgoing.other[k]), turn):
                    return False
            if board.has_vessels and not self._wake_the_kept_out(b, turn):
                return False
            for k in range(self.precedences.size if board.crewed[b] else 0):
                if self.precedences.is_broken(k):
                    self._wake(self.precedences.later[k], turn)
        return True

    def _wake_the_kept_out(self, a: int, turn: int) -> bool:
        board = self.board
        for k in range(board.waiting.first[a], board.waiting.first[a + 1]):
            holder = board.stays.holder(k)
            if holder == NONE:
                continue
            if board.is_cramped(board.next[holder]) and not self._wake(board.next[holder], turn):
                return False
            if holder < board.count and board.is_crowded(holder) and not self._wake(holder, turn):
                return False
        return True

    def _may_pause_out_of_it(self, depth: int) -> bool:
        """A cycle through a lag on an end could be broken further on, where downtime makes that work last longer."""
        for i in range(depth + 1):
            a = self.members.items[i]
            if self.board.floor(points.end(a)) > self.problem.low[points.end(a)] and self.problem.most_span(a) == NEVER:
                return True
        return False

    def _has_jumped(self, a: int, was: int) -> bool:
        """Tell whether downtime, or work that is held still in a pool, had a part in a push."""
        board, end = self.board, self.board.time[points.end(a)]
        if self.problem.calendars.is_down_between(board.resource[a], was, end):
            return True
        h = a
        while h != NONE:
            if board.changeovers.may_have_waited(board.resource[h], board.time[points.start(a)]):
                return True
            h = self.problem.next_hold[h]
        if not board.crewed[a]:
            return False
        pushed_to = max(board.floor_in_line(a), self.precedences.floor(a), board.floor(points.end(a)) - board.work[a])
        return board.time[points.start(a)] > pushed_to or board.crew.meets_downtime(a, was, end)

    def _wake(self, a: int, turn: int) -> bool:
        if not self.members.has(a):
            return False
        self.waiting.push(a, turn + 1)
        return True

    def _is_unused(self, r: int) -> bool:
        return not self.board.pooled[r] and self.board.next[self.board.head(r)] >= self.board.count
