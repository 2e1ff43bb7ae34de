"""Sweeps of negotiation: each chain takes its cheapest route, and then the tolls are revised."""

from math import inf

from reknit._auto import tuning
from reknit._auto.negotiation.landing import Landing
from reknit._auto.negotiation.router import Router
from reknit._board.budget import Budget
from reknit._board.incumbent import Incumbent
from reknit._board.unlocked import Unlocked
from reknit._problem import time_points as points
from reknit._support.arrays import copied, ints
from reknit._support.constants import NEVER, NONE

# A conflict that no route can avoid would otherwise raise it for ever.
_LEAST_PRESSURE, _MOST_PRESSURE = 1e-4, 1e9


class Negotiator(Unlocked):
    """`pressure` is the energy that a first toll stands for, per unit of time. It rises while the `overlap` is more
    than the `allowed` part of what it was at first, and falls otherwise.

    Drafts with little overlap are landed on the incumbent's board, which is left with the best of them. A draft
    `is_stuck` if even a high pressure leaves most of its overlap.
    """

    def __init__(self, best: Incumbent, router: Router, landing: Landing, pressure: float) -> None:
        self.best, self.router, self.landing = best, router, landing
        self.score, self.draft, self.rng = self.best.score, self.router.draft, self.router.rng
        self.tolls, self.chains = self.draft.tolls, self.draft.chains
        self.queue, self.strained = copied(self.draft.free.items), ints(self.chains.count)
        self.draft.go_home()
        self.pressure, self.allowed, self.progress, self.swept_at = pressure, 1.0, 0.0, 0.0
        self.most_pressure = tuning.STUCK_PRESSURE * pressure
        self.overlap = self.least_landed = NEVER
        self.first_overlap = self.next = self.peaceful = self.replies = 0
        self.has_landed = self.is_agreed = self.is_stuck = False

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
            if self.next < self.draft.free.size:
                self._route_the_next()
            else:
                self._end_sweep()
            steps += self.score.board.steps + self.router.take_steps()

    def _route_the_next(self) -> None:
        other = self.next + self.rng.below(self.draft.free.size - self.next)
        chain = self.queue[other]
        self.queue[other], self.queue[self.next] = self.queue[self.next], chain
        self.next += 1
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
            h = a = self.chains.links[k]
            cost += self._cost_of(a) if looks else 0.0
            while h != NONE:
                r, first, last = self.draft.resource[h], self.draft.first_cell[h], self.draft.last_cell[h]
                self.router.work += tuning.WORK_PER_LOOK
                if self.tolls.is_overbooked(r, first, last):
                    return True
                if looks:
                    cost += self.tolls.paid(r, first, last) / self.router.prices.rate
                    cost += self.score.per_change if h != a and r != self.score.problem.old_resource[h] else 0.0
                h = self.draft.next_hold[h]
        return cost > 0 and cost >= self.score.per_change

    def _cost_of(self, a: int) -> float:
        """New work and late work always have cause to look."""
        end, order = self.draft.time[points.end(a)], self.score.lateness.watched[a]
        if self.score.problem.old_resource[a] == NONE or (order != NONE and end > self.score.lateness.due[order]):
            return inf
        r, old = self.draft.resource[a], self.score.problem.old_resource[a]
        return self.score.energy(
            a, old if self.draft.machines.row[old] == r else r, self.draft.time[points.start(a)], end
        )

    def _end_sweep(self) -> None:
        """The pressure changes through what a toll stands for, so rents are scaled to keep their worth."""
        wanted, overlap = self.allowed * self.first_overlap, 1.0 * self.overlap
        error = (overlap - wanted) / (overlap + wanted + tuning.OVERLAP_PADDING)
        factor = 1 + min(max(tuning.PRESSURE_GAIN * error, -tuning.MOST_PRESSURE_FALL), tuning.MOST_PRESSURE_RISE)
        # A round with few sweeps has to cover the same ground.
        haste = min(max(1.0, tuning.USUAL_SWEEPS * (self.progress - self.swept_at)), tuning.MOST_HASTE)
        factor = 1 + haste * (factor - 1)
        self.swept_at = self.progress
        self.pressure = min(max(self.pressure * factor, _LEAST_PRESSURE), _MOST_PRESSURE)
        left = min(1.0, (overlap + 1) / (self.first_overlap + 1))
        self.peaceful = int(max(tuning.LEAST_PEACEFUL, min(tuning.MOST_PEACEFUL, tuning.PEACEFUL_SCALE * left)))
        self.replies = int(min(tuning.MOST_REPLIES, tuning.REPLY_SCALE / left))
        self.overlap = self.tolls.revise(1 / factor) + self.draft.revise_fines(self.strained)
        self.router.work += tuning.WORK_PER_LAG * self.draft.crossing.size + tuning.WORK_PER_STEP
        self.first_overlap, self.next = max(self.first_overlap, self.overlap), 0
        is_near = self.overlap < min(self.least_landed, tuning.MOST_LANDED) and self.allowed < tuning.LANDING_FROM
        if self.overlap == 0 or is_near:
            self.least_landed = min(self.overlap, self.least_landed)
            self._land()
        most_overlap = max(1.0 * tuning.MOST_LANDED, tuning.STUCK_OVERLAP * self.first_overlap)
        self.is_stuck = self.pressure > self.most_pressure and self.overlap > most_overlap
        self.is_agreed = self.overlap == 0 and self.allowed <= 0 and self.has_landed

    def _land(self) -> None:
        delta = self.score.delta() if self.landing.in_sequence(inf) else inf
        if delta <= 0 or (delta < inf and not self.has_landed):
            self.best.accept()
            self.has_landed = True
        else:
            self.score.reject()
