"""The stretch of the plan that a disruption reaches. Work outside it is held, so that a repair stays local."""

from random import Random

from reknit._auto import tuning
from reknit._board.board import Board
from reknit._board.score import Score
from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.arrays import ints
from reknit._support.constants import NEVER, NONE
from reknit._support.groups import Groups


def damaged_span(old: Board) -> tuple[int, int]:
    """Return when the work that cannot stay in the old plan was to begin, and when at the soonest it can end."""
    problem, since, until = old.problem, NEVER, -NEVER
    for a in range(old.count):
        if old.wants(a) and _is_damaged(old, a):
            wanted = problem.low[points.start(a)] if problem.is_hot(a) else problem.wanted_start(a)
            since = min(since, problem.old_start[a], wanted)
            until = max(until, problem.wanted_start(a) + problem.duration[a])
    return since, until


def around_the_trouble(score: Score, random: Random, most: int) -> tuple[int, int]:
    """Draw a costly activity, and go both ways in the old plan for as long as disturbed or late work follows closely.

    Return that stretch with a margin, but with about `most` activities at most. It has no end if the plan has no more.
    """
    board, problem = score.board, score.problem
    times, line_of = ints(board.count), ints(board.count, NONE)
    for a in range(board.count):
        if board.is_placed(a):
            times[a], line_of[a] = anchor(board, a), 0
    by_time = Groups(1, line_of)
    by_time.sort_by(times)
    count, troubled, costs = len(by_time.items), [], []
    for k in range(count):
        a = by_time.items[k]
        if score.disturbed.has(a) or score.lateness.behind_by(a) > 0:
            troubled.append(k)
            costs.append(1 + score.energy_now(a) + score.lateness.behind_by(a))
    if not troubled:
        return problem.now, problem.now
    margin = max(tuning.LEAST_WINDOW_MARGIN, tuning.WINDOW_MARGIN_PER_RESOURCE * problem.resource_count)
    first = last = random.choices(range(len(troubled)), costs)[0]
    while first > 0 and troubled[first] - troubled[first - 1] < margin and troubled[last] - troubled[first] < most // 2:
        first -= 1
    limit = troubled[first] + most
    while last + 1 < len(troubled) and troubled[last + 1] < min(troubled[last] + margin, limit):
        last += 1
    first, last = max(0, troubled[first] - margin // 2), troubled[last] + margin
    return times[by_time.items[first]], times[by_time.items[last]] if last < count else NEVER


def anchor(board: Board, a: int) -> int:
    """Return where a placed activity belongs in time. New work that is not hot has no better claim than its place."""
    is_new = board.problem.old_resource[a] == NONE and not board.problem.is_hot(a)
    return board.time[points.start(a)] if is_new else board.problem.wanted_start(a)


def later_by(problem: Problem, time: int, durations: float) -> int:
    """Return when half of the resources have been up for so many mean durations."""
    work = int(durations * problem.plant.activities.mean_duration())
    ends = sorted([problem.calendars.worked_by(r, time, work) for r in range(problem.resource_count)])
    return ends[len(ends) // 2] if ends[len(ends) // 2] < NEVER else time + work


def clear_window(old: Board, since: int, until: int) -> None:
    """Lift each component that is damaged, or has work in the window."""
    problem = old.problem
    is_cleared = ints(problem.components.count)
    for a in range(old.count):
        if old.wants(a) and (_is_damaged(old, a) or since <= problem.old_start[a] < until):
            is_cleared[problem.component[a]] = 1
    for a in range(old.count):
        if old.is_placed(a) and not problem.pinned[a] and is_cleared[problem.component[a]]:
            old.lift(a)
            old.forget()


def _is_damaged(old: Board, a: int) -> bool:
    if not old.is_placed(a) or old.is_at_odds(a):
        return True
    return old.problem.is_hot(a) and not old.time[points.end(a)] <= old.problem.plant.due[old.problem.order[a]] < NEVER
