"""One round of annealing, from hot to cold."""

from reknit._auto import energy, tuning
from reknit._auto.annealer import Annealer
from reknit._auto.effort import Effort, Pace
from reknit._auto.landscape import Landscape
from reknit._auto.move_selection import MoveSelection
from reknit._board.incumbent import Incumbent
from reknit._board.ranking import Rank
from reknit._model.options import Options
from reknit._support.constants import NEVER
from reknit._support.rng import Rng


class Cooling:
    """A `heat` is a temperature in units of what one disturbed activity costs.

    While `calm`, a round is drawn less by late orders than `delivery` is. Its best is still chosen by the ranking.
    """

    def __init__(self, best: Incumbent, options: Options, effort: Effort, ideal: Rank, landscape: Landscape) -> None:
        self._best, self._objective, self._effort, self._ideal = best, options.objective, effort, ideal
        self._mean_duration = best.score.board.problem.plant.activities.mean_duration()
        self._annealer = Annealer(best, Rng(options.seed), self._mean_duration, options.objective == "delivery")
        self._selection = MoveSelection(options.objective, landscape, list(self._annealer.kinds))
        self._cold = tuning.COLD_IF_LATE if landscape is Landscape.LATE else tuning.COLD
        self.calm = False

    def aim(self, ties: bool = False) -> None:
        """Set the energy of the best's board."""
        score, aim_at = self._best.score, energy.aim_at_ties if ties else energy.aim_at_objective
        aim_at(score, self._objective, self._best.rank().objective, self._mean_duration)
        if self.calm:
            score.per_tardiness *= tuning.CALM_LATENESS_SHARE

    def run(self, heat: float, steps: float, cold: float | None = None) -> Rank:
        """Cool from the board as it stands; then, unless the objective includes `balanced`, break the best's ties.

        Return the rank that this round came to by itself.
        """
        objective, cold = self._objective, self._cold if cold is None else cold
        if objective not in ("balanced", "delivery") and self._best.rank().before_ties() > self._ideal.before_ties():
            heat = min(heat / tuning.COUNT_HEAT_DIVISOR, tuning.MOST_COUNT_HEAT) if objective == "moved" else heat
            self._cool(heat, cold, steps, 1 - tuning.SHARE_FOR_TIES, ties=False)
            reached = self._best.score.rank()
            self._best.restore()
            self._cool(tuning.HEAT_OF_TIES, cold, tuning.SHARE_FOR_TIES * steps, 1, ties=True)
            return reached
        self._cool(heat, cold, steps, 1, ties=True)
        return self._best.score.rank()

    def _cool(self, heat: float, cold: float, steps: float, share: float, ties: bool) -> None:
        score, objective, annealer, effort = self._best.score, self._objective, self._annealer, self._effort
        scale, pace = float("inf"), Pace(effort, steps, share)
        while (progress := pace.progress()) < 1 and self._best.rank() > self._ideal:
            self.aim(ties)
            # The scale only falls: a worse board must not raise the temperature, and so get worse still.
            scale = min(scale, energy.scale(score, "balanced" if ties else objective, self._mean_duration))
            annealer.temperature = scale * heat * (cold / heat) ** progress
            annealer.moves = effort.moves
            annealer.most_moves = NEVER if effort.iterations is None else effort.iterations
            annealer.run(budget := effort.budget(steps / tuning.STAGES))
            effort.moves, effort.steps = annealer.moves, effort.steps + max(1, budget.spent)
            self._selection.adapt(annealer)
