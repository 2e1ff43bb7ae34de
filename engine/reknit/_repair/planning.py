"""A plan from scratch that ends as soon as can be."""

from time import perf_counter

from reknit._auto.starts.list_scheduling import ListScheduler
from reknit._board.board import Board
from reknit._board.left_shift import left_shift
from reknit._board.limits import Limits
from reknit._board.loading import board_of, missing, old_board
from reknit._events.situation import Situation
from reknit._exact.cpsat import shorten
from reknit._model.options import Options
from reknit._problem.plant import Plant
from reknit._repair.solve import Solution, solve
from reknit._salvage.completion import completed

# CP-SAT overruns its limit a little.
_SOLVER_SHARE = 0.96


def tight_plan(plant: Plant, situation: Situation, options: Options, limits: Limits) -> Solution:
    """Take the better of two greedy plans, and let CP-SAT shorten it if the problem is small enough for the time."""
    first = solve(plant, situation, options, limits)
    if not limits.by_clock or limits.share_used() > 0.5:
        return first
    problem = first.board.problem
    listed = old_board(problem, pins_only=True)
    ListScheduler(listed, 0).run(limits.budget(0.3, steps=1000 + 100 * problem.count))
    board, optimal = min(first.board, completed(listed, limits), key=_length), False
    if not missing(board):
        now = perf_counter()
        found, optimal = shorten(board, left_shift(board), now + _SOLVER_SHARE * (limits.deadline - now))
        if found is not None:
            board = min(completed(board_of(problem, *found), limits), board, key=_length)
        limits.cut_short = found is not None and not optimal
    return Solution(board, first.diagnosis, first.rework, optimal)


def _length(board: Board) -> tuple[int, int]:
    return -board.placed_weight, left_shift(board)
