"""A plan from scratch that ends as soon as can be."""

from time import perf_counter

from reknit._board.left_shift import left_shift, length
from reknit._board.limits import Limits
from reknit._board.loading import board_of, missing
from reknit._events.situation import Situation
from reknit._exact.cpsat import shorten
from reknit._exact.learning.project import is_project
from reknit._model.options import Options
from reknit._planning.first_plans import list_plan
from reknit._planning.projects import project_plan
from reknit._planning.shops import is_shop, shop_plan
from reknit._problem.plant import Plant
from reknit._repair.posing import pose
from reknit._repair.solve import Solution, diagnosed, solve
from reknit._salvage.completion import completed

# If the first plan took more of the time than this, a second would not fit.
_SHARE_FOR_THE_FIRST_PLAN = 0.5
# CP-SAT overruns its limit a little.
_SOLVER_SHARE = 0.96


def tight_plan(plant: Plant, situation: Situation, options: Options, limits: Limits) -> Solution:
    """Take the better of two greedy plans, and shorten it: by tabu search, then by CP-SAT if there is time for that."""
    if limits.by_clock and plant.has_pools and is_project(problem := pose(plant, situation, options)):
        return project_plan(diagnosed(problem, limits), limits)
    first = solve(plant, situation, options, limits)
    if not limits.by_clock or limits.share_used() > _SHARE_FOR_THE_FIRST_PLAN:
        return first
    problem = first.board.problem
    board, optimal = min(first.board, completed(list_plan(problem, limits), limits), key=length), False
    if not missing(board) and is_shop(problem):
        board, optimal = shop_plan(board, options, limits)
    if not missing(board) and not optimal:
        now = perf_counter()
        found, optimal = shorten(
            board, left_shift(board), now + _SOLVER_SHARE * (limits.deadline - now), options.threads
        )
        if found is not None:
            board = min(completed(board_of(problem, *found), limits), board, key=length)
        limits.cut_short = not optimal and (limits.cut_short or found is not None)
    return Solution(board, first.diagnosis, first.rework, optimal)
