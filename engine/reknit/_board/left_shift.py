"""Making a schedule semi-active: nothing can start sooner without a change of sequence."""

from reknit._board.board import Board
from reknit._problem import time_points as points
from reknit._support.constants import NEVER
from reknit._support.heap import Heap


def left_shift(board: Board) -> None:
    """Start everything as soon as its line, its pools and its lags allow."""
    order = Heap(board.count)
    board.forget()
    for a in range(board.count):
        if board.is_placed(a):
            order.push(a, board.time[points.start(a)])
    while order.size > 0:
        a = order.pop()
        board.retime(a, board.earliest_in_line(a, -NEVER))
        # In a pool work can pass other work, and so leave two behind whose setup does not fit.
        if board.crewed[a] and board.has_left_crowded():
            board.undo(0)
        board.forget()
