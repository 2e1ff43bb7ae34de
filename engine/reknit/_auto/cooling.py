"""One round of annealing, from hot to cold."""

from reknit._auto import energy, tuning
from reknit._auto.annealer import Annealer
from reknit._auto.effort import Effort, Pace
from reknit._auto.revert import revert_needless_changes
from reknit._board.incumbent import Incumbent
from reknit._board.ranking import BALANCED, NEW_ENDS, OBJECTIVE, Rank
from reknit._model.options import Options
from reknit._support.constants import NEVER
from reknit._support.rng import Rng


class Cooling:
    """A `heat` is a temperature in units of what one disturbed activity costs. The search `builds` a plan if most of
    the disturbed work has no old place. At first the energy counts only the part `urgency` of the price of lateness.
    """

    def __init__(self, best: Incumbent, options: Options, effort: Effort, ideal: Rank) -> None:
        self._best, self._objective, self._effort, self.ideal = best, str(options.objective), effort, ideal
        score, problem = best.score, best.score.board.problem
        new = score.disturbed.size - score.changed
        self.builds = new > score.changed + (0 if problem.terms.is_plan else tuning.LEAST_NEW_WORK)
        self.urgency = tuning.URGENCY_IF_REPORTED if problem.plant.is_tracked and not self.builds else 1
        self._scale_of_plans = tuning.SCALE_OF_PLANS * (1 + tuning.HEAT_AMONG_VESSELS * problem.share_with_vessels())
        self._calm_steps = tuning.CALM_STEPS * len(problem.live())
        self._annealer = Annealer(best, Rng(options.seed), problem.plant.activities.mean_duration(), self.builds)

    def open_terms(self) -> list[int]:
        """Return the terms of the ranking that are left to improve, less those that another stands for."""
        rank, last = self._best.rank(), NEW_ENDS if self.builds else BALANCED
        terms = [term for term in range(OBJECTIVE, last + 1) if rank[term] > self.ideal[term]]
        if OBJECTIVE in terms and self._objective in ("balanced", "delivery", "makespan"):
            return terms[1:2] if self._objective == "makespan" else [OBJECTIVE]
        return terms or [BALANCED]

    def aim(self, term: int) -> float:
        """Set the energy of the best's board, and return its scale."""
        score = self._best.score
        energy.aim(score, self._objective, term, self._best.rank())
        if self._objective == "delivery" and term == OBJECTIVE and self._effort.steps < self._calm_steps:
            score.per_tardiness *= self.urgency
        if self.builds and term != BALANCED:
            return self._scale_of_plans * score.board.problem.plant.activities.mean_duration()
        return energy.scale(score, self._objective if term == OBJECTIVE else "balanced")

    def run(self, heat: float, steps: float, cold: float) -> Rank:
        """Cool from the board as it stands, and then break the best's ties. Return the rank that the round came to."""
        term, *ties = self.open_terms()
        if self._objective == "moved" and term == OBJECTIVE:
            heat = min(heat / tuning.COUNT_HEAT_DIVISOR, tuning.MOST_COUNT_HEAT)
        self._cool(heat, cold, steps, 1 - tuning.SHARE_FOR_TIES if ties else 1, term)
        reached = self._best.score.rank()
        if ties:
            self._best.restore()
            self._cool(tuning.HEAT_OF_TIES, cold, tuning.SHARE_FOR_TIES * steps, 1, ties[0])
        return reached

    def tidy(self) -> None:
        """Leave the best on the board, with every activity back in its old place that can simply have it."""
        self._best.restore()
        self.aim(BALANCED)
        revert_needless_changes(self._best.score)

    def _cool(self, heat: float, cold: float, steps: float, share: float, term: int) -> None:
        annealer, effort = self._annealer, self._effort
        scale, pace = float("inf"), Pace(effort, steps, share)
        while (progress := pace.progress()) < 1 and self._best.rank() > self.ideal:
            # The scale only falls: a worse board must not raise the temperature, and so get worse still.
            scale = min(scale, self.aim(term))
            annealer.temperature = scale * heat * (cold / heat) ** progress
            annealer.moves = effort.moves
            annealer.most_moves = NEVER if effort.iterations is None else effort.iterations
            annealer.run(budget := effort.budget(steps / tuning.STAGES))
            effort.moves, effort.steps = annealer.moves, effort.steps + max(1, budget.spent)
