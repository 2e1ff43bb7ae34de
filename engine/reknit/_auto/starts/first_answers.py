"""First answers for `auto`. The start decides most of the result, and no one way is best for all plants."""

from collections.abc import Iterator
from functools import partial
from itertools import chain, islice

from reknit._auto import tuning
from reknit._auto.scoring import may_improve, score_of, scored_start
from reknit._auto.starts.keep_sequences import keep_sequences
from reknit._auto.starts.list_scheduling import ListScheduler
from reknit._auto.starts.order_by_order import weave_the_missing
from reknit._auto.starts.priority_rules import priority_rules
from reknit._auto.starts.tied_layouts import is_tied, layout_in_time
from reknit._auto.window import clear_window, damaged_span, later_by
from reknit._board.board import Board
from reknit._board.limits import Limits
from reknit._board.loading import disturbed_components, missing, old_board
from reknit._board.score import Score
from reknit._model.options import Options
from reknit._paper.algorithms import stn_recovery
from reknit._paper.right_shift import RightShift
from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._salvage.completion import cautious_repair, completed
from reknit._support.arrays import Ints
from reknit._support.constants import NEVER


def first_answers(problem: Problem, options: Options, limits: Limits) -> Iterator[Score]:
    """Yield feasible boards, the likeliest to be good first. Without a search, yield just enough for a fair one."""
    change_cost, hurry = options.change_cost or 0, not may_improve(options)
    loyalty, scored = int(tuning.LOYALTY * change_cost), partial(scored_start, options=options)
    if problem.vessels.exist:
        least_parked = NEVER
        for board in _among_vessels(problem, options, limits):
            least_parked = min(least_parked, len(missing(board)))
            yield scored(board)
            if hurry and least_parked == 0 and problem.count > tuning.MOST_ACTIVITIES_TO_WEAVE_IN_A_HURRY:
                return
        # The other ways go step by step, and then spend long on getting the steps out of each other's vessels.
        if least_parked == 0 and problem.share_with_vessels() > tuning.MOST_VESSELS_TO_IGNORE:
            return
    windows = _growing_windows(problem)
    listed, lags_held = _listed(next(windows), loyalty, limits)
    yield (narrower := scored(listed))
    # Without a choice of resource, a list schedule passes every delay on; shifting into gaps often does far better.
    if not (hurry and lags_held and problem.is_flexible() and not missing(listed)):
        yield from map(scored, _other_ways(listed, lags_held, hurry, limits))
    if not hurry and not problem.is_flexible() and (pushed := pushed_right(problem, change_cost, limits)) is not None:
        yield scored(pushed)
    for delay in priority_rules(problem) if not hurry or problem.terms.is_plan else ():
        clear_window(board := old_board(problem), 0, 0)
        yield scored(_listed(board, loyalty, limits, delay)[0])
        if hurry:
            return
    for board in windows:
        yield (wider := scored(_listed(board, loyalty, limits)[0]))
        # Among work that is held, maximum lags leave few places. Then only the whole plan may have room to give.
        if wider.rank() >= narrower.rank() and (hurry or not problem.incoming.has_maxima):
            break
        narrower = wider
    if not hurry and problem.is_flexible():
        yield scored(_listed(next(_growing_windows(problem)), 0, limits)[0])


def _among_vessels(problem: Problem, options: Options, limits: Limits) -> Iterator[Board]:
    """The old sequences cannot deadlock, and nor can orders that are woven in whole."""
    if not problem.terms.is_plan and (pushed := pushed_right(problem, options.change_cost or 0, limits)) is not None:
        yield pushed
    damaged = set(disturbed_components(narrow := old_board(problem)))
    clear_window(narrow, 0, 0)
    windows = () if problem.terms.is_plan else islice(_growing_windows(problem), 1 + may_improve(options))
    for board in chain([narrow], windows):
        weave_the_missing(score_of(board, options), damaged, limits.budget(tuning.SHARE_FOR_LIST_SCHEDULE))
        yield completed(board, limits, tuning.SALVAGE_EFFORT)


def _growing_windows(problem: Problem) -> Iterator[Board]:
    """Yield the old plan less the work around the damage, and then less and less of it."""
    since, until = damaged_span(board := old_board(problem))
    reach, last_end = tuning.FIRST_REACH, problem.plant.activities.last_end()
    while True:
        clear_window(board, since, end := later_by(problem, max(until, problem.now), reach))
        yield board
        if since == NEVER or end >= last_end:
            return
        board, reach = old_board(problem), reach * tuning.WINDOW_WIDENING


def _other_ways(listed: Board, lags_held: bool, hurry: bool, limits: Limits) -> Iterator[Board]:
    problem = listed.problem
    if is_tied(problem) and (laid_out := layout_in_time(problem, limits.budget(tuning.SHARE_FOR_LAYOUT))) is not None:
        yield laid_out
        if hurry:
            return
    elif missing(listed) and not lags_held:
        yield listed_in_passes(problem, limits)
    yield (cautious := cautious_repair(problem, limits, hurry=True))
    # Where a crew's shifts leave tied work few places, backjumping finds some that the others miss.
    if problem.has_pools and missing(listed) and missing(cautious):
        stn_recovery(board := old_board(problem), limits.budget(tuning.SHARE_FOR_BACKJUMPING), backmarking=True)
        yield completed(board, limits, tuning.SALVAGE_EFFORT)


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


def _listed(board: Board, loyalty: int, limits: Limits, delay: "Ints | None" = None) -> tuple[Board, bool]:
    """Also tell whether list scheduling coped with the maximum lags; where it struggles, it also does badly."""
    problem = board.problem
    if any(problem.hot):
        _place_hot_orders(board, limits)
    steps = tuning.LIST_BASE_STEPS + tuning.LIST_STEPS_PER_ACTIVITY * problem.count
    budget = limits.budget(tuning.SHARE_FOR_LIST_SCHEDULE, steps)
    ListScheduler(board, loyalty, delay).run(budget)
    return completed(board, limits, tuning.SALVAGE_EFFORT), budget.spent < tuning.STRUGGLING_SHARE * steps


def _place_hot_orders(board: Board, limits: Limits) -> None:
    """Give hot orders the first choice; the rest is then laid out around them."""
    shift, problem = RightShift(board), board.problem
    hot, due, time = list(filter(problem.is_hot, missing(board))), problem.plant.due, problem.plant.activities.time
    late = {problem.order[a] for a in hot if not time[points.end(a)] <= due[problem.order[a]] < NEVER}
    for a in hot:
        shift.allocate_from(a, problem.low[points.start(a)] if problem.order[a] in late else problem.wanted_start(a))
    shift.mend(limits.budget(tuning.SHARE_FOR_HOT_ORDER))
