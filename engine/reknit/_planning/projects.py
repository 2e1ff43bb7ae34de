"""A plan from scratch for a project: work under capacities and lags, in which only the starts are to be chosen."""

from reknit._board.board import Board
from reknit._board.budget import Budget
from reknit._board.left_shift import left_shift, length
from reknit._board.limits import Limits
from reknit._board.loading import board_with_starts, disturbed_components, missing, old_board
from reknit._exact.lag_graph import blocks
from reknit._exact.learning.project import Project
from reknit._paper.right_shift import RightShift
from reknit._planning.first_plans import list_plan
from reknit._problem import time_points as points
from reknit._repair.diagnosis import Diagnosis
from reknit._repair.rework import Rework
from reknit._repair.solve import Solution
from reknit._salvage.completion import completed
from reknit._salvage.shapes import slide_in
from reknit._support.constants import NEVER

# A block without a shape is parked, which outweighs any length; but what follows needs a little time too.
_SHARE_FOR_A_BLOCK, _SHARE_FOR_SHORTENING = 0.8, 0.98


def project_plan(diagnosis: Diagnosis, limits: Limits) -> Solution:
    """Take the better of two greedy plans, and let the search that learns shorten it."""
    board = completed(_block_by_block(diagnosis, limits), limits)
    problem, listed = diagnosis.problem, list_plan(diagnosis.problem, limits)
    board = board if disturbed_components(listed) else min(board, listed, key=length)
    end = left_shift(board)
    budget, best = limits.budget(_SHARE_FOR_SHORTENING, NEVER), None
    project = Project(problem, problem.live(), budget, NEVER if missing(board) else end - 1)
    project.follow(lambda a: board.time[points.start(a)] if board.is_placed(a) else end)
    while (found := project.find(budget)) is not None:
        best, end = found, max(start + problem.least_work(a) for a, start in found.items())
        project.end_before(end)
    if best is not None:
        board = min(board_with_starts(problem, best) or board, board, key=length)
    optimal = not problem.live() or (project.exhausted and not missing(board) and left_shift(board) <= end)
    return Solution(board, diagnosis, Rework(), optimal)


def _block_by_block(diagnosis: Diagnosis, limits: Limits) -> Board:
    """Unless dates hold them back, blocks can follow one another, so there is a plan if each has one by itself."""
    problem, shapes = diagnosis.problem, {}
    for block in sorted(blocks(problem, problem.live()), key=len):
        if len(block) > 1 and problem.is_live(block[0]):
            shapes[min(block)] = diagnosis.shape_of(block, limits.budget(_SHARE_FOR_A_BLOCK, NEVER))
    shift = RightShift(old_board(problem, pins_only=True))
    for block in blocks(problem, problem.live()):
        if not any(map(shift.board.is_placed, block)):
            slide_in(shift, shapes.get(min(block)) or {block[0]: problem.now}, Budget())
    return shift.board
