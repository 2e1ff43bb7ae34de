"""Rounds of negotiation and of rerouting. Each ends with annealing, which mends what the grid's cells are blind to."""

from reknit._auto import energy, tuning
from reknit._auto.cooling import Cooling
from reknit._auto.effort import Effort, Pace
from reknit._auto.negotiation.draft import Draft
from reknit._auto.negotiation.landing import Landing
from reknit._auto.negotiation.negotiator import Negotiator
from reknit._auto.negotiation.prices import Prices
from reknit._auto.negotiation.rerouter import Rerouter
from reknit._auto.negotiation.router import Router
from reknit._auto.negotiation.seating import Seating
from reknit._auto.negotiation.tolls import Tolls
from reknit._auto.patience import Patience
from reknit._board.board import Board
from reknit._board.incumbent import Incumbent
from reknit._board.ranking import Rank
from reknit._board.unlocked import Unlocked
from reknit._model.options import Options
from reknit._support.rng import Rng

_BY_STARTS_ALONE = ("moved", "total_shift", "max_shift")


def can_negotiate(board: Board, effort: Effort) -> bool:
    """Tolls know nothing of crews, each cell of each resource has one, and every sweep looks at all the work."""
    problem = board.problem
    if problem.plant.has_pools or effort.steps_left() < tuning.LEAST_STEPS_TO_NEGOTIATE * problem.count:
        return False
    return problem.resource_count * _grid(board)[1] <= tuning.MOST_CELLS


class Bargaining:
    """The best board must have no parked work."""

    def __init__(self, best: Incumbent, options: Options, effort: Effort, cooling: Cooling, patience: Patience) -> None:
        self._patience = patience
        self._best, self._objective, self._effort, self._cooling = best, options.objective, effort, cooling
        board = best.score.board
        problem, (width, cells) = board.problem, _grid(board)
        self._mean_duration = problem.plant.activities.mean_duration()
        self._tolls = Tolls(problem.resource_count, problem.now - width, width, cells)
        seating = Seating(board, options.objective in _BY_STARTS_ALONE)
        draft = Draft(board, self._tolls, seating)
        margin = tuning.HOT_MARGIN * self._mean_duration if options.objective == "delivery" else 0
        router, landing = Router(Prices(draft, best.score, margin), Rng(~options.seed)), Landing(draft, best.score)
        self._negotiator = Negotiator(best, router, landing)
        self._rerouter = Rerouter(best, router, landing)
        is_long = draft.chains.mean_length() >= tuning.LONG_CHAIN
        self._manner = tuning.FOR_LONG_CHAINS if is_long else tuning.FOR_SHORT_CHAINS
        self._tolls.rise, self._tolls.spread = self._manner.rent_rise, self._manner.rent_spread
        share = tuning.SHARE_FOR_REROUTING_IF_TIGHT if draft.chains.is_tight else tuning.SHARE_FOR_REROUTING
        self.share_for_rerouting = share if is_long and not seating.has_twins else 0
        self._steps, self._growth = float(tuning.STEPS_TO_NEGOTIATE * self._size()), tuning.NEGOTIATION_GROWTH
        self._record: Rank | None = None

    def negotiate(self, longest: float) -> None:
        """Start afresh from the old plan. Rounds grow fast while each does better than those before it."""
        negotiator, effort, first_step = self._negotiator, self._effort, self._effort.steps
        steps = min(self._steps, longest, tuning.MOST_STEPS_TO_NEGOTIATE * self._size())
        negotiator.begin(self._manner.pressure * self._aim())
        pace = Pace(effort, steps, tuning.SHARE_FOR_BARGAINING, self._growth)
        while (progress := pace.progress()) < tuning.OVERTIME:
            if negotiator.is_agreed or (progress >= 1 and negotiator.has_landed):
                break
            negotiator.allowed = tuning.FIRST_OVERLAP * max(0, 1 - progress / tuning.NO_OVERLAP_FROM) ** 2
            self._stage(negotiator, steps / tuning.DRAFT_STAGES)
        if effort.spent() >= 1:
            return
        negotiator.finish(effort.deadline)
        rank = self._polish(effort.steps - first_step)
        self._patience.note_a_fresh_try(rank.before_ties() == self._best.rank().before_ties())
        pays = self._record is None or rank < self._record
        self._growth = tuning.NEGOTIATION_GROWTH if pays else tuning.RESTART_GROWTH
        self._steps, self._record = steps * self._growth, rank if pays else self._record

    def reroute(self, longest: float) -> None:
        rerouter, first_step = self._rerouter, self._effort.steps
        steps = min(tuning.STEPS_TO_REROUTE * self._size(), longest)
        rerouter.begin(tuning.REROUTING_PRESSURE * self._aim())
        hot = tuning.HEAT_OF_REROUTING * energy.scale(self._best.score, self._objective, self._mean_duration)
        pace = Pace(self._effort, steps, tuning.SHARE_FOR_BARGAINING)
        while (progress := pace.progress()) < 1:
            rerouter.temperature = hot * tuning.COOLING_OF_REROUTING**progress
            self._stage(rerouter, steps / tuning.STAGES)
        self._polish(self._effort.steps - first_step)

    def _size(self) -> int:
        return tuning.DISTURBED_PADDING + self._best.score.disturbed.size

    def _aim(self) -> float:
        """Set the energy, and return what it charges for a unit of shift when work moves by its own length."""
        score = self._best.score
        self._cooling.aim()
        return score.per_shift + score.per_excess + (score.per_change + score.per_move) / self._mean_duration

    def _stage(self, search: Unlocked, steps: float) -> None:
        budget = self._effort.budget(steps)
        search.run(budget)
        self._effort.charge(budget.spent)

    def _polish(self, steps_before: int) -> Rank:
        return self._cooling.run(tuning.HEAT_OF_POLISH, 1 + tuning.POLISH * steps_before, cold=tuning.COLD_OF_POLISH)


def _grid(board: Board) -> tuple[int, int]:
    """Return the width of a cell, and how many reach beyond both the board's work and the old plan's."""
    problem = board.problem
    mean_duration = problem.plant.activities.mean_duration()
    width = max(1, round(mean_duration / tuning.CELLS_PER_DURATION))
    end = max(board.end_of_work(), problem.plant.activities.last_end())
    return width, (end + tuning.DURATIONS_BEYOND_THE_END * mean_duration - problem.now) // width
