"""Annealing by whole routes: one chain takes its cheapest way through a feasible board, and the rest makes room."""

from math import inf

from reknit._auto import tuning
from reknit._auto.negotiation.landing import Landing
from reknit._auto.negotiation.router import Router
from reknit._board.budget import Budget
from reknit._board.incumbent import Incumbent
from reknit._board.unlocked import Unlocked
from reknit._support.constants import NONE


class Rerouter(Unlocked):
    """What an overlap will cost is only known once it is settled, so its price is drawn afresh from `pressure` up.
    Every try raises the rents where it overlapped, so that the next one goes another way.
    """

    def __init__(self, best: Incumbent, router: Router, landing: Landing, pressure: float) -> None:
        self.best, self.router, self.landing = best, router, landing
        self.score, self.draft, self.rng = self.best.score, self.router.draft, self.router.rng
        self.pressure, self.temperature, self.tries = pressure, 0.0, 0

    def _run(self, budget: Budget) -> None:
        steps = 0
        while budget.spend(steps) and self.score.disturbed.size > 0:
            steps = -self.score.board.steps
            chain, replies = self._costly_chain(), self.rng.up_to(tuning.MOST_REROUTING_REPLIES)
            pressure = self.pressure * (1 + self.rng.fraction())
            self.router.prices.set_pressure(pressure * (1 << self.rng.up_to(tuning.PRESSURE_DOUBLINGS)))
            while chain != NONE and self.draft.free.has(chain) and replies >= 0:
                self.router.route(chain, tuning.REROUTING_DOUBLINGS)
                chain, replies = self.draft.dispute(chain, self.rng), replies - 1
            self._try_landing()
            self.tries += 1
            if self.tries % tuning.TRIES_PER_REVISION == 0:
                self.draft.tolls.revise(tuning.RENT_KEPT)
            steps += self.score.board.steps + self.router.take_steps() + tuning.STEPS_PER_MOVE

    def _costly_chain(self) -> int:
        a = self.score.disturbed.items[self.rng.below(self.score.disturbed.size)]
        for _ in range(self.rng.up_to(tuning.MOST_DRAWS_FOR_A_CHAIN)):
            other = self.score.disturbed.items[self.rng.below(self.score.disturbed.size)]
            a = other if self.score.energy_now(other) > self.score.energy_now(a) else a
        return self.draft.chains.chain[a]

    def _try_landing(self) -> None:
        fraction = self.rng.fraction()
        limit = self.temperature * fraction / (tuning.RISE_TAIL - fraction)
        delta = self.score.delta() if self.landing.in_sequence(limit) else inf
        if delta <= limit:
            self.best.accept()
        else:
            self.score.reject()
        self.draft.follow_the_board()
