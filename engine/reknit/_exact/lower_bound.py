"""Lower bounds on the ranking, from what each activity must suffer by itself. A board that meets them is optimal."""

from reknit._board.board import Board
from reknit._board.ranking import Rank
from reknit._board.score import Score
from reknit._exact.alone import Alone
from reknit._exact.makespan_bound import least_end
from reknit._problem import time_points as points
from reknit._support.constants import NEVER, NONE


def ideal_rank(score: Score, objective: str) -> Rank:
    """Return a rank that no board beats. The board is only a shortcut: what is at home on it adds nothing."""
    board, problem, lateness = score.board, score.problem, score.lateness
    alone = Alone(problem)
    total_shift = moved = new_ends = hot = 0
    max_shift = score.least_max_shift
    tardiness, end = 0.0, least_end(problem) if score.is_plan else 0
    balanced = problem.costs.least_for_routes(score.change_cost)
    for a in range(board.count):
        if not problem.is_live(a) or problem.routes.optional[a]:
            continue
        price, old_price = problem.costs.least(a), problem.costs.of(a, problem.old_resource[a])
        balanced += price
        if problem.old_resource[a] == NONE:
            new_ends += problem.low[points.end(a)]
        elif board.is_home(a):
            balanced += min(old_price - price, score.change_cost)
        else:
            own = problem.option_on(a, problem.old_resource[a])
            shift = NEVER if own == NONE else _least_shift(board, alone, a, own)
            stays = shift == 0 and alone.can_stay(a)
            for k in range(problem.first_option[a], problem.last_option[a]):
                if shift == 0:
                    break
                shift = min(shift, _least_shift(board, alone, a, k))
            total_shift += shift
            moved += shift > 0
            max_shift = max(max_shift, shift)
            balanced += shift + (min(old_price - price, score.change_cost) if stays else score.change_cost)
    for order in range(lateness.members.count):
        tardiness += lateness.priority[order] * lateness.of_order(order, problem.low, False)
        if problem.hot[order]:
            hot += lateness.of_order(order, problem.low, False)
    bounds = {
        "total_shift": total_shift,
        "moved": moved,
        "max_shift": max_shift,
        "balanced": balanced,
        "tardiness": tardiness,
        "makespan": end,
        "delivery": balanced + score.lateness_cost * tardiness,
    }
    breaches = score.breaches.least_price()
    return Rank(0, hot, bounds[objective] + breaches, 0, end, balanced + breaches, NEVER if score.is_plan else new_ends)


def _least_shift(board: Board, alone: Alone, a: int, k: int) -> int:
    problem = board.problem
    r, work, old = problem.option_resource[k], problem.work(a, k), problem.old_start[a]
    soonest, later = alone.first_start(a, k, -NEVER), alone.first_start(a, k, old)
    sooner = min(old if later == old else old - 1, problem.high[points.start(a)])
    sooner = board.latest(a, r, work, sooner, problem.high[points.end(a)])
    shift = old - sooner if sooner >= soonest else NEVER
    if later <= problem.high[points.start(a)] and alone.first_end(a, k, later) <= problem.high[points.end(a)]:
        shift = min(shift, later - old)
    return shift
