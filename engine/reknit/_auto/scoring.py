"""A board's score under the caller's options."""

from reknit._auto.energy import aim
from reknit._auto.revert import revert_needless_changes
from reknit._board.board import Board
from reknit._board.ranking import BALANCED
from reknit._board.score import Score
from reknit._model.options import Options


def score_of(board: Board, options: Options) -> Score:
    return Score(board, options.objective, options.change_cost or 0, options.lateness_cost)


def scored_start(board: Board, options: Options) -> Score:
    score = score_of(board, options)
    # Going back can cost a breach or a price, which has to be weighed in the objective's own units.
    if board.problem.plant.soft_limits.count or board.problem.costs.exist:
        aim(score, str(options.objective), BALANCED, score.rank())
    revert_needless_changes(score)
    return score


def by_makespan(options: Options) -> bool:
    """No caller can choose this objective for a repair. A first plan puts it into the options."""
    return str(options.objective) == "makespan"


def may_improve(options: Options) -> bool:
    return (options.cutoff if options.iterations is None else options.iterations) > 0
