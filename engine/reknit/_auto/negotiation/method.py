"""Rounds of negotiation and of rerouting. Each ends with annealing, which mends what the grid's cells are blind to."""

from random import Random

from reknit._auto import tuning
from reknit._auto.effort import Pace
from reknit._auto.features import Feature
from reknit._auto.method import Method, Run
from reknit._auto.negotiation.chains import Chains
from reknit._auto.negotiation.draft import Draft
from reknit._auto.negotiation.identical_machines import IdenticalMachines
from reknit._auto.negotiation.landing import Landing
from reknit._auto.negotiation.negotiator import Negotiator
from reknit._auto.negotiation.prices import Prices
from reknit._auto.negotiation.rerouter import Rerouter
from reknit._auto.negotiation.router import Router
from reknit._auto.negotiation.tolls import Tolls
from reknit._auto.window import around_the_trouble, later_by
from reknit._board.ranking import Rank
from reknit._board.unlocked import Unlocked
from reknit._support.constants import NEVER
from reknit._support.rng import Rng

_BY_STARTS_ALONE = ("moved", "total_shift", "max_shift")


class _ByRoutes(Method):
    """Each round frees the chains in a window around the disturbed work, and lays a grid over that window alone."""

    supports = Feature.ALTERNATIVES | Feature.POOLS | Feature.SETUPS | Feature.DOWNTIME | Feature.PAUSES
    supports |= Feature.LATEST_TIMES | Feature.MAXIMUM_LAGS | Feature.OVERLAPS | Feature.MILESTONES | Feature.VESSELS

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._board, self._problem = run.best.score.board, run.best.score.board.problem
        self._mean_duration = self._problem.plant.activities.mean_duration()
        self._random, self._chains = Random(f"{self.name} {run.options.seed}"), Chains(self._board)
        self._machines = IdenticalMachines(self._board, run.options.objective in _BY_STARTS_ALONE)
        self._has_long_chains = self._chains.mean_length() >= tuning.LONG_CHAIN
        self._is_too_blind = self._problem.share_with_vessels() > tuning.MOST_VESSELS_TO_IGNORE
        by_length = tuning.FOR_LONG_CHAINS if self._has_long_chains else tuning.FOR_SHORT_CHAINS
        self._manner = tuning.FOR_POOLS if self._problem.has_pools else by_length

    def _is_possible(self) -> bool:
        has_time = self.run.effort.steps_left() > tuning.LEAST_STEPS_TO_NEGOTIATE * self._size()
        return has_time and not self._is_too_blind and self.run.best.rank().parking == 0

    def _size(self) -> int:
        return tuning.DISTURBED_PADDING + self.run.best.score.disturbed.size

    def _router_and_landing(self) -> tuple[Router, Landing]:
        problem, score = self._problem, self.run.best.score
        if not self._board.takes(self._chains.routes):
            self._chains = Chains(self._board)
        width = max(1, round(self._mean_duration / self._manner.cells))
        since, until = around_the_trouble(score, self._random, tuning.MOST_NEGOTIATED)
        first, last = self._chains.span(free := self._chains.within(self._board, since, until), self._board)
        first = max(problem.now, first - tuning.DURATIONS_BEYOND_THE_END * self._mean_duration)
        last = max(last, self._board.end_of_work()) if until == NEVER else last
        last = later_by(problem, last, tuning.DURATIONS_BEYOND_THE_END)
        affordable = max(tuning.LEAST_CELLS, tuning.CELLS_PER_STEP * self.run.effort.steps_left())
        width = max(width, int((last - first) * problem.resource_count / min(affordable, tuning.MOST_CELLS)) + 1)
        tolls = Tolls(problem.resource_count, first - width, width, max(1, (last - first) // width))
        _, tolls.rise, tolls.spread, tolls.dispute_rise, *_ = self._manner
        margin = tuning.HOT_MARGIN * self._mean_duration if self.run.options.objective == "delivery" else 0
        draft = Draft(self._board, tolls, self._machines, self._chains, free)
        self.run.effort.charge(problem.count // tuning.ACTIVITIES_PER_STEP)
        return Router(Prices(draft, score, margin), Rng(self._random.getrandbits(32))), Landing(draft, score)

    def _aim(self) -> tuple[float, float]:
        """Set the energy. Return its scale, and what a unit of shift costs when work moves by its own length."""
        score, scale = self.run.best.score, self.run.cooling.aim(self.run.cooling.open_terms()[0])
        per_shift = score.per_shift + score.per_excess + (score.per_change + score.per_move) / self._mean_duration
        return scale, tuning.PRESSURE_OF_PLANS if self.run.cooling.builds else per_shift

    def _stage(self, search: Unlocked, steps: float) -> None:
        search.run(budget := self.run.effort.budget(steps))
        self.run.effort.charge(budget.spent)

    def _polish(self, first_step: int) -> Rank:
        steps = 1 + tuning.POLISH * (self.run.effort.steps - first_step)
        return self.run.cooling.run(tuning.HEAT_OF_POLISH, steps, tuning.COLD_OF_POLISH)


class Negotiation(_ByRoutes):
    name = "negotiation"

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._stuck = 0
        self._steps, self._growth = 0.0, tuning.NEGOTIATION_GROWTH
        self._record: Rank | None = None

    def share(self) -> float:
        return tuning.STUCK_SHARE**self._stuck if self._is_possible() else 0

    def round(self, longest: float) -> None:
        """Start afresh from the old plan. Rounds grow fast while each does better than those before it."""
        effort, first_step, size = self.run.effort, self.run.effort.steps, self._manner.length * self._size()
        first = max(tuning.LEAST_FIRST_ROUND, tuning.SHARE_FOR_FIRST_ROUND * effort.steps_left())
        steps = self._steps or min(tuning.STEPS_TO_NEGOTIATE * size, first)
        steps = min(steps, longest, tuning.MOST_STEPS_TO_NEGOTIATE * size)
        negotiator = Negotiator(self.run.best, *self._router_and_landing(), self._manner.pressure * self._aim()[1])
        pace = Pace(effort, steps, tuning.SHARE_BEFORE_POLISH, self._growth)
        while (progress := pace.progress()) < tuning.OVERTIME:
            if negotiator.is_agreed or (progress >= 1 and negotiator.has_landed):
                break
            if negotiator.is_stuck and not self.run.cooling.builds:
                self._stuck += 1
                return
            negotiator.progress = progress
            negotiator.allowed = tuning.FIRST_OVERLAP * max(0, 1 - progress / tuning.NO_OVERLAP_FROM) ** 2
            self._stage(negotiator, steps / tuning.DRAFT_STAGES)
        if effort.spent() >= 1:
            return
        negotiator.finish(effort.deadline)
        rank = self._polish(first_step)
        self.run.patience.note_a_fresh_try(rank)
        pays = self._record is None or rank < self._record
        self._growth = tuning.NEGOTIATION_GROWTH if pays else tuning.RESTART_GROWTH
        self._steps, self._record = steps * self._growth, rank if pays else self._record


class Rerouting(_ByRoutes):
    name = "rerouting"

    def share(self) -> float:
        if not self._is_possible() or not self._has_long_chains or self._machines.has_twins:
            return 0
        return tuning.SHARE_FOR_REROUTING_IF_TIGHT if self._chains.is_tight else tuning.SHARE_FOR_REROUTING

    def round(self, longest: float) -> None:
        first_step, steps = self.run.effort.steps, min(tuning.STEPS_TO_REROUTE * self._size(), longest)
        scale, per_shift = self._aim()
        rerouter = Rerouter(self.run.best, *self._router_and_landing(), tuning.REROUTING_PRESSURE * per_shift)
        pace = Pace(self.run.effort, steps, tuning.SHARE_BEFORE_POLISH)
        while (progress := pace.progress()) < 1:
            rerouter.temperature = tuning.HEAT_OF_REROUTING * scale * tuning.COOLING_OF_REROUTING**progress
            self._stage(rerouter, steps / tuning.STAGES)
        self._polish(first_step)
