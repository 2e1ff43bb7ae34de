"""The annealer's outer loop: where each round starts, how hot and how long it is, and when to stop."""

import math
from collections.abc import Iterator
from itertools import cycle

from reknit._auto.cooling import Cooling
from reknit._auto.energy import aim_at_ties
from reknit._auto.revert import revert_needless_changes
from reknit._board.incumbent import Incumbent
from reknit._board.limits import Limits
from reknit._board.loading import copy_of
from reknit._board.score import Score
from reknit._model.options import Options

_HEAT = 4
_HEAT_OF_LONG_ROUNDS = 2.5
_REHEATS = (4, 12, 40, 1.5, 25)
_STEPS_PER_DISTURBED_ACTIVITY = 800
_GROWTH = 5
_SHARE_FOR_RIVAL_STARTS = 0.12
_LEAST_PATIENCE_STEPS = 100_000
_PATIENCE_STEPS = 4000


def anneal(starts: list[Score], options: Options, limits: Limits, ideal: tuple[float, ...], rugged: bool) -> Score:
    """Improve on the starts, of which the first is the best, until optimal, stale or out of time."""
    score = Score(copy_of(starts[0].board), options.objective, options.change_cost or 0)
    best = Incumbent(score)
    cooling, improved_at = Cooling(best, options, limits.deadline, ideal, rugged), 0
    rank = best.rank()
    for start, heat, length in _rounds(starts, best, cooling, rugged):
        steps = length * _STEPS_PER_DISTURBED_ACTIVITY * (10 + score.disturbed.size)
        steps = min(steps, 2 * _patience(score, cooling.mean_duration, ideal))
        if start is not None:
            best.restart_from(start)
        cooling.run(heat, steps)
        best.restore()
        if best.rank() < rank:
            rank, improved_at = best.rank(), cooling.steps
        if rank <= ideal or cooling.steps - improved_at > _patience(score, cooling.mean_duration, ideal):
            break
        if cooling.spent() >= 1:
            limits.cut_short = limits.by_clock
            break
    aim_at_ties(score, options.objective, rank[2], cooling.mean_duration)
    revert_needless_changes(score)
    return score


def _rounds(
    starts: list[Score], best: Incumbent, cooling: Cooling, rugged: bool
) -> Iterator[tuple[Score | None, float, float]]:
    """Yield each round's start (None for the best so far), heat and relative length.

    While longer rounds pay, they get longer. After that, or from the outset where the landscape is known to be
    rugged, many short rounds from different places do better.
    """
    yield None, _HEAT, 1
    for rival in starts[1:]:
        if cooling.spent() < _SHARE_FOR_RIVAL_STARTS:
            yield rival, _HEAT, 1
    length, failures = 1.0, 0
    while not rugged and failures < 2:
        length, rank = length * _GROWTH, best.rank()
        yield None, _HEAT_OF_LONG_ROUNDS, length
        failures = 0 if best.rank() < rank else failures + 1
    length = max(1, length / _GROWTH**2)
    for start, heat in zip(cycle(starts), cycle(_REHEATS)):
        yield None, heat, length
        yield start, _HEAT, length
        length *= 1.15


def _patience(score: Score, mean_duration: int, ideal: tuple[float, ...]) -> float:
    """Return how many steps may pass without a gain: more for more damage, whatever the schedule's size."""
    weight, *_ = score.rank()
    damage = (
        score.total_shift
        + mean_duration * score.changed
        + score.lateness.tardiness / max(1, score.lateness.mean_priority())
    )
    unplaced = min(weight - ideal[0], score.disturbed.size)
    return _LEAST_PATIENCE_STEPS + _PATIENCE_STEPS * math.pow(3 * unplaced + damage / mean_duration, 1.7)
