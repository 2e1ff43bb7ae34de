"""When more time is very unlikely to pay."""

import math

from reknit._auto import tuning
from reknit._auto.effort import Effort
from reknit._board.incumbent import Incumbent
from reknit._board.ranking import Rank


class Patience:
    """Counts the steps since the last gain against an allowance.

    A *fresh try* owes nothing to the best. If few of them reach it, it was luck, and more luck may find a better one.
    So the allowance grows faster than the tries that fail, and runs out only where they keep agreeing.
    """

    def __init__(self, best: Incumbent, effort: Effort) -> None:
        self._best, self._effort = best, effort
        problem = best.score.board.problem
        self._stretch = 1 + tuning.LENGTH_AMONG_VESSELS * problem.share_with_vessels() * problem.terms.is_plan
        self._most = tuning.PATIENCE_BY_SIZE * len(problem.live()) ** 4
        self.renew()

    def renew(self) -> None:
        """Start counting afresh. The best must be on the board."""
        self._since, self._by_damage = self._effort.steps, self._steps_for_the_damage()
        self._tries = self._agreeing = 0

    def note_a_fresh_try(self, reached: Rank) -> None:
        self._tries += 1
        self._agreeing += reached.before_ties() == self._best.rank().before_ties()

    def longest_round(self) -> float:
        """A longer round would put off the decision to stop."""
        return tuning.LONGEST_ROUND * self._allowance(min(self._doubt(), tuning.MOST_DOUBT_IN_A_ROUND))

    def has_run_out(self) -> bool:
        return self._effort.steps - self._since > self._allowance(self._doubt() if self._agreeing else math.inf)

    def _doubt(self) -> float:
        return ((1 + self._tries) / (1 + self._agreeing)) ** 2

    def _allowance(self, doubt: float) -> float:
        return tuning.LEAST_PATIENCE_STEPS + self._stretch * min(doubt * self._by_damage, self._most)

    def _steps_for_the_damage(self) -> float:
        score = self._best.score
        mean_duration = score.board.problem.plant.activities.mean_duration()
        tardiness = score.lateness.tardiness / max(1, score.lateness.mean_priority())
        size = 1 + score.disturbed.size + (score.total_shift + tardiness) / mean_duration
        return tuning.PATIENCE_STEPS * math.pow(size, tuning.PATIENCE_EXPONENT)
