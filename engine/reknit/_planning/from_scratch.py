"""A plan from scratch is a repair with no old places."""

from reknit._auto.rounds import polish
from reknit._auto.scoring import may_improve, score_of, scored_start
from reknit._auto.search import Found, search
from reknit._board.board import Board
from reknit._board.left_shift import left_shift
from reknit._board.limits import Limits
from reknit._board.loading import copy_of, disturbed_components, old_board
from reknit._board.score import Score
from reknit._exact.bounds import Bounds
from reknit._model.options import Options
from reknit._planning.projects import ShapeOf, block_by_block
from reknit._problem.problem import Problem
from reknit._salvage.completion import completed

# Old places only break the last ties, so they get little of the time.
_SHARE_FOR_TIES, _STEPS_PER_CHANGE = 0.1, 2000


def from_scratch(
    problem: Problem, options: Options, limits: Limits, keeps_ties: bool, shape_of: ShapeOf | None, start: Board | None
) -> Found:
    """If it `keeps_ties`, the closest to the old plan among equally good ones is wanted, and else the earliest."""
    old, bounds = old_board(problem), Bounds(problem)
    damaged = set(disturbed_components(old))
    for component in set(range(problem.components.count)) - damaged:  # the diagnosis has seen to the others
        bounds.propagate(component)
    problem.forget_places()
    known = [] if damaged else [_shifted_left(old)]
    known += [] if start is None else [copy_of(start)]
    if shape_of and (blocks := block_by_block(problem, shape_of, limits)):
        known.append(_shifted_left(completed(blocks, limits)))
    with limits.holding_back(_SHARE_FOR_TIES if keeps_ties else 0):
        board, optimal, methods = search(problem, options, limits, known)
    board = min(_shifted_left(board), board, key=lambda own: score_of(own, options).rank())
    problem.recall_places()
    if not keeps_ties:
        return Found(copy_of(board), optimal, methods)
    best = min((scored_start(own, options) for own in [copy_of(board), *([] if damaged else [old])]), key=Score.rank)
    if may_improve(options) and best.changed:
        polish(best, options, limits, best.rank()._replace(balanced=0), _STEPS_PER_CHANGE * best.changed)
    return Found(best.board, optimal and not best.changed, methods)


def _shifted_left(board: Board) -> Board:
    left_shift(shifted := copy_of(board))
    return shifted
