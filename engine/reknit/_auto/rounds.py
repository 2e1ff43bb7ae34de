"""The search's outer loop: methods take turns at the best board, and those that gain get more of the time."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from operator import attrgetter

from reknit._auto import tuning
from reknit._auto.annealing import Annealing
from reknit._auto.cooling import Cooling
from reknit._auto.effort import Effort
from reknit._auto.energy import aim_at_ties
from reknit._auto.landscape import Landscape, landscape_of
from reknit._auto.negotiation.bargaining import Bargaining, can_negotiate
from reknit._auto.patience import Patience
from reknit._auto.revert import revert_needless_changes
from reknit._auto.scoring import score_of
from reknit._auto.tied_search import TiedSearch
from reknit._board.incumbent import Incumbent
from reknit._board.limits import Limits
from reknit._board.loading import copy_of
from reknit._board.ranking import Rank
from reknit._board.score import Score
from reknit._model.options import Options


@dataclass
class _Method:
    """A round starts with the best on the board, and is told the most steps that it may take."""

    round: Callable[[float], None]
    usual_share: float
    used: float = 0
    """Its steps so far, each over the share that it had then. The least has the next turn."""
    favour: float = 1


def improve(
    starts: list[Score], options: Options, limits: Limits, ideal: Rank, landscape: Landscape, tied: TiedSearch | None
) -> Score:
    """Improve on the starts, of which the first is the best, until optimal, stale or out of time."""
    score = score_of(copy_of(starts[0].board), options)
    best, effort = Incumbent(score), Effort(options.iterations, limits)
    cooling, patience = Cooling(best, options, effort, ideal, landscape), Patience(best, effort)
    may_negotiate = can_negotiate(score.board, effort)
    annealing = Annealing(starts, best, cooling, effort, landscape, None if may_negotiate else tied, ideal)
    methods = [_Method(annealing.round, 1)]
    if may_negotiate and tied is not None:
        methods.append(_learning(tied, best, effort))
    calm_rounds = 0 if may_negotiate else _calm_rounds(score, landscape)
    opens_by_annealing = annealing.shortest_round() < tuning.SHARE_FOR_A_QUICK_ROUND * effort.steps_left()
    for number in count():
        if may_negotiate and best.rank().parking == 0 and number >= opens_by_annealing:
            may_negotiate = False
            if can_negotiate(score.board, effort):  # annealing may have used the time, or lengthened the plan
                methods = _with_negotiation(methods, Bargaining(best, options, effort, cooling, patience))
        cooling.calm = number < calm_rounds
        _take_a_turn(min(methods, key=attrgetter("used")), best, effort, patience)
        if cooling.calm:  # patience starts once lateness has its full price
            patience.renew()
        if best.rank() <= ideal or (tied is not None and tied.proven):
            limits.note_a_proof()
            break
        if patience.has_run_out():
            break
        if effort.spent() >= 1:
            limits.note_the_cut_off()
            break
    return _tidied(score, options)


def anneal_briefly(start: Score, options: Options, limits: Limits, ideal: Rank, steps: float) -> Score:
    """Improve on the start in a single round."""
    best = Incumbent(score := score_of(copy_of(start.board), options))
    landscape = landscape_of(start, start, options.objective, tied=False)
    effort = Effort(options.iterations, limits)
    cooling = Cooling(best, options, effort, ideal, landscape)
    cooling.calm = landscape is Landscape.LATE
    cooling.run(tuning.HEAT_OF_REPORTS, steps)
    best.restore()
    if effort.spent() >= 1:
        limits.note_the_cut_off()
    return _tidied(score, options)


def _take_a_turn(method: _Method, best: Incumbent, effort: Effort, patience: Patience) -> None:
    rank, first_step = best.rank(), effort.steps
    method.round(tuning.LONGEST_ROUND * patience.steps())
    best.restore()
    if gained := best.rank() < rank:
        patience.renew()
    method.favour = 1 if gained else max(tuning.LEAST_FAVOUR, tuning.FAVOUR_KEPT * method.favour)
    method.used += (1 + effort.steps - first_step) / (method.usual_share * method.favour)


def _calm_rounds(score: Score, landscape: Landscape) -> int:
    if landscape is not Landscape.LATE:
        return 0
    return tuning.CALM_ROUNDS_IF_REPORTED if score.board.problem.plant.is_tracked else tuning.CALM_ROUNDS


def _learning(tied: TiedSearch, best: Incumbent, effort: Effort) -> _Method:
    """It goes last: it needs a good best to bound its search."""

    def one_round(longest: float) -> None:
        effort.charge(tied.improve(best, min(tuning.STEPS_TO_LEARN, longest)))

    return _Method(one_round, tuning.SHARE_FOR_LEARNING, used=tuning.STEPS_BEFORE_LEARNING)


def _with_negotiation(methods: list[_Method], bargaining: Bargaining) -> list[_Method]:
    """The first of the methods so far is annealing, which must now wait for its turn."""
    annealing = methods[0]
    added = [_Method(bargaining.negotiate, 1, annealing.used)]
    if bargaining.share_for_rerouting:
        added.append(_Method(bargaining.reroute, bargaining.share_for_rerouting, annealing.used))
    annealing.usual_share = tuning.SHARE_FOR_ANNEALING
    annealing.used += annealing.used / annealing.usual_share
    return added + methods


def _tidied(score: Score, options: Options) -> Score:
    mean_duration = score.board.problem.plant.activities.mean_duration()
    aim_at_ties(score, options.objective, score.rank().objective, mean_duration)
    revert_needless_changes(score)
    return score
