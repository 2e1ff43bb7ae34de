"""A complete search for the places of a few activities, with everything else on the board held still."""

from reknit._board.board import Board
from reknit._board.budget import Budget
from reknit._problem import time_points as points
from reknit._support.arrays import ints
from reknit._support.constants import NEVER, NONE
from reknit._support.heap import Heap
from reknit._support.subset import Subset

# The search recurses for each member, and has no hope of finishing with more.
MOST_MEMBERS = 200


class Exhaustive:
    """Tries every resource and every position in its line for one member after another.

    Given those choices every rule only pushes times later, so the earliest times settle whether they can work.
    """

    def __init__(self, board: Board) -> None:
        self.board = board
        self.problem = self.board.problem
        self.members = Subset(self.problem.count)
        self.waiting = Heap(self.problem.count)
        self.kind = ints(self.problem.resource_count)
        self.complete = False

    def place(self, members: list[int], budget: Budget, from_old_starts: bool = False, not_before: int = 0) -> bool:
        """Place all the members, which are off the board, or none. `complete` says if a failure tried everything."""
        self.members.clear()
        for _, a in sorted([(self.problem.wanted_start(a), a) for a in members]):
            self.members.add(a)
        self.budget, self.from_old_starts, self.not_before = budget, from_old_starts, not_before
        self.kinds_known = False
        self.complete = len(members) <= MOST_MEMBERS
        return self.complete and self._insert(0)

    def relax_setups(self) -> None:
        """Shorten setups so that a failure is a proof: other work in between may cost less than a long setup."""
        problem = self.problem
        for a in range(problem.count):
            for k in range(problem.first_option[a], problem.last_option[a] if problem.setups.families else 0):
                r, work = problem.option_resource[k], problem.work(a, k)
                if work > 0 and not problem.started[a]:
                    self.board.setup_cap[r] = min(self.board.setup_cap[r], work)

    def end_of_work(self) -> int:
        end = self.problem.now
        for r in range(self.problem.resource_count):
            end = max(end, self.board.time[points.end(self.board.locate(r, NEVER))])
        return end

    def _insert(self, depth: int) -> bool:
        if depth == self.members.size:
            return True
        problem, a = self.problem, self.members.items[depth]
        failed_kinds: list[int] = []
        # Empty resources come first, as the likeliest to work. Of those that are alike, one is enough to try.
        for k in range(problem.first_option[a], problem.last_option[a]):
            r = problem.option_resource[k]
            if self._is_unused(r) and not (failed_kinds and self._kind_of(r) in failed_kinds):
                if self._try_option(depth, k):
                    return True
                failed_kinds.append(self._kind_of(r))
        for k in range(problem.first_option[a], problem.last_option[a]):
            if not self._is_unused(problem.option_resource[k]) and self._try_option(depth, k):
                return True
        return False

    def _try_option(self, depth: int, k: int) -> bool:
        board, problem, a = self.board, self.problem, self.members.items[depth]
        r, work = problem.option_resource[k], problem.work(a, k)
        wanted = problem.wanted_start(a) if self.from_old_starts else 0
        start = max(board.floor(points.start(a)), self.not_before, wanted)
        start = board.earliest(a, r, work, start, board.floor(points.end(a)))
        if work == 0 or start == NEVER:
            return start != NEVER and self._try_place(depth, k, start, NONE)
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
        if self._push(a, depth) and self._insert(depth + 1):
            return True
        self.waiting.clear()
        board.undo(mark)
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
                return False
            start, r = board.earliest_in_line(b, board.time[points.start(b)]), board.resource[b]
            if start > board.time[points.start(b)]:
                end = board.end_at(b, r, board.work[b], start)
                if self.problem.calendars.is_down_between(r, board.time[points.start(b)], end):
                    jumped_at = turn
                board.retime(b, start)
            if not board.is_in_bounds(b) or (board.is_cramped(board.next[b]) and not self._wake(board.next[b], turn)):
                return False
            for k in range(board.outgoing.first[b], board.outgoing.first[b + 1]):
                if board.breaks(k) and not self._wake(points.activity(board.outgoing.other[k]), turn):
                    return False
        return True

    def _wake(self, a: int, turn: int) -> bool:
        if not self.members.has(a):
            return False
        self.waiting.push(a, turn + 1)
        return True

    def _is_unused(self, r: int) -> bool:
        return self.board.next[self.board.head(r)] >= self.board.count

    def _kind_of(self, r: int) -> int:
        """Return a number that is the same for resources that the members cannot tell apart."""
        if not self.kinds_known:
            problem = self.problem
            uses: dict[int, list[tuple[int, int]]] = {}
            for member in self.members.listed():
                for resource, work in problem.options(member):
                    uses.setdefault(resource, []).append((member, work))
            kinds: dict[object, int] = {}
            for resource, used in uses.items():
                windows = tuple([w for w in problem.calendars.windows(resource) if w[1] > problem.now])
                own_setups = resource if self.board.setup_cap[resource] else NONE
                key = (tuple(used), max(problem.ready[resource], problem.now), windows, own_setups)
                self.kind[resource] = kinds.setdefault(key, len(kinds))
            self.kinds_known = True
        return self.kind[r]
