"""One round of annealing, from hot to cold."""

from time import perf_counter

from reknit._auto import energy, tuning
from reknit._auto.annealer import Annealer
from reknit._auto.landscape import Landscape
from reknit._auto.move_selection import MoveSelection
from reknit._board.budget import Budget
from reknit._board.incumbent import Incumbent
from reknit._board.limits import Limits
from reknit._board.ranking import Rank
from reknit._model.options import Options
from reknit._support.constants import NEVER
from reknit._support.rng import Rng


class Cooling:
    """Counts its effort in the kernel's steps, so that only the cut-off itself depends on the clock.

    A `heat` is a temperature in units of what one disturbed activity costs.
    """

    def __init__(self, best: Incumbent, options: Options, limits: Limits, ideal: Rank, landscape: Landscape) -> None:
        self._best, self._options, self._limits, self._ideal = best, options, limits, ideal
        self.mean_duration = best.score.board.problem.plant.activities.mean_duration()
        self._annealer = Annealer(best, Rng(options.seed), self.mean_duration, options.objective == "delivery")
        self._selection = MoveSelection(options.objective, landscape, list(self._annealer.kinds))
        self._cold = tuning.COLD_IF_LATE if landscape is Landscape.LATE else tuning.COLD
        self._begun = perf_counter()
        self._moves = self.steps = 0

    def run(self, heat: float, steps: float, calm: bool = False) -> None:
        """Cool from the board as it stands; then, unless the objective includes `balanced`, break the best's ties.

        A `calm` round is drawn less by late orders than `delivery` is. Its best board is still chosen by the ranking.
        """
        objective = self._options.objective
        if objective not in ("balanced", "delivery") and self._best.rank().before_ties() > self._ideal.before_ties():
            heat = min(heat / tuning.COUNT_HEAT_DIVISOR, tuning.MOST_COUNT_HEAT) if objective == "moved" else heat
            self._cool(heat, steps, 1 - tuning.SHARE_FOR_TIES, ties=False)
            self._best.restore()
            heat, steps = tuning.HEAT_OF_TIES, tuning.SHARE_FOR_TIES * steps
        self._cool(heat, steps, 1, ties=True, calm=calm)

    def spent(self) -> float:
        """Return the share of the iterations, or else of the time, that is gone."""
        if self._options.iterations is not None:
            return self._moves / self._options.iterations
        return (perf_counter() - self._begun) / max(1e-9, self._limits.deadline - self._begun)

    def _cool(self, heat: float, steps: float, share: float, ties: bool, calm: bool = False) -> None:
        score, objective, iterations = self._best.score, self._options.objective, self._options.iterations
        first_step, first_spent = self.steps, self.spent()
        room, scale, progress = share * (1 - first_spent), float("inf"), 0.0
        steps_per_stage = int(min(tuning.MOST_STEPS_PER_STAGE, tuning.LEAST_STEPS_PER_STAGE + steps / tuning.STAGES))
        while progress < 1 and room > 0 and (rank := self._best.rank()) > self._ideal:
            (energy.aim_at_ties if ties else energy.aim_at_objective)(
                score, objective, rank.objective, self.mean_duration
            )
            if calm:
                score.per_tardiness *= tuning.CALM_LATENESS_SHARE
            # The scale only falls: a worse board must not raise the temperature, and so get worse still.
            scale = min(scale, energy.scale(score, "balanced" if ties else objective, self.mean_duration))
            budget = Budget(steps_per_stage, self._limits.deadline)
            self._annealer.temperature = scale * heat * (self._cold / heat) ** progress
            self._annealer.most_moves = NEVER if iterations is None else iterations
            self._annealer.run(budget)
            self._moves = self._annealer.moves
            self.steps += budget.spent
            self._selection.adapt(self._annealer)
            by_steps, by_room = (self.steps - first_step) / steps, (self.spent() - first_spent) / room
            # A round that would leave too little for another takes all that is left.
            progress = max(progress, by_room if 2 * by_room > by_steps else by_steps)
