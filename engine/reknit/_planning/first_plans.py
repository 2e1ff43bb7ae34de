"""A greedy plan from scratch, for a search to shorten."""

from reknit._auto.starts.list_scheduling import ListScheduler
from reknit._board.board import Board
from reknit._board.limits import Limits
from reknit._board.loading import old_board
from reknit._problem.problem import Problem

# List scheduling leaves most of the time to the search, and is rationed because under tight lags it need not end.
_LIST_SHARE, _LIST_BASE_STEPS, _LIST_STEPS_PER_ACTIVITY = 0.3, 1000, 100


def list_plan(problem: Problem, limits: Limits) -> Board:
    """The board may lack work, and break lags."""
    board = old_board(problem, pins_only=True)
    ListScheduler(board, 0).run(limits.budget(_LIST_SHARE, _LIST_BASE_STEPS + _LIST_STEPS_PER_ACTIVITY * problem.count))
    return board
