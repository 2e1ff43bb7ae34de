"""The default algorithm: a feasible schedule at once, then annealing until it is optimal, stale or out of time."""

from reknit._auto.revert import revert_needless_changes
from reknit._auto.rounds import anneal
from reknit._auto.starts.first_answers import first_answers
from reknit._board.board import Board
from reknit._board.limits import Limits
from reknit._board.score import Score
from reknit._exact.lower_bound import ideal_rank
from reknit._model.options import Options
from reknit._problem.problem import Problem

_SHARE_FOR_STARTS = 0.3
_MOST_RIVALS = 2
_WORST_RIVAL = 6
_RUGGED = 1.75


def search(problem: Problem, options: Options, limits: Limits, known: Board | None) -> tuple[Board, bool]:
    """Return the best board found, and whether it is proven optimal."""
    improve = (options.cutoff if options.iterations is None else options.iterations) > 0
    starts = [] if known is None else [_scored(known, options)]
    ideal: tuple[float, ...] = ()
    for board in first_answers(problem, options.change_cost or 0, limits, hurry=not improve):
        starts.append(_scored(board, options))
        ideal = ideal or ideal_rank(starts[-1], options.objective)
        rank = min(start.rank() for start in starts)
        if rank <= ideal or (rank[0] == ideal[0] and limits.share_used() > _SHARE_FOR_STARTS):
            break
    best = min(starts, key=Score.rank)
    if improve and best.rank() > ideal:
        # Where list scheduling does badly, the sequences interlock, and small moves lead nowhere.
        rugged = starts[known is not None].rank()[3] > _RUGGED * best.rank()[3] and best.rank()[3] > 0
        rugged = rugged or options.objective == "tardiness"  # nor do they shorten a late order
        best = anneal([best, *_rivals(best, starts)], options, limits, ideal, rugged)
    return best.board, best.rank() <= ideal


def _scored(board: Board, options: Options) -> Score:
    score = Score(board, options.objective, options.change_cost or 0)
    revert_needless_changes(score)
    return score


def _rivals(best: Score, starts: list[Score]) -> list[Score]:
    """Return the other starts that could lead somewhere better. The earlier ones differ the most in kind."""
    weight, _, value, *_ = best.rank()
    others = {start.rank(): start for start in starts[: _MOST_RIVALS + 1] if start.rank() != best.rank()}
    close = [start for rank, start in others.items() if rank[0] == weight and rank[2] <= _WORST_RIVAL * (value + 1)]
    return sorted(close, key=Score.rank)[:_MOST_RIVALS]
