"""The frozen window: the stretch after `now` in which work moves only if the event forces it."""

from reknit._board.board import Board
from reknit._problem import time_points as points
from reknit._support.arrays import listed
from reknit._support.constants import NONE


def freeze(witness: Board, until: int) -> None:
    """Pin what the witness left in place inside the window, and keep later work from moving into it.

    The witness is a repair that moved only what a broken rule drove, so it shows both what is forced and that the
    rest can hold.
    """
    problem = witness.problem
    time, old_start, old_resource = listed(witness.time), listed(problem.old_start), listed(problem.old_resource)
    for a in range(problem.count):
        if old_resource[a] == NONE or not witness.is_placed(a):
            continue
        if old_start[a] >= until:
            problem.keep_from(a, min(until, time[points.start(a)]))
        elif witness.is_home(a):
            problem.pin(a)
            problem.routes.keep(a)
