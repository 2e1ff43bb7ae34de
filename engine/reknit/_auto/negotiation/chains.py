"""The work on a board's `routes`, cut into chains in which each activity follows the end of the one before."""

from reknit._auto import tuning, window
from reknit._board.board import Board
from reknit._problem import time_points as points
from reknit._support.arrays import copied, ints
from reknit._support.constants import LAST_TIME, NEVER, NONE
from reknit._support.subset import Subset


class Chains:
    """Chain `c` is `links[first[c]:first[c + 1]]`, and `chain[a]` is the one that an activity is in.

    An activity waits from `least[a]` to `most[a]` after the link before it. If any has a most, they are `tight`.
    """

    def __init__(self, board: Board) -> None:
        self.board, self.problem, self.routes = board, board.problem, copied(board.routing.chosen)
        count = self.problem.count
        self.chain, self.links, self.first = ints(count, NONE), ints(count), ints(count + 1)
        self.least, self.most = ints(count), ints(count, NEVER)
        self.count = self.longest = 0
        self.is_tight = False
        for k in range(len(self.problem.components.items)):
            a = self.problem.components.items[k]
            if self.board.wants(a) and self.chain[a] == NONE:
                self._follow(a)

    def mean_length(self) -> float:
        return self.first[self.count] / max(1.0, 1.0 * self.count)

    def within(self, board: Board, since: int, until: int) -> Subset:
        """Return the chains that had work in that time."""
        found = Subset(self.count)
        for k in range(self.first[self.count]):
            if since <= window.anchor(board, self.links[k]) <= until:
                found.add(self.chain[self.links[k]])
        return found

    def span(self, chains: Subset, board: Board) -> tuple[int, int]:
        """Return the first start that those chains have or want, and the last end that they want."""
        first, last = LAST_TIME, self.problem.now
        for i in range(chains.size):
            for k in range(self.first[chains.items[i]], self.first[chains.items[i] + 1]):
                a = self.links[k]
                first = min(first, board.time[points.start(a)], self.problem.wanted_start(a))
                last = max(last, window.anchor(board, a) + board.work[a])
        return min(first, last), last

    def _follow(self, a: int) -> None:
        begin = end = self.first[self.count]
        while a != NONE:
            self.chain[a], self.links[end] = self.count, a
            end += 1
            a = self._next_link(a) if end - begin < tuning.LONGEST_CHAIN else NONE
        self.count += 1
        self.first[self.count], self.longest = end, max(self.longest, end - begin)

    def _next_link(self, a: int) -> int:
        """Return the first successor that is in no chain yet, and note its waits."""
        outgoing, incoming, b = self.problem.outgoing, self.problem.incoming, NONE
        for k in range(outgoing.first[a], outgoing.first[a + 1]):
            head, other = outgoing.other[k], points.activity(outgoing.other[k])
            follows = points.is_end(outgoing.own[k]) and not points.is_end(head) and outgoing.gap[k] >= 0
            if not follows or not self.board.wants(other) or self.chain[other] != NONE:
                continue
            if b == NONE or self.problem.wanted_start(other) < self.problem.wanted_start(b):
                b, self.least[other] = other, outgoing.gap[k]
        for k in range(incoming.first[a], incoming.first[a + 1] if b != NONE else 0):
            if incoming.own[k] == points.end(a) and incoming.other[k] == points.start(b):
                self.most[b] = min(self.most[b], -incoming.gap[k])
                self.is_tight |= incoming.gap[k] != -NEVER
        return b
