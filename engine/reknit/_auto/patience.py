"""When more time plainly will not pay."""

import math

from reknit._auto import tuning
from reknit._auto.effort import Effort
from reknit._board.incumbent import Incumbent


class Patience:
    """Counts the steps since the last gain against an allowance."""

    def __init__(self, best: Incumbent, effort: Effort) -> None:
        self._best, self._effort = best, effort
        self._most = tuning.PATIENCE_PER_CUBE * len(best.score.board.problem.live()) ** 3
        self.renew()

    def renew(self) -> None:
        """Start counting afresh. The best must be on the board."""
        self._since, self._by_damage = self._effort.steps, self._steps_for_the_damage()
        self._agreeing, self._differing = 1, 0

    def note_a_fresh_try(self, agrees: bool) -> None:
        """While tries that owe nothing to the best end elsewhere, luck is at work, and more of them may pay."""
        self._agreeing, self._differing = self._agreeing + agrees, self._differing + (not agrees)

    def steps(self) -> float:
        doubt = 1 + tuning.PATIENCE_FOR_DOUBT * self._differing / (self._agreeing + self._differing)
        return tuning.LEAST_PATIENCE_STEPS + min(doubt * self._by_damage, self._most)

    def has_run_out(self) -> bool:
        return self._effort.steps - self._since > self.steps()

    def _steps_for_the_damage(self) -> float:
        score = self._best.score
        mean_duration = score.board.problem.plant.activities.mean_duration()
        tardiness = score.lateness.tardiness / max(1, score.lateness.mean_priority())
        damage = score.total_shift + mean_duration * score.changed + tardiness
        unplaced = min(score.rank().parking // score.board.problem.unit_weight, score.disturbed.size)
        size = tuning.DAMAGE_OF_PARKED * unplaced + damage / mean_duration
        return tuning.PATIENCE_STEPS * math.pow(size, tuning.PATIENCE_EXPONENT)
