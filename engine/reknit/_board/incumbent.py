"""The best placements so far, by the exact ranking."""

from math import inf

from reknit._board.ranking import TERMS, Rank
from reknit._board.score import Score
from reknit._problem import time_points as points
from reknit._support.arrays import Ints, copied, floats
from reknit._support.constants import NONE
from reknit._support.subset import Subset


class Incumbent:
    """Watches one scored board. `stale` holds the activities that may differ between it and the best, so that
    keeping a new best, or going back to it, costs only what has changed."""

    def __init__(self, score: Score) -> None:
        self.score = score
        self.board = self.score.board
        self.time = copied(self.board.time)
        self.resource = copied(self.board.resource)
        self.chosen = copied(self.board.routing.chosen)
        self.terms = floats(TERMS, inf)
        self.stale = Subset(self.board.count)
        self.replaced = Subset(self.board.count)
        self._consider()

    def rank(self) -> Rank:
        return Rank(*[self.terms[k] for k in range(TERMS)])

    def accept(self) -> None:
        """Accept the move on the board, and keep the result if it is the best."""
        for k in range(self.score.touched.size):
            self.stale.add(self.score.touched.items[k])
        self.score.accept()
        self._consider()

    def restore(self) -> None:
        """Put the best placements on the board."""
        self._mark(self.stale)
        self._replace(self.time, self.resource, self.chosen)
        self.stale.clear()

    def restart_from(self, other: Score) -> None:
        """Put the placements of another board on this one."""
        self._mark(self.score.disturbed)
        self._mark(other.disturbed)
        self._replace(other.board.time, other.board.resource, other.board.routing.chosen)

    def _mark(self, activities: Subset) -> None:
        for k in range(activities.size):
            self.replaced.add(activities.items[k])

    def _replace(self, time: Ints, resource: Ints, chosen: Ints) -> None:
        self.board.take_routes(chosen)
        for k in range(self.replaced.size):
            self.board.lift(self.replaced.items[k])
        for k in range(self.replaced.size):
            a = self.replaced.items[k]
            r, start = resource[a], time[points.start(a)]
            if r != NONE:
                if self.board.crewed[a]:
                    self.board.crew.adopt(a, resource)
                work = self.board.problem.plant.activities.work_on(a, r)
                self.board.place(a, r, work, start, self.board.locate(r, start))
        self.replaced.clear()
        self.score.delta()
        self.accept()

    def _consider(self) -> None:
        k = 0
        while k < TERMS and self.score.term(k) == self.terms[k]:
            k += 1
        if k == TERMS or self.score.term(k) > self.terms[k]:
            return
        for k in range(TERMS):
            self.terms[k] = self.score.term(k)
        for k in range(len(self.chosen) if self.board.has_routes else 0):
            self.chosen[k] = self.board.routing.chosen[k]
        for k in range(self.stale.size):
            a = self.stale.items[k]
            self.time[points.start(a)], h = self.board.time[points.start(a)], a
            while h != NONE:
                self.resource[h] = self.board.resource[h]
                h = self.board.problem.next_hold[h]
        self.stale.clear()
