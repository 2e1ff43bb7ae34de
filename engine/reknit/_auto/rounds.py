"""The annealer's outer loop: where each round starts, how hot and how long it is, and when to stop."""

import math
from collections.abc import Iterator
from itertools import cycle

from reknit._auto import tuning
from reknit._auto.cooling import Cooling
from reknit._auto.energy import aim_at_ties
from reknit._auto.landscape import Landscape, landscape_of
from reknit._auto.revert import revert_needless_changes
from reknit._auto.scoring import score_of
from reknit._auto.tied_search import TiedSearch
from reknit._board.incumbent import Incumbent
from reknit._board.limits import Limits
from reknit._board.loading import copy_of
from reknit._board.ranking import Rank
from reknit._board.score import Score
from reknit._model.options import Options


def anneal(
    starts: list[Score], options: Options, limits: Limits, ideal: Rank, landscape: Landscape, tied: TiedSearch | None
) -> Score:
    """Improve on the starts, of which the first is the best, until optimal, stale or out of time."""
    score = score_of(copy_of(starts[0].board), options)
    best = Incumbent(score)
    cooling, improved_at = Cooling(best, options, limits, ideal, landscape), 0
    rank, calm_rounds = best.rank(), _calm_rounds(score, landscape)
    for number, (start, heat, length) in enumerate(_rounds(starts, best, cooling, landscape)):
        calm = number < calm_rounds
        steps = length * tuning.STEPS_PER_DISTURBED_ACTIVITY * (tuning.DISTURBED_PADDING + score.disturbed.size)
        steps = min(steps, tuning.LONGEST_ROUND * _patience(score, cooling.mean_duration))
        if start is not None and tied is not None:
            start = tied.fresh_start() or start
        if start is not None:
            best.restart_from(start)
        cooling.run(heat, steps, calm)
        best.restore()
        if tied is not None and best.rank() > ideal:
            tied.improve(best, steps)
        if best.rank() < rank or calm:  # patience starts once lateness has its full price
            rank, improved_at = best.rank(), cooling.steps
        if tied is not None and tied.proven:
            break
        if rank <= ideal or cooling.steps - improved_at > _patience(score, cooling.mean_duration):
            break
        if cooling.spent() >= 1:
            limits.cut_short = limits.by_clock
            break
    return _tidied(score, options, cooling)


def anneal_briefly(start: Score, options: Options, limits: Limits, ideal: Rank, steps: float) -> Score:
    """Improve on the start in a single round."""
    best = Incumbent(score := score_of(copy_of(start.board), options))
    landscape = landscape_of(start, start, options.objective, tied=False)
    cooling = Cooling(best, options, limits, ideal, landscape)
    cooling.run(tuning.HEAT_OF_REPORTS, steps, calm=landscape is Landscape.LATE)
    best.restore()
    limits.cut_short = limits.by_clock and cooling.spent() >= 1
    return _tidied(score, options, cooling)


def _tidied(score: Score, options: Options, cooling: Cooling) -> Score:
    aim_at_ties(score, options.objective, score.rank().objective, cooling.mean_duration)
    revert_needless_changes(score)
    return score


def _calm_rounds(score: Score, landscape: Landscape) -> int:
    if landscape is not Landscape.LATE:
        return 0
    is_reported = score.board.problem.plant.schedule.tracking == "reported"
    return tuning.CALM_ROUNDS_IF_REPORTED if is_reported else tuning.CALM_ROUNDS


def _rounds(
    starts: list[Score], best: Incumbent, cooling: Cooling, landscape: Landscape
) -> Iterator[tuple[Score | None, float, float]]:
    """Yield each round's start (None for the best so far), heat and relative length.

    While longer rounds pay, they get longer. After that, or from the outset where the landscape is known to be
    rugged, many short rounds from different places do better.
    """
    late = landscape is Landscape.LATE
    first_heat = tuning.HEAT_IF_LATE if late else tuning.HEAT
    yield None, first_heat, 1
    for rival in starts[1:]:
        if cooling.spent() < tuning.SHARE_FOR_RIVAL_STARTS:
            yield rival, first_heat, 1
    length, failures = 1.0, 0
    while landscape is not Landscape.RUGGED and failures < tuning.FAILURES_TO_STOP_GROWING:
        length, rank = length * tuning.ROUND_GROWTH, best.rank()
        yield None, first_heat if late else tuning.HEAT_OF_LONG_ROUNDS, length
        failures = 0 if best.rank() < rank else failures + 1
    length = max(1, length / tuning.ROUND_GROWTH**tuning.FAILURES_TO_STOP_GROWING)
    for start, heat in zip(cycle(starts), cycle(tuning.REHEATS)):
        yield None, heat, length
        yield start, first_heat, length
        length *= tuning.RESTART_GROWTH


def _patience(score: Score, mean_duration: int) -> float:
    """Return how many steps may pass without a gain: more for more damage, whatever the schedule's size."""
    tardiness = score.lateness.tardiness / max(1, score.lateness.mean_priority())
    damage = score.total_shift + mean_duration * score.changed + tardiness
    unplaced = min(score.rank().parking // score.board.problem.unit_weight, score.disturbed.size)
    size = tuning.DAMAGE_OF_PARKED * unplaced + damage / mean_duration
    return tuning.LEAST_PATIENCE_STEPS + tuning.PATIENCE_STEPS * math.pow(size, tuning.PATIENCE_EXPONENT)
