"""Rounds of simulated annealing: where each starts, and how hot and how long it is. It takes every mix of rules."""

from itertools import cycle

from reknit._auto import tuning
from reknit._auto.features import Feature
from reknit._auto.method import Method, Run


class Annealing(Method):
    """Rounds begin at the best, and get much longer while that pays. After a failure, one begins afresh."""

    name = "annealing"
    supports = ~Feature(0)

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._heats, self._is_fresh = cycle(tuning.HEATS), False
        problem = run.start.board.problem
        share = max(problem.share_with_routes(), problem.share_with_vessels())
        self._for_whole_orders = tuning.SHARE_FOR_WHOLE_ORDERS * share**2
        self._starts = cycle([*run.other_starts, run.start])
        weaves_a_plan = problem.terms.is_plan and problem.share_with_vessels() > tuning.MOST_VESSELS_TO_IGNORE
        self._length = tuning.LENGTH_AMONG_VESSELS if weaves_a_plan else 1.0
        self._growth = tuning.GROWTH_AMONG_VESSELS if weaves_a_plan else tuning.ROUND_GROWTH

    def share(self) -> float:
        """A quick round goes before any other method, since it often settles a small disruption."""
        effort = self.run.effort
        if effort.steps == 0 and self._steps() < tuning.SHARE_FOR_A_QUICK_ROUND * effort.steps_left():
            return 2
        usual = (
            tuning.SHARE_FOR_ANNEALING_IN_POOLS if Feature.POOLS in self.run.features else tuning.SHARE_FOR_ANNEALING
        )
        return usual + self._for_whole_orders

    def round(self, longest: float) -> None:
        run, rank, steps = self.run, self.run.best.rank(), min(self._steps(), longest)
        if self._is_fresh:
            run.best.restart_from(next(self._starts))
            run.patience.note_a_fresh_try(run.cooling.run(tuning.HEATS[0], steps, tuning.COLD))
        else:
            run.cooling.run(next(self._heats), steps, tuning.COLD)
        has_gained = run.best.rank() < rank
        self._length *= (self._growth if has_gained else tuning.RESTART_GROWTH) if steps < longest else 1
        self._is_fresh = not (has_gained or self._is_fresh)

    def _steps(self) -> float:
        size = tuning.DISTURBED_PADDING + self.run.best.score.disturbed.size
        return self._length * tuning.STEPS_PER_DISTURBED_ACTIVITY * size
