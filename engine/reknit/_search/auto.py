"""The default algorithm."""

from reknit._kernel.board import Board
from reknit._kernel.problem import Problem
from reknit._model.options import Options
from reknit._search.limits import Limits
from reknit._search.salvage import cautious_repair


def search(problem: Problem, options: Options, limits: Limits, known: Board | None) -> tuple[Board, bool]:
    return known or cautious_repair(problem, limits), False
