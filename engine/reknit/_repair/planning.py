"""A plan from scratch that ends as soon as can be."""

from time import perf_counter

from reknit._board.left_shift import left_shift, length
from reknit._board.limits import Limits
from reknit._board.loading import board_of, missing
from reknit._events.situation import Situation
from reknit._exact.cpsat import shorten
from reknit._exact.learning.project import is_project
from reknit._model.options import Options
from reknit._problem.plant import Plant
from reknit._repair.first_plans import list_plan
from reknit._repair.posing import pose
from reknit._repair.project_planning import project_plan
from reknit._repair.solve import Solution, diagnosed, solve
from reknit._salvage.completion import completed

# If the first plan took more of the time than this, a second would not fit.
_SHARE_FOR_THE_FIRST_PLAN = 0.5
# CP-SAT overruns its limit a little.
_SOLVER_SHARE = 0.96


def tight_plan(plant: Plant, situation: Situation, options: Options, limits: Limits) -> Solution:
    """Take the better of two greedy plans, and let CP-SAT shorten it if the problem is small enough for the time."""
    if limits.by_clock and plant.has_pools and is_project(problem := pose(plant, situation, options)):
        return project_plan(diagnosed(problem, limits), limits)
    first = solve(plant, situation, options, limits)
    if not limits.by_clock or limits.share_used() > _SHARE_FOR_THE_FIRST_PLAN:
        return first
    problem = first.board.problem
    board, optimal = min(first.board, completed(list_plan(problem, limits), limits), key=length), False
    if not missing(board):
        now = perf_counter()
        found, optimal = shorten(board, left_shift(board), now + _SOLVER_SHARE * (limits.deadline - now))
        if found is not None:
            board = min(completed(board_of(problem, *found), limits), board, key=length)
        limits.cut_short = found is not None and not optimal
    return Solution(board, first.diagnosis, first.rework, optimal)
