"""The search's outer loop: the methods alternate on the best board, and those that gain get more of the time."""

from collections.abc import Sequence
from typing import NamedTuple

from reknit._auto import tuning
from reknit._auto.annealing import Annealing
from reknit._auto.clause_learning import ClauseLearning
from reknit._auto.cooling import Cooling
from reknit._auto.effort import Effort
from reknit._auto.features import features_of
from reknit._auto.method import Method, Run
from reknit._auto.negotiation.method import Negotiation, Rerouting
from reknit._auto.patience import Patience
from reknit._auto.scoring import score_of
from reknit._auto.tabu.method import Tabu
from reknit._board.incumbent import Incumbent
from reknit._board.limits import Limits
from reknit._board.loading import copy_of
from reknit._board.ranking import Rank
from reknit._board.score import Score
from reknit._model.options import Options
from reknit._model.outcome import MethodName
from reknit._support.arrays import copied

METHODS: tuple[type[Method], ...] = (Tabu, Negotiation, Rerouting, Annealing, ClauseLearning)


class Improved(NamedTuple):
    score: Score
    proven: bool
    methods: list[MethodName]


def improve(
    start: Score, options: Options, limits: Limits, ideal: Rank, horizon: int, others: Sequence[Score]
) -> Improved:
    """Improve on a copy of the start until it is optimal, stale or out of time. See `features_of` for the horizon."""
    best, effort = Incumbent(score_of(copy_of(start.board), options)), Effort(options.iterations, limits)
    cooling, patience = Cooling(best, options, effort, ideal), Patience(best, effort)
    board, features = best.score.board, features_of(start.board, horizon)
    run, routes = Run(options, features, start, others, best, effort, cooling, patience), copied(board.routing.chosen)
    methods = [kind(run) for kind in METHODS if features in kind.supports]
    # A method's steps so far, each over the share that it had then. The least goes next.
    used, favour = dict.fromkeys(methods, 0.0), dict.fromkeys(methods, 1.0)
    ran: dict[MethodName, None] = {}
    while True:
        if not board.takes(routes):
            routes, features = copied(board.routing.chosen), features_of(board, horizon)
        shares = {method: share for method in methods if features in method.supports and (share := method.share()) > 0}
        method = min(shares, key=lambda m: used[m] + 1 / shares[m])
        rank, first_step, ran[method.name] = best.rank(), effort.steps, None
        method.round(patience.longest_round())
        best.restore()
        if gained := best.rank() < rank:
            patience.renew()
        favour[method] = 1 if gained else max(tuning.LEAST_FAVOUR, tuning.FAVOUR_KEPT * favour[method])
        used |= {idle: max(used[idle], used[method]) for idle in methods if idle not in shares}
        used[method] += (1 + effort.steps - first_step) / (shares[method] * favour[method])
        if proven := best.rank() <= ideal or method.proven:
            limits.note_a_proof()
        elif effort.spent() >= 1:
            limits.note_the_cut_off()
        elif not patience.has_run_out():
            continue
        cooling.tidy()
        return Improved(best.score, proven or best.score.rank() <= ideal, list(ran))


def polish(start: Score, options: Options, limits: Limits, ideal: Rank, steps: float) -> None:
    """Improve the start itself, in one round of annealing that takes lateness calmly."""
    effort = Effort(options.iterations, limits)
    cooling = Cooling(Incumbent(start), options, effort, ideal)
    cooling.urgency = tuning.URGENCY_OF_REPORTS
    cooling.run(tuning.HEAT_OF_REPORTS, steps, tuning.COLD_OF_REPORTS)
    cooling.tidy()
    if effort.spent() >= 1:
        limits.note_the_cut_off()
