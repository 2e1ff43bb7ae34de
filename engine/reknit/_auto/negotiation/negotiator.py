"""Sweeps of negotiation: the chains take turns at their cheapest routes, and then the tolls are revised."""

from math import inf

from reknit._auto import tuning
from reknit._auto.negotiation.landing import Landing
from reknit._auto.negotiation.router import Router
from reknit._board.budget import Budget
from reknit._board.incumbent import Incumbent
from reknit._board.unlocked import Unlocked
from reknit._problem import time_points as points
from reknit._support.arrays import ints
from reknit._support.constants import NEVER, NONE

# A conflict that no route can avoid would otherwise raise it for ever.
_LEAST_PRESSURE, _MOST_PRESSURE = 1e-4, 1e9


class Negotiator(Unlocked):
    """`pressure` is the energy that a first toll stands for, per unit of time. It rises while the `overlap` is more
    than the `allowed` part of what it was at first, and falls otherwise.

    Drafts with little overlap are landed on the incumbent's board, which is left with the best of them.
    """

    def __init__(self, best: Incumbent, router: Router, landing: Landing) -> None:
        self.best, self.router, self.landing = best, router, landing
        self.score, self.draft, self.rng = self.best.score, self.router.draft, self.router.rng
        self.tolls, self.chains = self.draft.tolls, self.draft.chains
        self.turns, self.strained = ints(self.chains.count), ints(self.chains.count)
        for c in range(self.chains.count):
            self.turns[c] = c

    def begin(self, pressure: float) -> None:
        self.draft.begin(True)
        self.pressure, self.allowed = pressure, 1.0
        self.overlap = self.least_landed = NEVER
        self.first_overlap = self.turn = self.peaceful = self.replies = 0
        self.has_landed = self.is_agreed = False

    def finish(self, deadline: float) -> None:
        """Land the draft, whatever its overlap."""
        self._land()
        if not self.has_landed:
            self.landing.in_gaps(deadline)
            self.score.delta()
            self.best.accept()

    def _run(self, budget: Budget) -> None:
        steps = 0
        while budget.spend(steps) and not self.is_agreed:
            steps = -self.score.board.steps
            self.router.prices.set_pressure(self.pressure)
            if self.turn < self.chains.count:
                self._take_turn()
            else:
                self._end_sweep()
            steps += self.score.board.steps + self.router.take_steps()

    def _take_turn(self) -> None:
        other = self.turn + self.rng.below(self.chains.count - self.turn)
        chain = self.turns[other]
        self.turns[other], self.turns[self.turn] = self.turns[self.turn], chain
        self.turn += 1
        replies = self.replies if self._has_cause(chain) else -1
        self.strained[chain] = 0
        while replies >= 0 and chain != NONE:
            self.router.route(chain, tuning.ROUTE_DOUBLINGS)
            chain, replies = self.draft.dispute(chain, self.rng) if replies > 0 else NONE, replies - 1

    def _has_cause(self, chain: int) -> bool:
        """A chain in conflict always looks for a better route, and one that only pays for its own sometimes does."""
        if self.strained[chain]:
            return True
        looks, cost = self.rng.chance(self.peaceful), 0.0
        for k in range(self.chains.first[chain], self.chains.first[chain + 1]):
            a = self.chains.links[k]
            r, first, last = self.draft.resource[a], self.draft.cell[points.start(a)], self.draft.cell[points.end(a)]
            self.router.work += tuning.WORK_PER_LOOK
            if self.tolls.is_shared(r, first, last):
                return True
            if looks:
                cost += self._cost_of(a) + self.tolls.paid(r, first, last) / self.router.prices.rate
        return cost > 0 and cost >= self.score.per_change

    def _cost_of(self, a: int) -> float:
        """New work and late work always have cause to look."""
        end, order = self.draft.time[points.end(a)], self.score.lateness.watched[a]
        if self.score.problem.old_resource[a] == NONE or (order != NONE and end > self.score.lateness.due[order]):
            return inf
        r, old = self.draft.resource[a], self.score.problem.old_resource[a]
        return self.score.energy(
            a, old if self.draft.seating.row[old] == r else r, self.draft.time[points.start(a)], end
        )

    def _end_sweep(self) -> None:
        """The pressure changes through what a toll stands for, so rents are scaled to keep their worth."""
        wanted, overlap = self.allowed * self.first_overlap, 1.0 * self.overlap
        error = (overlap - wanted) / (overlap + wanted + tuning.OVERLAP_PADDING)
        factor = 1 + min(max(tuning.PRESSURE_GAIN * error, -tuning.MOST_PRESSURE_FALL), tuning.MOST_PRESSURE_RISE)
        self.pressure = min(max(self.pressure * factor, _LEAST_PRESSURE), _MOST_PRESSURE)
        left = min(1.0, (overlap + 1) / (self.first_overlap + 1))
        self.peaceful = int(max(tuning.LEAST_PEACEFUL, min(tuning.MOST_PEACEFUL, tuning.PEACEFUL_SCALE * left)))
        self.replies = int(min(tuning.MOST_REPLIES, tuning.REPLY_SCALE / left))
        self.overlap = self.tolls.revise(1 / factor) + self.draft.revise_fines(self.strained)
        self.router.work += tuning.WORK_PER_LAG * self.draft.crossings + tuning.WORK_PER_STEP
        self.first_overlap, self.turn = max(self.first_overlap, self.overlap), 0
        is_near = self.overlap < min(self.least_landed, tuning.MOST_LANDED) and self.allowed < tuning.LANDING_FROM
        if self.overlap == 0 or is_near:
            self.least_landed = min(self.overlap, self.least_landed)
            self._land()
        self.is_agreed = self.overlap == 0 and self.allowed <= 0 and self.has_landed

    def _land(self) -> None:
        delta = self.score.delta() if self.landing.in_sequence(inf) else inf
        if delta <= 0 or (delta < inf and not self.has_landed):
            self.best.accept()
            self.has_landed = True
        else:
            self.score.reject()
