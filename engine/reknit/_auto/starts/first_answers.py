"""First answers for `auto`. The start decides most of the result, and no one way is best for all plants."""

from collections.abc import Iterator

from reknit._auto import tuning
from reknit._auto.starts.keep_sequences import keep_sequences
from reknit._auto.starts.list_scheduling import ListScheduler
from reknit._auto.starts.tied_layouts import layout_in_time
from reknit._board.board import Board
from reknit._board.limits import Limits
from reknit._board.loading import missing, old_board
from reknit._board.score import Score
from reknit._paper.algorithms import stn_recovery
from reknit._paper.right_shift import RightShift
from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._salvage.completion import cautious_repair, completed
from reknit._support.constants import NEVER


def first_answers(problem: Problem, change_cost: int, limits: Limits, hurry: bool, tied: bool) -> Iterator[Board]:
    """Yield feasible boards, the likeliest to be good first; in a `hurry`, no more than it takes to have a fair one."""
    usual = int(tuning.LOYALTY * change_cost)
    listed, lags_held = _listed(problem, usual, limits)
    yield listed
    # Without a choice of resource, a list schedule passes every delay on; shifting into gaps often does far better.
    if hurry and lags_held and problem.is_flexible() and not missing(listed):
        return
    if tied and (laid_out := layout_in_time(problem, limits.budget(tuning.SHARE_FOR_LAYOUT))) is not None:
        yield laid_out
        if hurry:
            return
    elif missing(listed) and not lags_held:
        yield listed_in_passes(problem, limits)
    yield (cautious := cautious_repair(problem, limits))
    # Where a crew's shifts leave tied work few places, backjumping finds some that the others miss.
    if problem.plant.has_pools and missing(listed) and missing(cautious):
        stn_recovery(board := old_board(problem), limits.budget(tuning.SHARE_FOR_BACKJUMPING), backmarking=True)
        yield completed(board, limits, tuning.SALVAGE_EFFORT)
    if hurry:
        return
    if (pushed := pushed_right(problem, change_cost, limits)) is not None:
        yield pushed
    if problem.is_flexible():
        for loyalty in sorted({int(part * change_cost) for part in tuning.OTHER_LOYALTIES} - {usual}):
            yield _listed(problem, loyalty, limits)[0]


def pushed_right(problem: Problem, change_cost: int, limits: Limits) -> Board | None:
    """Return the old plan with every sequence kept, if pushing work later can make that feasible."""
    board = old_board(problem)
    if keep_sequences(Score(board, "balanced", change_cost), missing(board)):
        return completed(board, limits, tuning.SALVAGE_EFFORT)
    return None


def listed_in_passes(problem: Problem, limits: Limits) -> Board:
    """The way out where long maximum lags tie much of the plant together, and everything has to give a little."""
    board = old_board(problem, pins_only=True)
    budget = limits.budget(tuning.SHARE_FOR_PASSES, steps=tuning.MOST_PASSES * problem.count)
    ListScheduler(board, 0).run(budget, in_passes=True)
    return completed(board, limits, tuning.SALVAGE_EFFORT)


def _listed(problem: Problem, loyalty: int, limits: Limits) -> tuple[Board, bool]:
    """Also tell whether list scheduling coped with the maximum lags; where it struggles, it also does badly."""
    board = old_board(problem, pins_only=True)
    if any(problem.hot):
        _place_hot_orders(board, limits)
    steps = tuning.LIST_BASE_STEPS + tuning.LIST_STEPS_PER_ACTIVITY * problem.count
    budget = limits.budget(tuning.SHARE_FOR_LIST_SCHEDULE, steps)
    ListScheduler(board, loyalty).run(budget)
    return completed(board, limits, tuning.SALVAGE_EFFORT), budget.spent < tuning.STRUGGLING_SHARE * steps


def _place_hot_orders(board: Board, limits: Limits) -> None:
    """Give hot orders the first choice; the rest is then laid out around them."""
    shift, problem = RightShift(board), board.problem
    hot, due, time = list(filter(problem.is_hot, missing(board))), problem.plant.due, problem.plant.activities.time
    late = {problem.order[a] for a in hot if not time[points.end(a)] <= due[problem.order[a]] < NEVER}
    for a in hot:
        shift.allocate_from(a, problem.low[points.start(a)] if problem.order[a] in late else problem.wanted_start(a))
    shift.mend(limits.budget(tuning.SHARE_FOR_HOT_ORDER))
