"""A plan in the making, in which work may overlap and the lags between chains may be broken."""

from reknit._auto import tuning
from reknit._auto.negotiation.chains import Chains
from reknit._auto.negotiation.seating import Seating
from reknit._auto.negotiation.tolls import Tolls
from reknit._board.board import Board
from reknit._problem import time_points as points
from reknit._problem.arcs import Arcs
from reknit._support.arrays import Ints, floats, ints
from reknit._support.constants import NEVER, NONE
from reknit._support.rng import Rng

_STEEPEST = 2.0**30


class Draft:
    """A point has a `time` and a `cell`. Its `phase` is how far from a cell's edge it lay in the old plan: starts keep
    that, so the old start is always among those that are tried, and a shifted chain keeps its exact shape.

    `fine[c]` is the price of breaking constraint `c` by one cell.
    """

    def __init__(self, board: Board, tolls: Tolls, seating: Seating) -> None:
        self.board = board
        self.problem = self.board.problem
        self.incoming, self.outgoing = self.problem.incoming, self.problem.outgoing
        self.tolls, self.seating = tolls, seating
        self.chains = Chains(self.problem)
        count = self.problem.count
        self.time, self.cell = ints(points.count(count)), ints(points.count(count))
        self.phase, self.resource = ints(points.count(count)), ints(count, NONE)
        self.fine = floats(self.problem.plant.lags.count, tuning.FIRST_FINE)
        self.crossing = ints(len(self.incoming.own))
        self.crossings = 0
        self._prepare()

    def begin(self, at_home: bool) -> None:
        """Take the board's placements; `at_home`, only for the chains that cannot keep their old ones."""
        for a in range(self.problem.count):
            self.lift(a)
        self.tolls.reset()
        for c in range(len(self.fine)):
            self.fine[c] = tuning.FIRST_FINE
        for c in range(self.chains.count):
            stays = at_home
            for k in range(self.chains.first[c], self.chains.first[c + 1]):
                stays = stays and self._can_stay(self.chains.links[k])
            for k in range(self.chains.first[c], self.chains.first[c + 1]):
                a = self.chains.links[k]
                r = self.problem.old_resource[a] if stays else self.board.resource[a]
                self.put(a, r, self.problem.old_start[a] if stays else self.board.time[points.start(a)])

    def put(self, a: int, r: int, start: int) -> None:
        r = self.seating.row[r]
        end = self.board.end_at(a, r, self.problem.plant.activities.work_on(a, r), start)
        self.resource[a], self.time[points.start(a)], self.time[points.end(a)] = r, start, end
        self.cell[points.start(a)], self.cell[points.end(a)] = self.tolls.cell(start), self.tolls.cell(end)
        self.tolls.book(a, r, self.cell[points.start(a)], self.cell[points.end(a)], 1)

    def lift(self, a: int) -> None:
        """Its times stay, for putting it back."""
        if self.resource[a] != NONE:
            self.tolls.book(a, self.resource[a], self.cell[points.start(a)], self.cell[points.end(a)], -1)
            self.resource[a] = NONE

    def follow_the_board(self) -> None:
        for k in range(self.chains.first[self.chains.count]):
            a = self.chains.links[k]
            r, start = self.board.resource[a], self.board.time[points.start(a)]
            if self.time[points.start(a)] != start or self.resource[a] != r:
                self.lift(a)
                self.put(a, r, start)

    def time_at(self, point: int, cell: int) -> int:
        return self.tolls.origin + cell * self.tolls.width + self.phase[point]

    def cell_from(self, point: int, time: int) -> int:
        """Return the first cell in which the point is at that time or later, or else the number of cells."""
        distance = max(0, time - self.tolls.origin - self.phase[point])
        return min((distance + self.tolls.width - 1) // self.tolls.width, self.tolls.cells)

    def crosses(self, a: int, other: int) -> bool:
        """Tell whether an arc from the activity to that point leads to another chain."""
        chain = self.chains.chain[points.activity(other)]
        return chain != NONE and chain != self.chains.chain[a]

    def leeway(self, arcs: Arcs, a: int, sign: int) -> int:
        """Return how far the activity can move before a lag to another chain breaks."""
        leeway = NEVER
        for k in range(arcs.first[a], arcs.first[a + 1]):
            if self.crosses(a, arcs.other[k]):
                leeway = min(leeway, sign * (self.time[arcs.own[k]] - self.time[arcs.other[k]]) - arcs.gap[k])
        return max(0, leeway)

    def length(self, a: int, work: int) -> int:
        """Return how many cells so much work takes, from a start in phase."""
        if self.tolls.width == 1:
            return work
        return (self.phase[points.start(a)] + work + self.tolls.width // 2) // self.tolls.width

    def least_wait(self, before: int, a: int) -> int:
        """Return the least number of cells from the end of one link to the start of the next."""
        wait = self.chains.least[a] + self.phase[points.end(before)] - self.phase[points.start(a)]
        return (wait + 2 * self.tolls.width - 1) // self.tolls.width - 1

    def most_wait(self, before: int, a: int) -> int:
        wait = self.chains.most[a] + self.phase[points.end(before)] - self.phase[points.start(a)]
        return max(self.least_wait(before, a), (wait + self.tolls.width) // self.tolls.width - 1)

    def dispute(self, chain: int, rng: Rng) -> int:
        """Raise the tolls where the chain is in conflict, and return the other party, or NONE."""
        rival = NONE
        for k in range(self.chains.first[chain], self.chains.first[chain + 1]):
            a = self.chains.links[k]
            first, last = self.cell[points.start(a)], self.cell[points.end(a)]
            b = self.tolls.dispute(a, self.resource[a], first, last)
            if b != NONE and (rival == NONE or rng.coin()):
                rival = self.chains.chain[b]
        return rival

    def revise_fines(self, strained: Ints) -> int:
        """Raise the fines of broken lags, flag their chains, and return by how many cells they are broken."""
        broken = 0
        for i in range(self.crossings):
            k = self.crossing[i]
            head, tail, c = self.incoming.own[k], self.incoming.other[k], self.incoming.constraint[k]
            excess = self.time[tail] + self.incoming.gap[k] - self.time[head]
            if excess >= self.tolls.width:
                broken += excess // self.tolls.width
                self.fine[c] = min(self.fine[c] * (1 + tuning.LAG_FINE_GROWTH), _STEEPEST)
                strained[self.chains.chain[points.activity(head)]] = 1
                strained[self.chains.chain[points.activity(tail)]] = 1
        return broken

    def _can_stay(self, a: int) -> bool:
        r, start = self.problem.old_resource[a], self.problem.old_start[a]
        k = self.problem.option_on(a, r)
        if k == NONE or start > self.problem.high[points.start(a)]:
            return False
        work = self.problem.work(a, k)
        if self.board.earliest_allowed(a, r, work, start) != start or (work > 0 and start < self.problem.ready[r]):
            return False
        return self.board.end_at(a, r, work, start) <= self.problem.high[points.end(a)]

    def _prepare(self) -> None:
        for r in range(self.problem.resource_count):
            if self.seating.row[r] != r:
                self.tolls.widen(self.seating.row[r], self.tolls.cell(self.problem.ready[r]))
        for k in range(self.chains.first[self.chains.count]):
            a = self.chains.links[k]
            is_new = self.problem.old_resource[a] == NONE
            start = self.problem.low[points.start(a)] if is_new else self.problem.old_start[a]
            end = self.problem.low[points.end(a)] if is_new else self.problem.plant.activities.time[points.end(a)]
            self.phase[points.start(a)], self.phase[points.end(a)] = self._phase_of(start), self._phase_of(end)
            for i in range(self.incoming.first[a], self.incoming.first[a + 1]):
                if self.crosses(a, self.incoming.other[i]) and self.incoming.gap[i] != -NEVER:
                    self.crossing[self.crossings] = i
                    self.crossings += 1

    def _phase_of(self, time: int) -> int:
        width = self.tolls.width
        return (time - self.tolls.origin + width // 2 + NEVER // width * width) % width - width // 2
