"""From any board to a feasible one."""

from math import sqrt

from reknit._board.board import Board
from reknit._board.limits import Limits
from reknit._board.loading import old_board
from reknit._paper.algorithms import right_shift_affected
from reknit._problem.problem import Problem
from reknit._salvage.rescue import rescue_leftovers
from reknit._support.arrays import listed
from reknit._support.constants import NONE

# Each stage leaves some of the time to the next. Its steps end a hopeless search when no clock does.
_SHARE_OF_TIME = 0.7
_BASE_STEPS = 2_000_000
_SHIFT_STEPS_PER_ACTIVITY = 20_000
_RESCUE_STEPS_PER_ACTIVITY = 2000
_PATIENCE_IN_A_HURRY = 50_000


def cautious_repair(problem: Problem, limits: Limits, hurry: bool = False) -> Board:
    """Return a feasible board on which nothing moved unless a rule drove it, or work would have been parked."""
    return completed(old_board(problem), limits, hurry=hurry)


def cautiously_parked(problem: Problem, limits: Limits) -> list[int]:
    """Return the unstarted activities that a cautious repair leaves without a place."""
    board = cautious_repair(problem, limits)
    resources, started, spare = listed(board.resource), listed(problem.started), listed(board.spare)
    return [a for a in range(problem.count) if resources[a] == NONE and not started[a] and not spare[a]]


def completed(board: Board, limits: Limits, effort: float = 1, hurry: bool = False) -> Board:
    """Make any board feasible, with as much work on it as will go. Less `effort` suits one candidate of several.

    In a `hurry`, work that fits nowhere is soon given up.
    """
    share, count = _SHARE_OF_TIME * sqrt(effort), board.count
    right_shift_affected(board, limits.budget(share, int(effort * (_BASE_STEPS + _SHIFT_STEPS_PER_ACTIVITY * count))))
    steps = int(effort * (_BASE_STEPS + _RESCUE_STEPS_PER_ACTIVITY * count))
    rescue_leftovers(board, limits.budget(share, steps), _PATIENCE_IN_A_HURRY if hurry or effort < 1 else steps)
    board.forget()
    return board
