"""A first plan for a project whose maximum lags tie the work into blocks."""

from collections.abc import Callable

from reknit._auto.starts.tied_layouts import is_tied
from reknit._board.board import Board
from reknit._board.budget import Budget
from reknit._board.limits import Limits
from reknit._board.loading import old_board
from reknit._exact.lag_graph import blocks
from reknit._exact.learning.project import Starts
from reknit._paper.right_shift import RightShift
from reknit._problem.problem import Problem
from reknit._salvage.shapes import slide_in
from reknit._support.constants import NEVER

ShapeOf = Callable[[list[int], Budget], Starts | None]
"""Finds starts at which a block fits with the plant to itself, and dooms a block that has none."""

# A block without a shape is parked, which outweighs any length; but what follows needs a little time too.
_SHARE_FOR_A_BLOCK = 0.8


def block_by_block(problem: Problem, shape_of: ShapeOf, limits: Limits) -> Board | None:
    """Unless dates hold them back, blocks can follow one another, so there is a plan if each has one by itself."""
    if not is_tied(problem):
        return None
    shapes = {}
    for block in sorted(blocks(problem, problem.on_every_route()), key=len):
        if len(block) > 1 and problem.is_live(block[0]):
            shapes[min(block)] = shape_of(block, limits.budget(_SHARE_FOR_A_BLOCK, NEVER if limits.by_clock else None))
    shift = RightShift(old_board(problem, pins_only=True))
    for block in blocks(problem, shift.board.wanted()):
        if not any(map(shift.board.is_placed, block)):
            slide_in(shift, shapes.get(min(block)) or {block[0]: problem.now}, Budget())
    return shift.board
