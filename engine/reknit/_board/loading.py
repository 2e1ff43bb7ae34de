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
    return board_of(problem, problem.old_start, resources)


def board_of(problem: Problem, starts: Ints, resources: Ints) -> Board:
    """Return a board with those of the placements that keep their bounds, their calendar and their distance."""
    board = Board(problem)
    lines = Groups(problem.resource_count, resources)
    lines.sort_by(starts)
    for r in range(problem.resource_count):
        for k in range(lines.first[r], lines.first[r + 1]):
            _append(board, lines.items[k], r, starts[lines.items[k]])
            board.forget()
    return board


def copy_of(board: Board) -> Board:
    starts, resources = ints(board.count), copied(board.resource)
    for a in range(board.count):
        starts[a] = board.time[points.start(a)]
    return board_of(board.problem, starts, resources)


def missing(board: Board) -> list[int]:
    """Return the activities that should have a place and have none, leftmost first."""
    wanted = [
        (board.problem.wanted_start(a), a)
        for a in range(board.count)
        if board.resource[a] == NONE and board.problem.is_live(a)
    ]
    return [entry[1] for entry in sorted(wanted)]


def disturbed_components(board: Board) -> list[int]:
    """Return the components in which something is off the board or breaks a lag."""
    problem = board.problem
    flags = ints(problem.components.count)
    for a in range(board.count):
        if problem.is_live(a) and (board.resource[a] == NONE or board.is_too_early(a)):
            flags[problem.component[a]] = 1
    return [component for component in range(problem.components.count) if flags[component]]


def _append(board: Board, a: int, r: int, start: int) -> None:
    problem = board.problem
    work = problem.plant.activities.work_on(a, r)
    low_start, low_end = problem.low[points.start(a)], problem.low[points.end(a)]
    if work == NONE or board.earliest(a, r, work, max(start, low_start), low_end) != start:
        return
    mark = board.mark
    board.place(a, r, work, start, board.locate(r, NEVER))
    while problem.pinned[a] and board.is_cramped(a):
        before = board.previous[a]
        if before >= board.count or problem.pinned[before]:
            break
        board.lift(before)
    if board.is_cramped(a) or not board.is_in_bounds(a):
        board.undo(mark)
