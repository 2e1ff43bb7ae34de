"""Filling a board from known placements."""

from reknit._board.board import Board
from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.arrays import Ints, copied, ints
from reknit._support.constants import NEVER, NONE
from reknit._support.groups import Groups


def old_board(problem: Problem, pins_only: bool = False) -> Board:
    """Return the old plan, less what can no longer stay where it was. Lags among the rest may be broken."""
    resources = copied(problem.old_resource)
    for a in range(problem.count):
        if not problem.is_live(a) or (pins_only and not problem.pinned[a]):
            resources[a] = NONE
    return board_of(problem, problem.old_start, resources, problem.routes.start)


def board_of(problem: Problem, starts: Ints, resources: Ints, chosen: Ints) -> Board:
    """Return a board with those of the placements that keep their bounds, their calendars and their distance.

    `resources` is by hold. Of two that clash the earlier stays, unless only the later is pinned.
    """
    board, line_of = Board(problem), ints(problem.count)
    board.take_routes(chosen)
    board.forget()
    for a in range(problem.count):
        # Pools tie the lines together, so then all the work is loaded in one order of time.
        line_of[a] = min(0, resources[a]) if board.has_pools else resources[a]
    lines = Groups(problem.resource_count, line_of)
    lines.sort_by(starts)
    for k in range(len(lines.items)):
        a = lines.items[k]
        if board.crewed[a]:
            board.crew.adopt(a, resources)
        _append(board, a, resources[a], starts[a])
        if board.crewed[a] and not board.is_placed(a):
            board.crew.prefer_old(a)
        board.forget()
    return board


def board_with_starts(problem: Problem, found: dict[int, int], chosen: Ints) -> Board | None:
    """Return the board for activities that have no choice of resource, unless it lacks work or breaks a rule."""
    starts, resources = ints(problem.count), ints(problem.holds, NONE)
    for a, start in found.items():
        starts[a], h = start, a
        while h != NONE:
            resources[h] = problem.option_resource[problem.first_option[h]]
            h = problem.next_hold[h]
    board = board_of(problem, starts, resources, chosen)
    return None if disturbed_components(board) else board


def copy_of(board: Board, problem: "Problem | None" = None) -> Board:
    """Another `problem` must be about the same work. What does not keep to it is left out."""
    starts, resources = ints(board.count), copied(board.resource)
    for a in range(board.count):
        starts[a] = board.time[points.start(a)]
        resources[a] = resources[a] if problem is None or problem.is_live(a) else NONE
    return board_of(problem or board.problem, starts, resources, board.routing.chosen)


def missing(board: Board) -> list[int]:
    """Return the activities that should have a place and have none, leftmost first."""
    wanted = [
        (board.problem.wanted_start(a), a) for a in range(board.count) if board.resource[a] == NONE and board.wants(a)
    ]
    return [entry[1] for entry in sorted(wanted)]


def disturbed_components(board: Board) -> list[int]:
    """Return the components in which something is off the board or breaks a lag."""
    problem = board.problem
    flags = ints(problem.components.count)
    for a in range(board.count):
        if board.wants(a) and (board.resource[a] == NONE or board.is_at_odds(a)):
            flags[problem.component[a]] = 1
    return [component for component in range(problem.components.count) if flags[component]]


def _append(board: Board, a: int, r: int, start: int) -> None:
    problem = board.problem
    work = problem.plant.activities.work_on(a, r)
    low_start, low_end = problem.low[points.start(a)], problem.low[points.end(a)]
    if work == NONE or start < low_start or board.spare[a]:
        return
    if board.has_vessels and problem.option_on(a, r) == NONE:
        return
    if board.crewed[a]:
        if not board.crew.is_allowed(a) or board.end_at(a, r, work, start) < low_end:
            return
    elif board.earliest(a, r, work, start, low_end) != start:
        return
    mark = board.mark
    board.place(a, r, work, start, board.locate(r, NEVER))
    while problem.pinned[a] and board.is_cramped(a):
        before = board.previous[a]
        if before >= board.count or problem.pinned[before]:
            break
        board.lift(before)
    while problem.pinned[a] and board.is_crowded(a):
        rival = board.holdings.rival(a, None)
        if rival == NONE or problem.pinned[rival]:
            break
        board.lift(rival)
    if board.is_cramped(a) or board.is_crowded(a) or not board.is_in_bounds(a):
        board.undo(mark)
