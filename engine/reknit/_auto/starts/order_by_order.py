"""A first answer for a plant with vessels, in which an order can only be placed as a whole."""

from reknit._auto import tuning
from reknit._board.budget import Budget
from reknit._board.loading import missing
from reknit._board.score import Score
from reknit._salvage.lineup import MOST_LINED_UP
from reknit._salvage.weaving import Weaver


def weave_the_missing(score: Score, budget: Budget) -> None:
    """Take the components in order of time, a hot order first. One that does not fit is left off the board."""
    board, problem, weaver = score.board, score.board.problem, Weaver(score)
    absent = sorted(missing(board), key=lambda a: not problem.is_hot(a))
    for component in dict.fromkeys(problem.component[a] for a in absent):
        group, steps = [a for a in board.wanted(component) if not board.is_placed(a)], board.steps
        board.forget()
        if len(group) <= MOST_LINED_UP and not weaver.weave_in(group, tuning.STEPS_TO_WEAVE_AT_FIRST * len(group)):
            board.undo(0)
        if not budget.spend(board.steps - steps):
            break
    board.forget()
